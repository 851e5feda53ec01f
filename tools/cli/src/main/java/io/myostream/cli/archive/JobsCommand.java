package io.myostream.cli.archive;

import com.fasterxml.jackson.databind.JsonNode;
import io.myostream.cli.client.Api;
import io.myostream.cli.client.TrainingJobs;
import io.myostream.cli.client.Warning;
import io.myostream.cli.option.ServerOptions;
import io.myostream.cli.terminal.Interruption;
import io.myostream.cli.terminal.Output;
import io.myostream.cli.terminal.ProgressDisplay;
import io.myostream.cli.terminal.Text;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Lists, follows and cancels training jobs. */
@Command(name = "jobs", description = "List training jobs, follow one, or cancel one.")
public final class JobsCommand implements Runnable {
  @Option(names = "--watch", paramLabel = "JOB", description = "Follow this job until it ends.")
  @Nullable String watch;

  @Option(names = "--cancel", paramLabel = "JOB", description = "Cancel this job.")
  @Nullable String cancel;

  @Option(
      names = "--trials",
      paramLabel = "JOB",
      description = "List the finished trials of this search.")
  @Nullable String trials;

  @Mixin ServerOptions server;
  @Mixin Output output;

  @Override
  public void run() {
    Api api = server.api();
    if (cancel != null) {
      output.result(
          api.post("jobs/" + Api.escape(cancel) + "/cancel"),
          () -> output.line("Cancelled the job " + cancel + "."));
    } else if (trials != null) {
      output.list(
          api.get("jobs/" + Api.escape(trials) + "/trials"),
          "The job has no finished trials.",
          "TRIAL,STATE,VALIDATION,WORKER,SETTINGS",
          trial ->
              List.of(
                  trial.path("number"),
                  trial.path("state"),
                  trial.hasNonNull("validationAccuracy")
                      ? Text.percent(trial.path("validationAccuracy").asDouble())
                      : "",
                  trial.path("worker"),
                  Text.settings(trial.path("settings")) + " " + trial.path("message").asText()));
    } else if (watch != null) {
      follow(api, watch);
    } else {
      output.list(
          api.get("jobs"),
          "There are no jobs. Start one with 'myostream train SUBJECT'.",
          "JOB,SUBJECT,MODEL,STATE,PROGRESS,RESULT",
          job ->
              List.of(
                  job.path("id"),
                  job.path("subject"),
                  job.path("options").path("model"),
                  job.path("state"),
                  Math.round(100 * job.path("progress").asDouble()) + " %",
                  job.path(job.path("modelId").asText().isEmpty() ? "message" : "modelId")));
    }
  }

  /** Whoever only watches a job does not cancel it by leaving. */
  @SuppressWarnings("try") // The handler only has to be in place.
  private void follow(Api api, String id) {
    JsonNode job;
    try (Interruption unused =
            output.onInterrupt(
                () ->
                    "Stopped watching. " + TrainingJobs.describe(api.get("jobs/" + Api.escape(id))),
                () -> "Stopped watching. The job " + id + " has not been cancelled.");
        ProgressDisplay progress = output.progress(id)) {
      job = TrainingJobs.await(api, id, progress);
    }
    Warning.in(job).forEach(warning -> output.note("Warning: " + warning.message() + "."));
    output.result(
        job,
        () ->
            output.line(
                job.has("model")
                    ? "The job made the model " + job.path("modelId").asText() + "."
                    : job.path("message").asText()));
  }
}
