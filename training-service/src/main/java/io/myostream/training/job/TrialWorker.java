package io.myostream.training.job;

import static java.util.Objects.requireNonNullElse;

import io.micrometer.core.instrument.MeterRegistry;
import io.myostream.learning.search.Journal;
import io.myostream.learning.search.Outcome;
import io.myostream.learning.search.Proposal;
import io.myostream.learning.search.TrialRunner;
import io.myostream.learning.training.Progress;
import io.myostream.platform.http.Problems;
import io.myostream.platform.kafka.Unavailable;
import io.myostream.schemas.Job;
import io.myostream.schemas.TrialEntry;
import jakarta.inject.Singleton;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import org.jboss.logging.Logger;

/** Runs trials. Those of one job share its recordings, filtered signal and features. */
@Singleton
final class TrialWorker {
  private static final Logger LOG = Logger.getLogger(TrialWorker.class);

  private final String name =
      requireNonNullElse(System.getenv("HOSTNAME"), "process")
          + "/"
          + ProcessHandle.current().pid();
  private final Jobs jobs;
  private final Trials trials;
  private final JobData data;
  private final MeterRegistry metrics;
  private final Map<String, TrialRunner> runners = new ConcurrentHashMap<>();

  TrialWorker(Jobs jobs, Trials trials, JobData data, MeterRegistry metrics) {
    this.jobs = jobs;
    this.trials = trials;
    this.data = data;
    this.metrics = metrics;
  }

  /** Leaves the trial open if Kafka is away, or once {@code owned} turns false. */
  void run(Job job, TrialEntry open, BooleanSupplier owned) {
    Progress whileWanted =
        (fraction, activity) -> {
          if (!owned.getAsBoolean() || !trials.isOpen(open) || !jobs.isUnfinished(job.getJobId())) {
            throw new CancellationException("it is no longer needed, or passes to another worker");
          }
        };
    try {
      TrialEntry entry = trials.begin(open, name);
      Outcome outcome = outcome(job, entry, whileWanted);
      trials.finish(entry, outcome);
      metrics.counter("myostream.training.trials", "state", outcome.state().name()).increment();
    } catch (CancellationException | Unavailable e) {
      LOG.infof("Left the trial %s: %s", Trials.key(open), e.getMessage());
    }
  }

  private Outcome outcome(Job job, TrialEntry entry, Progress progress) {
    try {
      JobRunner.requireAttemptsLeft(entry.getAttempts());
      Proposal proposal = trials.proposal(entry);
      return runners
          .computeIfAbsent(job.getJobId(), id -> runner(job, progress))
          .run(proposal, progress);
    } catch (IllegalArgumentException e) {
      if (!Problems.isBadInput(e)) {
        throw e;
      }
      return Outcome.failure(String.valueOf(e.getMessage()));
    }
  }

  private TrialRunner runner(Job job, Progress progress) {
    return new TrialRunner(
        data.fold(job, progress),
        jobs.options(job),
        jobs.search(job).orElseThrow().delayBudgetMs(),
        Journal.inMemory());
  }

  /** Frees the data of searches that have ended. */
  void evictEndedSearches() {
    runners.keySet().removeIf(id -> !jobs.isUnfinished(id));
  }
}
