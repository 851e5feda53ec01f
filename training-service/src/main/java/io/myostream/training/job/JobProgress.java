package io.myostream.training.job;

import io.myostream.learning.training.Epoch;
import io.myostream.learning.training.Progress;
import io.myostream.schemas.Job;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;

/** Writes a running job's progress and learning curve to its record, and stops it when it must. */
final class JobProgress implements Progress {
  private static final Duration REPORT_INTERVAL = Duration.ofMillis(500);

  /** A longer curve keeps every other epoch, so that its record stays small. */
  private static final int MAX_EPOCHS = 500;

  private final Job job;
  private final Jobs jobs;
  private final StoredJson json;
  private final BooleanSupplier owned;
  private final List<Epoch> curve = new ArrayList<>();
  private int stride = 1;
  private Instant reported = Instant.MIN;

  JobProgress(Job job, Jobs jobs, StoredJson json, BooleanSupplier owned) {
    this.job = job;
    this.jobs = jobs;
    this.json = json;
    this.owned = owned;
  }

  @Override
  public synchronized void update(double fraction, String activity) {
    if (!owned.getAsBoolean() || !jobs.isUnfinished(job.getJobId())) {
      throw new CancellationException("it was cancelled, or passes to another worker");
    }
    if (Instant.now().isAfter(reported.plus(REPORT_INTERVAL))) {
      jobs.update(
          job.getJobId(),
          stored -> stored.setProgress(fraction).setMessage(activity).setCurve(curve()));
      reported = Instant.now();
    }
  }

  @Override
  public synchronized boolean goesOnAfter(Epoch epoch) {
    curve.add(epoch);
    stride *= curve.size() > MAX_EPOCHS ? 2 : 1;
    curve.removeIf(kept -> kept.number() % stride != 0);
    return true;
  }

  /** The epochs so far as JSON; empty if there are none. */
  synchronized String curve() {
    return curve.isEmpty() ? "" : json.write(curve);
  }
}
