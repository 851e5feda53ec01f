package io.myostream.training.metrics;

import io.micrometer.core.instrument.MeterRegistry;
import io.myostream.learning.search.Outcome;
import io.myostream.platform.metrics.Meters;
import io.myostream.schemas.JobState;
import io.myostream.schemas.Verdict;
import io.myostream.training.job.Jobs;
import io.myostream.training.label.LabelsResource;
import io.quarkus.runtime.Startup;
import jakarta.inject.Singleton;
import java.util.Arrays;
import java.util.stream.Stream;

/** Registers training-service's counters at zero, and a gauge of its queued jobs. */
@Startup
@Singleton
final class TrainingMeters {
  TrainingMeters(Jobs jobs, MeterRegistry metrics) {
    Meters.fromZero(
        metrics,
        "myostream.training.jobs",
        "state",
        Stream.of(JobState.SUCCEEDED, JobState.FAILED));
    Meters.fromZero(
        metrics, "myostream.training.trials", "state", Arrays.stream(Outcome.State.values()));
    Meters.fromZero(
        metrics,
        "myostream.training.labels",
        "state",
        Stream.of(LabelsResource.LabelState.ARCHIVED, LabelsResource.LabelState.FAILED));
    Meters.fromZero(
        metrics, "myostream.training.promotions", "verdict", Arrays.stream(Verdict.values()));
    metrics.gauge(
        "myostream.training.jobs.queued",
        jobs,
        all ->
            (double)
                all.unfinished().stream().filter(job -> job.getState() == JobState.QUEUED).count());
  }
}
