package io.myostream.learning.search;

import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.strategy.Space;
import io.myostream.learning.strategy.Strategy;
import io.myostream.learning.training.Progress;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Asks a strategy for trials and hands them to workers. It reports their results to the strategy in
 * the order in which they were proposed, so the trials do not depend on how many workers there are
 * or which is quickest. A search resumes by being run again, with workers that return stored
 * outcomes.
 */
public final class Search {
  private static final Duration POLL_INTERVAL = Duration.ofMillis(100);
  private static final int LEADERS = 2;
  private static final int RERUNS = 2;

  /** Runs trials somewhere. Its owner stops what is still running when the search has ended. */
  @FunctionalInterface
  public interface Workers {
    /** Starts a trial without waiting for it. */
    CompletableFuture<Outcome> start(Proposal proposal);
  }

  private record Running(Proposal proposal, CompletableFuture<Outcome> outcome) {
    Trial trial() {
      return new Trial(proposal.number(), proposal.settings(), outcome.join());
    }
  }

  private final SearchOptions options;
  private final Strategy strategy;
  private final int limit;
  private final Map<String, String> defaults;
  private final boolean defaultsInSpace;
  private final Queue<Map<String, String>> suggestions;
  private final Supplier<Instant> start;
  private final Queue<Running> running = new ArrayDeque<>();
  private final List<Trial> trials = new ArrayList<>();

  /** The time budget counts from {@code start}, which may move while the first trial is queued. */
  public Search(SearchOptions options, TrainingOptions base, Supplier<Instant> start) {
    this(options, base, start, List.of());
  }

  /** The same, trying these settings straight after the defaults. */
  Search(
      SearchOptions options,
      TrainingOptions base,
      Supplier<Instant> start,
      List<Map<String, String>> suggestions) {
    this.options = options;
    this.start = start;
    strategy = options.open(base);
    Space space = options.spaceFor(base);
    defaults = Spaces.defaults(space, base);
    defaultsInSpace = strategy.adopt(defaults);
    int trials = options.trialsFor(base);
    // Defaults from outside must not crowd out a point of a space that was to be tried whole.
    limit = defaultsInSpace || trials < space.size() ? trials : trials + 1;
    this.suggestions =
        new ArrayDeque<>(suggestions.subList(0, Math.min(suggestions.size(), limit / 4)));
  }

  /**
   * Runs it, and returns the trials that finished. The first is the defaults. The time budget does
   * not end a search before that and one completed trial.
   */
  public List<Trial> run(Workers workers, Progress progress) {
    Proposal first = new Proposal(1, defaults, List.of());
    running.add(new Running(first, workers.start(first)));
    while (!hasStalled()) {
      while (running.size() < options.width()
          && trials.size() + running.size() < limit
          && strategy.isReady()) {
        Proposal proposal =
            new Proposal(
                trials.size() + running.size() + 1,
                next(),
                MedianPruner.bar(trials),
                MedianPruner.floor(trials),
                0);
        running.add(new Running(proposal, workers.start(proposal)));
      }
      if (running.isEmpty()) {
        break;
      }
      if (!await(running.element().outcome(), progress)) {
        trials.addAll(aheadOfTurn());
        break;
      }
      Trial trial = running.remove().trial();
      trials.add(trial);
      if (trial.number() > 1 || defaultsInSpace) {
        strategy.tell(score(trial.outcome()), trial.outcome().seconds());
      }
    }
    return List.copyOf(trials);
  }

  private Map<String, String> next() {
    while (!suggestions.isEmpty()) {
      Map<String, String> suggestion = suggestions.remove();
      if (strategy.adopt(suggestion)) {
        return suggestion;
      }
    }
    return strategy.ask();
  }

