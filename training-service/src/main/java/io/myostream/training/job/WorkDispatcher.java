package io.myostream.training.job;

import io.myostream.platform.supervision.Supervisor;
import io.myostream.schemas.Job;
import io.myostream.schemas.JobState;
import io.myostream.schemas.TrialEntry;
import io.myostream.training.OwnedPartitions;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Starts the unfinished jobs and open trials that this replica owns, while it has free slots. */
final class WorkDispatcher {
  private static final Logger LOG = Logger.getLogger(WorkDispatcher.class);

  static final String TASK = "training";

  /** Work that reports nothing for this long gives up its slot, and is started again. */
  static final Duration STALL_TIMEOUT = Duration.ofHours(1);

  private final Jobs jobs;
  private final Trials trials;
  private final JobRunner runner;
  private final TrialWorker worker;
  private final OwnedPartitions owned;
  private final int slots;
  private final Executor threads;
  private final Supervisor supervisor;
  private final LongSupplier nanoTime;
  private final Map<String, Run> training = new ConcurrentHashMap<>();

  /** A search has slots of its own: it mostly waits, for trials that need the others. */
  private final Map<String, Run> searching = new ConcurrentHashMap<>();

  /** Jobs that a later release queued. They wait, untouched, for a replica that can read them. */
  private final Set<String> unreadable = new HashSet<>();

  private volatile boolean stopping;

  /** One start of a job or trial. */
  private static final class Run {
    volatile long reportedAtNanos;
    volatile boolean abandoned;
    volatile @Nullable Thread thread;
  }

  WorkDispatcher(
      Jobs jobs,
      Trials trials,
      JobRunner runner,
      TrialWorker worker,
      OwnedPartitions owned,
      int slots,
      Executor threads,
      Supervisor supervisor,
      LongSupplier nanoTime) {
    this.supervisor = supervisor;
    this.nanoTime = nanoTime;
    this.jobs = jobs;
    this.trials = trials;
    this.runner = runner;
    this.worker = worker;
    this.owned = owned;
    this.slots = slots;
    this.threads = threads;
  }

  /** Plain jobs go first, so that a wearer does not wait behind a search. */
  synchronized void dispatch() {
    abandonStalled(training);
    abandonStalled(searching);
    // Taken first: work that ends meanwhile is then either here or finished, and is not run again.
    Set<String> busy = new HashSet<>(training.keySet());
    busy.addAll(searching.keySet());
    List<Job> unfinished = jobs.unfinished();
    unreadable.retainAll(unfinished.stream().map(Job::getJobId).collect(Collectors.toSet()));
    for (Job job : unfinished) {
      if (!busy.contains(job.getJobId())) {
        start(
            job,
            job.getSearch().isEmpty() ? training : searching,
            job.getJobId(),
            () -> owned.holds(job.getJobId()),
            own -> runner.run(job.getJobId(), own));
      }
    }
    for (Job job : unfinished) {
      if (job.getSearch().isEmpty() || job.getState() == JobState.QUEUED) {
        continue;
      }
      for (TrialEntry trial : trials.open(job)) {
        if (!busy.contains(Trials.key(trial))) {
          start(
              job,
              training,
              Trials.key(trial),
              () -> owned.holdsTrial(job.getJobId(), trial.getNumber()),
              own -> worker.run(job, trial, own));
        }
      }
    }
    worker.evictEndedSearches();
  }

  private void start(
      Job job,
      Map<String, Run> running,
      String key,
      BooleanSupplier isOwned,
      Consumer<BooleanSupplier> work) {
    if (stopping || running.size() >= slots || !isOwned.getAsBoolean() || !isReadable(job)) {
      return;
    }
    Run run = new Run();
    run.reportedAtNanos = nanoTime.getAsLong();
    BooleanSupplier goesOn =
        () -> {
          run.reportedAtNanos = nanoTime.getAsLong();
          return !stopping && !run.abandoned && isOwned.getAsBoolean();
        };
    running.put(key, run);
    try {
      threads.execute(
          () -> {
            run.thread = Thread.currentThread();
            supervisor.guard(TASK, () -> work.accept(goesOn));
            run.thread = null;
            running.remove(key, run);
          });
    } catch (RuntimeException | Error e) {
      running.remove(key);
      throw e;
    }
  }

  /** Native code may ignore the interrupt. That is safe, since work may run twice anyway. */
  private void abandonStalled(Map<String, Run> running) {
    running.forEach(
        (key, run) -> {
          if (nanoTime.getAsLong() - run.reportedAtNanos > STALL_TIMEOUT.toNanos()) {
            run.abandoned = true;
            running.remove(key, run);
            supervisor.failed(TASK, new IllegalStateException(key + " makes no progress"));
            Thread thread = run.thread;
            if (thread != null) {
              thread.interrupt();
            }
          }
        });
  }

  private boolean isReadable(Job job) {
    if (!unreadable.contains(job.getJobId())) {
      jobs.whyUnreadable(job)
          .ifPresent(
              why -> {
                unreadable.add(job.getJobId());
                LOG.warnf("The job %s must wait: %s", job.getJobId(), why);
              });
    }
    return !unreadable.contains(job.getJobId());
  }

  /** The jobs and trials that are training. */
  int running() {
    return training.size();
  }

  /** Starts no more work, and makes what runs stop at its next report. */
  void stop() {
    stopping = true;
  }
}
