package io.myostream.cli.option;

import io.myostream.learning.search.SearchOptions;
import io.myostream.learning.search.Spaces;
import io.myostream.learning.strategy.Strategies;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How to search for settings. */
public final class StrategyOptions {
  @Option(
      names = "--strategy",
      paramLabel = "NAME",
      completionCandidates = Names.OfStrategies.class,
      description = "One of ${COMPLETION-CANDIDATES} (default: " + Strategies.DEFAULT + ").")
  @Nullable String strategy;

  @Option(
      names = "--space",
      paramLabel = "FILE",
      description = "What to vary, as YAML (default: the model's own space).")
  @Nullable Path space;

  @Option(
      names = "--trials",
      paramLabel = "N",
      description =
          "The most trials for each subject (default: about 30, or 35 rounds of pso and gwo).")
  @Nullable Integer trials;

  @Option(
      names = {"--max-time", "--time-budget"},
      paramLabel = "TIME",
      description = "The most time for each subject's trials, such as 10m.")
  @Nullable String maxTime;

  @Mixin DelayBudget delay;

  @Option(
      names = "--stop-after",
      paramLabel = "N",
      description = "Stop after this many trials without gain.")
  @Nullable Integer stopAfter;

  @Option(
      names = "--population",
      paramLabel = "N",
      description =
          "Particles of pso (default: 12) or wolves of gwo (25). Few --trials lower the default.")
  @Nullable Integer population;

  @Option(
      names = "--parallel",
      paramLabel = "N",
      description =
          "The most trials under way (default: 4). Raise it to use more cores or replicas.")
  @Nullable Integer parallel;

  @Option(names = "--per-second", description = "Let bayes prefer settings that train quickly.")
  boolean perSecond;

  /** Whether any of them was given. */
  public boolean isGiven() {
    return perSecond
        || Stream.of(strategy, space, trials, maxTime, delay.text, stopAfter, population, parallel)
            .anyMatch(Objects::nonNull);
  }

  /** The choices, as the libraries take them. */
  public SearchOptions options() throws IOException {
    return new SearchOptions(
        strategy,
        space == null ? null : Spaces.read(space),
        trials,
        maxTime == null ? null : Seconds.parse(maxTime, "--max-time"),
        delay.text == null ? null : delay.ms(),
        stopAfter,
        population,
        parallel,
        perSecond);
  }
}
