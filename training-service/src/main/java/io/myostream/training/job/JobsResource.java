package io.myostream.training.job;

import io.myostream.learning.evaluation.Scores;
import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.report.JobReport;
import io.myostream.learning.search.SearchOptions;
import io.myostream.learning.training.Epoch;
import io.myostream.platform.http.Problems;
import io.myostream.platform.kafka.ModelFiles;
import io.myostream.schemas.ArchiveEntry;
import io.myostream.schemas.Job;
import io.myostream.schemas.JobState;
import io.myostream.schemas.Micros;
import io.myostream.training.archive.Archive;
import io.myostream.training.registry.DeploymentChecks;
import io.myostream.training.registry.DryRun;
import io.myostream.training.registry.Warning;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

/** Submits, watches and cancels training jobs. */
@Path("/api/v1/jobs")
public final class JobsResource {

  /**
   * A job.
   *
   * @param options null if a later release queued it, with options that this one cannot read
   * @param message what it is doing, or why it failed
   * @param warnings about the devices in {@code deployTo}; empty in a list
   */
  public record Status(
      String id,
      String subject,
      @Nullable TrainingOptions options,
      @Nullable SearchOptions search,
      List<String> deployTo,
      JobState state,
      double progress,
      String message,
      String modelId,
      String createdAt,
      List<Warning> warnings) {}

  private final Jobs jobs;
  private final Trials trials;
  private final Archive archive;
  private final ModelFiles files;
  private final DeploymentChecks checks;
  private final StoredJson json;

  JobsResource(
      Jobs jobs,
      Trials trials,
      Archive archive,
      ModelFiles files,
      DeploymentChecks checks,
      StoredJson json) {
    this.archive = archive;
    this.files = files;
    this.checks = checks;
    this.json = json;
    this.jobs = jobs;
    this.trials = trials;
  }

  @POST
  @Consumes(MediaType.APPLICATION_JSON)
  @ResponseStatus(202)
  @Operation(
      summary = "Queue a job that trains a model on a subject's archive.",
      description = DryRun.DESCRIPTION)
  public Status submit(@RestQuery boolean dryRun, JobRequest body) {
    Job planned = jobs.plan(Problems.required(body, "the body"));
    List<ArchiveEntry> recordings = archive.entries(planned.getRecordingIds());
    List<Warning> warnings =
        planned.getDeployTo().stream()
            .flatMap(
                device ->
                    checks
                        .ofFutureModel(
                            device,
                            planned,
                            jobs.options(planned).architecture().task(),
                            recordings)
                        .stream())
            .toList();
    return status(dryRun ? planned : jobs.queue(planned), warnings);
  }

  @GET
  @Operation(summary = "List the jobs, oldest first.")
  public List<Status> list() {
    return jobs.list().stream().map(job -> status(job, List.of())).toList();
  }

  @GET
  @Path("{id}")
  @Operation(summary = "One job.")
  public Status get(@RestPath String id) {
    Job job = jobs.get(id);
    boolean deployed =
        job.getState() == JobState.SUCCEEDED && files.find(job.getModelId()).isPresent();
    return status(
        job,
        job.getDeployTo().stream()
            .filter(device -> deployed)
            .flatMap(device -> checks.of(device, job.getModelId()).stream())
            .toList());
  }

  @GET
  @Path("{id}/trials")
  @Operation(summary = "The finished trials of a job's search, each with the worker that ran it.")
  public List<Map<String, @Nullable Object>> trials(@RestPath String id) {
    return trials.listed(jobs.get(id)).stream().map(trials::fields).toList();
  }

  /**
   * How a job's model has learned so far and, once it is done, how it scored.
   *
   * @param scores of a model of held gestures
   * @param figures of any model, by name
   */
  public record Results(List<Epoch> curve, @Nullable Scores scores, Map<String, Double> figures) {}

  @GET
  @Path("{id}/results")
  @Operation(
      summary = "A job's learning curve so far, and its test scores with the confusion matrix.")
  public Results results(@RestPath String id) {
    Job job = jobs.get(id);
    return new Results(
        job.getCurve().isEmpty() ? List.of() : List.of(json.read(job.getCurve(), Epoch[].class)),
        job.getScores().isEmpty() ? null : json.read(job.getScores(), Scores.class),
        new TreeMap<>(job.getFigures()));
  }

  @GET
  @Path("{id}/report")
  @Produces(MediaType.TEXT_HTML + ";charset=UTF-8")
  @Operation(summary = "The same and its trials, as one HTML page.")
  public String report(@RestPath String id) {
    Job job = jobs.get(id);
    Optional<String> stored = StoredReport.in(job).filter(html -> job.getSearch().isEmpty());
    if (stored.isPresent()) {
      return stored.get();
    }
    Results results = results(id);
    return JobReport.of(
        job.getSubject(),
        jobs.options(job),
        results.scores(),
        results.figures(),
        results.curve(),
        trials.listed(job).stream().map(trials::trial).toList());
  }

  @POST
  @Path("{id}/cancel")
  @Operation(summary = "Cancel a job that has neither ended nor begun to deploy.")
  public Status cancel(@RestPath String id) {
    return status(jobs.cancel(id), List.of());
  }

  private Status status(Job job, List<Warning> warnings) {
    Optional<String> unreadable = jobs.whyUnreadable(job);
    return new Status(
        job.getJobId(),
        job.getSubject(),
        unreadable.isPresent() ? null : jobs.options(job),
        unreadable.isPresent() ? null : jobs.search(job).orElse(null),
        job.getDeployTo(),
        job.getState(),
        job.getProgress(),
        unreadable.orElse(job.getMessage()),
        job.getModelId(),
        Micros.text(job.getCreatedAtMicros()),
        warnings);
  }
}
