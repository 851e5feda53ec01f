package io.myostream.training.job;

import io.micrometer.core.instrument.MeterRegistry;
import io.myostream.learning.data.Fold;
import io.myostream.learning.data.WindowCache;
import io.myostream.learning.evaluation.Experiment;
import io.myostream.learning.evaluation.Scores;
import io.myostream.learning.evaluation.TrainedModel;
import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.search.Search;
import io.myostream.learning.search.SearchOptions;
import io.myostream.learning.search.Trial;
import io.myostream.learning.training.Progress;
import io.myostream.platform.kafka.Unavailable;
import io.myostream.schemas.Job;
import io.myostream.schemas.JobState;
import io.myostream.schemas.Promotion;
import io.myostream.training.registry.Deployments;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import org.jboss.logging.Logger;

/** Runs one job: searches for settings if asked to, trains, publishes the model and deploys it. */
@Singleton
final class JobRunner {
  private static final Logger LOG = Logger.getLogger(JobRunner.class);

  private static final double READING_SHARE = 0.05;

  private static final double SEARCHING_SHARE = 0.9;

  /** Limits the restarts of a job or trial, since it may be what crashes its worker. */
  private static final int MAX_ATTEMPTS = 5;

  private final Jobs jobs;
  private final Trials trials;
  private final JobData data;
  private final ChallengeRunner challenges;
  private final Deployments deployments;
  private final StoredJson json;
  private final MeterRegistry metrics;

  JobRunner(
      Jobs jobs,
      Trials trials,
      JobData data,
      ChallengeRunner challenges,
      Deployments deployments,
      StoredJson json,
      MeterRegistry metrics) {
    this.json = json;
    this.jobs = jobs;
    this.trials = trials;
    this.data = data;
    this.challenges = challenges;
    this.deployments = deployments;
    this.metrics = metrics;
  }

  /** Leaves the job unfinished if Kafka is away, or once {@code owned} turns false. */
  void run(Job queued, BooleanSupplier owned) {
    Job job =
        Job.newBuilder(queued)
            .setState(JobState.RUNNING)
            .setAttempts(queued.getAttempts() + 1)
            .build();
    try {
      // A long search restarts at many rebalances, so each finished trial earns one more attempt.
      requireAttemptsLeft(job.getAttempts() - trials.finished(job).size());
      JobProgress progress = new JobProgress(job, jobs, json, owned);
      Job.Builder done = Job.newBuilder(job).setState(JobState.SUCCEEDED).setProgress(1);
      if (job.getChallengedModelId().isEmpty()) {
        TrainedModel model = train(job, progress);
        String modelId = data.publish(job, model);
        if (!model.predictions().isEmpty()) {
          done.setScores(json.write(Scores.of(model.card().gestures(), model.predictions())));
        }
        job.getDeployTo().forEach(device -> deployments.deploy(device, modelId));
        end(done.setCurve(progress.curve()).setMessage("done").setModelId(modelId));
      } else {
        Promotion verdict = challenges.run(job, progress);
        end(
            done.setMessage(verdict.getVerdict() + ": " + verdict.getReason())
                .setModelId(verdict.getCandidateModelId()));
      }
    } catch (CancellationException | Unavailable e) {
      LOG.infof("Left the job %s: %s", job.getJobId(), e.getMessage());
    } catch (IllegalArgumentException e) {
      end(Job.newBuilder(job).setState(JobState.FAILED).setMessage(String.valueOf(e.getMessage())));
    } catch (RuntimeException | OutOfMemoryError | LinkageError e) {
      LOG.errorf(e, "The job %s failed", job.getJobId());
      end(
          Job.newBuilder(job)
              .setState(JobState.FAILED)
              .setMessage("training failed with " + e + "; the service's log has more"));
    }
  }

  static void requireAttemptsLeft(int attempts) {
    if (attempts > MAX_ATTEMPTS) {
      throw new IllegalArgumentException(
          "its worker stopped "
              + MAX_ATTEMPTS
              + " times while running it; check the service's memory and log");
    }
  }

  private Trial search(Job job, SearchOptions search, Progress progress) {
    try {
      List<Trial> finished =
          new Search(search, jobs.options(job), () -> trials.start(job))
              .run(proposal -> trials.propose(job, proposal), progress);
      trials.withdraw(job);
      return Trial.winner(finished);
    } finally {
      trials.forget(job);
    }
  }

  private TrainedModel train(Job job, Progress progress) {
    if (!job.getPooledSubjects().isEmpty()) {
      return Experiment.pretrain(
          data.load(job.getRecordingIds(), progress.part(0, READING_SHARE)),
          jobs.options(job),
          progress.part(READING_SHARE, 1));
    }
    Fold fold = data.fold(job, progress.part(0, READING_SHARE));
    Optional<Trial> winner =
        jobs.search(job)
            .map(search -> search(job, search, progress.part(READING_SHARE, SEARCHING_SHARE)));
    TrainingOptions options = jobs.options(job).with(winner.map(Trial::settings).orElse(Map.of()));
    return Experiment.run(
        fold,
        options,
        data.base(job),
        new WindowCache(),
        progress.part(winner.isPresent() ? SEARCHING_SHARE : READING_SHARE, 1));
  }

  private void end(Job.Builder outcome) {
    jobs.update(outcome.build());
    metrics.counter("myostream.training.jobs", "state", outcome.getState().name()).increment();
  }
}
