package io.myostream.training.job;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.MeterRegistry;
import io.myostream.learning.data.Fold;
import io.myostream.learning.data.WindowCache;
import io.myostream.learning.evaluation.Experiment;
import io.myostream.learning.evaluation.Leaks;
import io.myostream.learning.evaluation.Refresh;
import io.myostream.learning.evaluation.Scores;
import io.myostream.learning.evaluation.TrainedModel;
import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.search.Search;
import io.myostream.learning.search.SearchOptions;
import io.myostream.learning.search.Verdict;
import io.myostream.learning.training.Progress;
import io.myostream.platform.http.Problems;
import io.myostream.platform.kafka.Unavailable;
import io.myostream.schemas.Job;
import io.myostream.schemas.JobState;
import io.myostream.schemas.Promotion;
import io.myostream.training.registry.Deployments;
import jakarta.inject.Singleton;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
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
  void run(String id, BooleanSupplier owned) {
    try {
      Job job =
          jobs.update(
              id,
              stored -> stored.setState(JobState.RUNNING).setAttempts(stored.getAttempts() + 1));
      UnaryOperator<Job.Builder> outcome = outcome(job, owned);
      if (Thread.currentThread().isInterrupted()) {
        throw new CancellationException("it had stalled");
      }
      JobState state = jobs.update(id, outcome).getState();
      metrics.counter("myostream.training.jobs", "state", state.name()).increment();
    } catch (CancellationException | Unavailable e) {
      LOG.infof("Left the job %s: %s", id, e.getMessage());
    }
  }

  /** Does the work, and returns the change that ends the job. */
  private UnaryOperator<Job.Builder> outcome(Job job, BooleanSupplier owned) {
    try {
      // A long search restarts at many rebalances, so each finished trial earns one more attempt.
      requireAttemptsLeft(job.getAttempts() - trials.finished(job).size());
      JobProgress progress = new JobProgress(job, jobs, json, owned);
      if (!job.getChallengedModelId().isEmpty()) {
        Promotion verdict = challenges.run(job, progress);
        return succeeded(
            verdict.getVerdict() + ": " + verdict.getReason(), verdict.getCandidateModelId());
      }
      return Jobs.isDeploying(job)
          ? afterInterruptedDeployment(job)
          : trainAndDeploy(job, progress);
    } catch (CancellationException | Unavailable e) {
      throw e;
    } catch (RuntimeException | Error e) {
      if (Problems.isBadInput(e)) {
        return failed(String.valueOf(e.getMessage()));
      }
      LOG.errorf(e, "The job %s failed", job.getJobId());
      return failed("training failed with " + e + "; the service's log has more");
    }
  }

  private UnaryOperator<Job.Builder> trainAndDeploy(Job job, JobProgress progress) {
    Map<String, Double> figures = new TreeMap<>();
    List<String> notes = new ArrayList<>(List.of("done"));
    TrainedModel model = train(job, figures, notes, progress);
    String modelId = data.publish(job, model);
    String scores =
        model.predictions().isEmpty()
            ? ""
            : json.write(Scores.of(model.card().gestures(), model.predictions()));
    figures.putAll(model.card().scores());
    notes.addAll(jobs.options(job).warnings());
    notes.addAll(Leaks.warningOn(model.card()).stream().toList());
    model.axes().ifPresent(axes -> notes.addAll(axes.warnings()));
    model.events().ifPresent(events -> notes.addAll(events.warnings()));
    ByteBuffer report = StoredReport.of(job.getSubject(), jobs.options(job), model);
    jobs.update(
        job.getJobId(),
        stored ->
            stored
                .setScores(scores)
                .setCurve(progress.curve())
                .setFigures(figures)
                .setReport(report));
    if (!job.getDeployTo().isEmpty()) {
      jobs.beginDeploying(job.getJobId(), modelId);
      for (String device : job.getDeployTo()) {
        deployments
            .install(device, modelId, Map.of(), false)
            .forEach(warning -> notes.add(warning.message()));
      }
    }
    return succeeded(String.join("; ", notes), modelId);
  }

  /** Never deploys twice: a device that lacks the model may have been rolled back since. */
  private UnaryOperator<Job.Builder> afterInterruptedDeployment(Job job) {
    List<String> served = deployments.servedBy(job.getModelId());
    List<String> lacking =
        job.getDeployTo().stream().filter(device -> !served.contains(device)).toList();
    return lacking.isEmpty()
        ? succeeded("done", job.getModelId())
        : failed(
            "it was interrupted while deploying; its model "
                + job.getModelId()
                + " is ready, but does not serve "
                + String.join(", ", lacking));
  }

  private static UnaryOperator<Job.Builder> succeeded(String message, String modelId) {
    return job ->
        job.setState(JobState.SUCCEEDED).setProgress(1).setMessage(message).setModelId(modelId);
  }

  private static UnaryOperator<Job.Builder> failed(String message) {
    return job -> job.setState(JobState.FAILED).setMessage(message);
  }

  static void requireAttemptsLeft(int attempts) {
    if (attempts > MAX_ATTEMPTS) {
      throw new IllegalArgumentException(
          "its worker stopped "
              + MAX_ATTEMPTS
              + " times while running it; check the service's memory and log");
    }
  }

  private Verdict search(Job job, SearchOptions options, Progress progress) {
    try {
      Search search = new Search(options, jobs.options(job), () -> trials.start(job));
      Search.Workers workers = proposal -> trials.propose(job, proposal);
      search.run(workers, progress.part(0, 0.8));
      trials.withdrawTrials(job);
      return search.judge(workers, progress.part(0.8, 1));
    } finally {
      trials.forget(job);
    }
  }

  /**
   * Adds to {@code figures} what it measures besides the card's scores, and to {@code notes} what
   * it has to say.
   */
  private TrainedModel train(
      Job job, Map<String, Double> figures, List<String> notes, Progress progress) {
    Progress reading = progress.part(0, READING_SHARE);
    if (job.getRefresh()) {
      return Refresh.train(
          requireNonNull(data.base(job)),
          data.earlier(job, reading.part(0, 0.9)).withBackground(),
          data.recent(job, reading.part(0.9, 1)).withBackground(),
          progress.part(READING_SHARE, 1));
    }
    Lessons lessons = data.lessons(job, reading);
    figures.putAll(lessons.figures());
    if (!job.getPooledSubjects().isEmpty()) {
      return Experiment.pretrain(
          lessons.recordings(), jobs.options(job), progress.part(READING_SHARE, 1));
    }
    Fold fold = lessons.fold(jobs.options(job).split());
    Optional<Verdict> verdict =
        jobs.search(job)
            .map(search -> search(job, search, progress.part(READING_SHARE, SEARCHING_SHARE)));
    verdict.ifPresent(
        own -> {
          notes.add(own.words());
          figures.put("winningTrial", (double) own.winner().number());
        });
    TrainingOptions options =
        jobs.options(job).with(verdict.map(own -> own.winner().settings()).orElse(Map.of()));
    return Experiment.run(
        fold,
        options,
        data.base(job),
        new WindowCache(),
        progress.part(verdict.isPresent() ? SEARCHING_SHARE : READING_SHARE, 1));
  }
}
