package io.myostream.learning.search;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.model.Models;
import io.myostream.learning.strategy.Dimension;
import io.myostream.learning.strategy.Space;
import io.myostream.learning.strategy.Strategies;
import io.myostream.learning.strategy.Strategy;
import io.myostream.signal.Numbers;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * How a user asks to have settings searched. It is the same offline and in a job, and whatever is
 * null has a default.
 *
 * @param space as {@link Spaces} reads it
 * @param stopAfter trials in a row without gain
 * @param population particles or wolves
 * @param parallel the most trials under way; each is proposed without the results of the others
 * @param perSecond bayes prefers settings that it expects to train quickly
 */
public record SearchOptions(
    @Nullable String strategy,
    @Nullable JsonNode space,
    @Nullable Integer trials,
    @Nullable Double maxSeconds,
    @Nullable Double maxDelayMs,
    @Nullable Integer stopAfter,
    @Nullable Integer population,
    @Nullable Integer parallel,
    boolean perSecond) {
  private static final int DEFAULT_ROUNDS = 35;
  private static final int DEFAULT_PARALLEL = 4;
  private static final int MAX_TRIALS = 10_000;

  public SearchOptions {
    strategy = requireNonNullElse(strategy, Strategies.DEFAULT).toLowerCase(Locale.ROOT);
    space = space == null || space.isNull() ? null : space;
    Strategies.Entry entry = Strategies.named(strategy);
    if (population != null && !entry.hasPopulation()) {
      throw new IllegalArgumentException(
          "only "
              + String.join(" and ", Strategies.names(Strategies.Entry::hasPopulation))
              + " have a population");
    }
    if (perSecond && !entry.weighsTime()) {
      throw new IllegalArgumentException(
          "only "
              + String.join(" or ", Strategies.names(Strategies.Entry::weighsTime))
              + " weighs improvement per second");
    }
    requireWithin("the number of trials", trials, 1, MAX_TRIALS);
    requireWithin("the number of trials to stop after", stopAfter, 1, MAX_TRIALS);
    requireWithin("the population", population, 3, 250);
    requireWithin("the number of parallel trials", parallel, 1, 250);
    requireWithin("the time budget in seconds", maxSeconds, 0.001, 1e8);
    requireWithin("the delay budget in ms", maxDelayMs, 1, 10_000);
  }

  static void requireWithin(String what, @Nullable Number value, double min, double max) {
    if (value != null && !(value.doubleValue() >= min && value.doubleValue() <= max)) {
      throw new IllegalArgumentException(
          what
              + " must be "
              + Numbers.plain(min)
              + " to "
              + Numbers.plain(max)
              + ", got "
              + Numbers.plain(value.doubleValue()));
    }
  }

  /** What is to vary. It refuses a space that does not suit the model and its options. */
  public Space spaceFor(TrainingOptions options) {
    return space == null ? Spaces.defaultFor(options) : Spaces.parse(space, options);
  }

  /** The delay budget; infinite if there is none. */
  public double delayBudgetMs() {
    return requireNonNullElse(maxDelayMs, Double.POSITIVE_INFINITY);
  }

  int width() {
    return requireNonNullElse(parallel, DEFAULT_PARALLEL);
  }

  int trialsFor(TrainingOptions options) {
    if (entry().hasPopulation()) {
      return requireNonNullElse(trials, members() * DEFAULT_ROUNDS);
    }
    Space values = spaceFor(options);
    boolean wholeSpace =
        entry().exhaustive()
            && values.dimensions().stream().allMatch(Dimension.Choice.class::isInstance);
    int byDefault = wholeSpace ? MAX_TRIALS : Models.named(options.model()).search().trials();
    return (int) Math.min(values.size(), requireNonNullElse(trials, byDefault));
  }

  Strategy open(TrainingOptions options) {
    return entry()
        .factory()
        .apply(
            new Strategies.Request(
                spaceFor(options), options.seed(), trialsFor(options), members(), perSecond));
  }

  private Strategies.Entry entry() {
    return Strategies.named(requireNonNull(strategy));
  }

  /** The population. It is smaller when there are few trials, to leave it several rounds. */
  private int members() {
    int byDefault = entry().defaultPopulation();
    return requireNonNullElse(
        population, trials == null ? byDefault : Math.min(byDefault, Math.max(3, trials / 5)));
  }
}