  /**
   * After {@link #run}, runs the leaders and the defaults again with other seeds, and judges by
   * those runs alone: a leader's first run was picked for being lucky. Refuses if no trial
   * completed.
   */
  public Verdict judge(Workers workers, Progress progress) {
    Trial best = Trial.winner(trials);
    Trial base = trials.get(0);
    if (!base.outcome().completed()) {
      return new Verdict(Verdict.Kind.DEFAULTS_INCOMPLETE, best, best, 0, 0);
    }
    List<Trial> leaders =
        trials.stream()
            .filter(
                trial ->
                    trial.outcome().completed()
                        && trial.outcome().accuracy() > base.outcome().accuracy())
            .sorted(Comparator.comparingDouble(trial -> -trial.outcome().accuracy()))
            .limit(LEADERS)
            .toList();
    Verdict unbeaten = new Verdict(Verdict.Kind.DEFAULTS_BEST, base, base, 0, 0);
    if (leaders.isEmpty()) {
      return unbeaten;
    }
    List<CompletableFuture<Outcome>> reruns = new ArrayList<>();
    for (Trial trial : Stream.concat(Stream.of(base), leaders.stream()).toList()) {
      for (int rerun = 1; rerun <= RERUNS; rerun++) {
        // Numbered by the trial, since a resumed search may end on another last trial.
        reruns.add(
            workers.start(
                new Proposal(
                    limit + RERUNS * (trial.number() - 1) + rerun,
                    trial.settings(),
                    List.of(),
                    0,
                    rerun)));
      }
    }
    for (int i = 0; i < reruns.size(); i++) {
      await(
          reruns.get(i),
          progress,
          (double) i / reruns.size(),
          "trying the leaders with other seeds",
          () -> false);
    }
    List<Outcome> outcomes = reruns.stream().map(CompletableFuture::join).toList();
    List<Outcome> ofDefaults =
        outcomes.subList(0, RERUNS).stream()
            .map(one -> one.completed() ? one : base.outcome())
            .toList();
    List<Verdict> verdicts = new ArrayList<>();
    for (int i = 0; i < leaders.size(); i++) {
      List<Outcome> own = outcomes.subList(RERUNS * (i + 1), RERUNS * (i + 2));
      if (own.stream().allMatch(Outcome::completed)) {
        verdicts.add(Verdict.between(base, ofDefaults, leaders.get(i), own));
      }
    }
    return verdicts.stream()
        .max(
            Comparator.comparing((Verdict one) -> !one.keepsDefaults())
                .thenComparingDouble(Verdict::gain))
        .orElse(unbeaten);
  }

  /** False if the time ran out first. */
  private boolean await(CompletableFuture<Outcome> outcome, Progress progress) {
    Optional<Trial> best = Trial.best(trials);
    String activity =
        "trial "
            + (trials.size() + 1)
            + " of "
            + limit
            + best.map(
                    trial ->
                        String.format(
                            Locale.ROOT, ", best %.1f %%", 100 * trial.outcome().accuracy()))
                .orElse("");
    return await(outcome, progress, (double) trials.size() / limit, activity, this::isOutOfTime);
  }

  private static boolean await(
      CompletableFuture<Outcome> outcome,
      Progress progress,
      double fraction,
      String activity,
      BooleanSupplier givesUp) {
    while (true) {
      progress.update(fraction, activity);
      if (!outcome.isDone() && givesUp.getAsBoolean()) {
        return false;
      }
      try {
        outcome.get(POLL_INTERVAL.toMillis(), TimeUnit.MILLISECONDS);
        return true;
      } catch (TimeoutException e) {
        // Time to show progress, which is also how a search is cancelled.
      } catch (ExecutionException e) {
        throw e.getCause() instanceof RuntimeException cause
            ? cause
            : new IllegalStateException(e.getCause());
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new CancellationException("it was interrupted");
      }
    }
  }

  private boolean isOutOfTime() {
    Double seconds = options.maxSeconds();
    return seconds != null
        && !trials.isEmpty()
        && Duration.between(start.get(), Instant.now()).toMillis() >= 1000 * seconds
        && (Trial.best(trials).isPresent() || Trial.best(aheadOfTurn()).isPresent());
  }

  /** Trials that have finished while an earlier one is still running. */
  private List<Trial> aheadOfTurn() {
    return running.stream().filter(one -> one.outcome().isDone()).map(Running::trial).toList();
  }

  private boolean hasStalled() {
    Integer patience = options.stopAfter();
    return patience != null
        && Trial.best(trials).filter(best -> trials.size() - best.number() >= patience).isPresent();
  }

  /**
   * The negative logarithm of the error, so that a few very bad trials do not hide the differences
   * between good ones.
   */
  private static double score(Outcome outcome) {
    return outcome.state() == Outcome.State.TOO_SLOW
        ? Double.NaN
        : -Math.log(1.01 - outcome.accuracy());
  }
}
