package io.myostream.learning.search;

import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.strategy.Strategy;
import io.myostream.learning.training.Progress;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;

/**
 * Asks a strategy for trials and hands them to workers. It reports their results to the strategy in
 * the order in which they were proposed, so the trials do not depend on how many workers there are
 * or which is quickest. A search resumes by being run again, with workers that return stored
 * outcomes.
 */
public final class Search {
  private static final Duration POLL_INTERVAL = Duration.ofMillis(100);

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
  private final Supplier<Instant> start;
  private final Queue<Running> running = new ArrayDeque<>();
  private final List<Trial> trials = new ArrayList<>();

  /** The time budget counts from {@code start}, which may move while the first trial is queued. */
  public Search(SearchOptions options, TrainingOptions base, Supplier<Instant> start) {
    this.options = options;
    this.start = start;
    strategy = options.open(base);
    limit = options.trialsFor(base);
  }

  /**
   * Runs it, and returns the trials that finished. The time budget does not end a search before one
   * trial has completed.
   */
  public List<Trial> run(Workers workers, Progress progress) {
    while (!hasStalled()) {
      while (running.size() < options.width()
          && trials.size() + running.size() < limit
          && strategy.isReady()) {
        Proposal proposal =
            new Proposal(
                trials.size() + running.size() + 1, strategy.ask(), MedianPruner.bar(trials));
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
      strategy.tell(score(trial.outcome()), trial.outcome().seconds());
    }
    return List.copyOf(trials);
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
    while (true) {
      progress.update((double) trials.size() / limit, activity);
      if (!outcome.isDone() && isOutOfTime()) {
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
