package io.myostream.cli.archive;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.myostream.cli.client.Api;
import io.myostream.cli.client.Refused;
import io.myostream.cli.client.TrainingJobs;
import io.myostream.cli.client.Unreachable;
import io.myostream.cli.client.Warning;
import io.myostream.cli.option.Consent;
import io.myostream.cli.option.ServerOptions;
import io.myostream.cli.option.StrategyOptions;
import io.myostream.cli.option.TrainOptions;
import io.myostream.cli.terminal.Interruption;
import io.myostream.cli.terminal.Output;
import io.myostream.cli.terminal.ProgressDisplay;
import io.myostream.cli.terminal.Text;
import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.search.SearchOptions;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Trains models from the archive. */
@Command(
    name = "train",
    description =
        "Train a model for each named subject, from a system's archive. Any search option makes it"
            + " search for settings first.")
public final class TrainCommand implements Callable<Integer> {
  @Parameters(arity = "0..*", paramLabel = "SUBJECT", description = "Whom to train for.")
  List<String> named = List.of();

  @Option(
      names = {"--subjects", "--subject"},
      split = ",",
      paramLabel = "NAME",
      description = "The same, as an option.")
  List<String> subjects = List.of();

  @Option(names = "--model", paramLabel = "NAME", description = TrainOptions.MODEL_HELP)
  @Nullable String model;

  @Option(names = "--from", paramLabel = "MODEL", description = "The id of a model to fine-tune.")
  @Nullable String from;

  @Option(
      names = "--pretrain",
      paramLabel = "NAME",
      description = "Train one model on all the subjects together, under this name, for --from.")
  @Nullable String pooledAs;

  @Option(
      names = "--background",
      split = ",",
      paramLabel = "SUBJECT",
      description = TrainingJobs.BACKGROUND_HELP)
  List<String> background = List.of();

  @Option(
      names = "--deploy",
      split = ",",
      paramLabel = "DEVICE",
      description =
          "Devices that get the model when it is ready. One of brief gestures goes beside their"
              + " own.")
  List<String> devices = List.of();

  @Option(names = "--no-wait", description = "Return once the jobs are queued.")
  boolean noWait;

  @Mixin TrainOptions training;
  @Mixin StrategyOptions search;
  @Mixin Consent consent;
  @Mixin ServerOptions server;
  @Mixin Output output;

  /** The jobs as they were submitted. The handler of Ctrl-C reads it too. */
  private final List<JsonNode> submitted = new CopyOnWriteArrayList<>();

  @Override
  public Integer call() throws IOException {
    List<String> all = Stream.concat(named.stream(), subjects.stream()).distinct().toList();
    if (all.isEmpty() || (all.size() > 1 && pooledAs == null && !devices.isEmpty())) {
      throw new IllegalArgumentException(
          all.isEmpty()
              ? "name a subject; 'myostream subjects' lists them"
              : "--deploy gives devices one model, so name one subject");
    }
    SearchOptions searching = search.isGiven() ? search.options() : null;
    Api api = server.api();
    TrainingOptions options = training.forJob(api, model, from);
    List<JsonNode> jobs;
    try (Interruption signal = output.onInterrupt(() -> stop(api), this::unanswered)) {
      for (String subject : pooledAs == null ? all : List.of(pooledAs)) {
        ObjectNode request =
            TrainingJobs.request(subject, options)
                .putPOJO("search", searching)
                .putPOJO("deployTo", devices)
                .put("from", from)
                .putPOJO("pretrainOn", pooledAs == null ? null : all);
        submit(
            api,
            signal,
            background.isEmpty() ? request : request.putPOJO("background", background));
      }
      jobs = noWait ? submitted : submitted.stream().map(job -> await(api, job)).toList();
    }
    if (noWait && !devices.isEmpty()) {
      jobs.forEach(job -> output.note(TrainingJobs.describe(job)));
    }
    output.result(
        Map.of("jobs", jobs),
        () -> jobs.stream().filter(job -> job.has("model")).forEach(this::describe));
    return 0;
  }

  private void submit(Api api, Interruption signal, ObjectNode request) {
    Function<String, JsonNode> send =
        query ->
            signal.unlessStopped(
                () -> {
                  JsonNode job = api.send("POST", "jobs" + query, request);
                  // A dry run's job has no id.
                  if (!job.path("id").asText().isEmpty()) {
                    submitted.add(job);
                  }
                  return job;
                });
    JsonNode job = devices.isEmpty() ? send.apply("") : consent.send(output, List.of(send)).get(0);
    output.note(
        "Queued the job " + job.path("id").asText() + " for " + job.path("subject").asText() + ".");
  }

  private JsonNode await(Api api, JsonNode job) {
    try (ProgressDisplay progress = output.progress(job.path("subject").asText())) {
      JsonNode done = TrainingJobs.await(api, job.path("id").asText(), progress);
      consent.warn(output, done);
      TrainingJobs.remarks(done).ifPresent(output::note);
      return done;
    } catch (Unreachable | Refused e) {
      output.note(unanswered());
      throw e;
    }
  }

  /** A job that would deploy is cancelled, since nobody is watching any more. Others go on. */
  private String stop(Api api) {
    List<String> lines =
        new ArrayList<>(List.of(submitted.isEmpty() ? "Stopped. No job was queued." : "Stopped."));
    for (JsonNode job : submitted) {
      String path = "jobs/" + job.path("id").asText();
      if (devices.isEmpty()) {
        lines.add(TrainingJobs.describe(api.get(path)));
        continue;
      }
      try {
        lines.add(TrainingJobs.describe(api.post(path + "/cancel")));
      } catch (Refused e) {
        lines.add("It could not be cancelled: " + e.getMessage() + ".");
        lines.add(TrainingJobs.describe(api.get(path)));
      }
    }
    return String.join("\n", lines);
  }

  private String unanswered() {
    return "The system did not answer, so a job may still be running"
        + (devices.isEmpty() ? "" : ", and would deploy its model to " + String.join(", ", devices))
        + ". 'myostream jobs' shows that, and 'myostream jobs --cancel "
        + (submitted.size() == 1 ? submitted.get(0).path("id").asText() : "JOB")
        + "' ends it.";
  }

  private void describe(JsonNode job) {
    String id = job.path("modelId").asText();
    JsonNode card = job.path("model").path("card");
    output.line(id + " for " + job.path("subject").asText() + ": " + Text.score(card));
    if (job.hasNonNull("search")) {
      output.line("See its trials with: myostream jobs --trials " + job.path("id").asText());
    }
    output.line(
        devices.isEmpty()
            ? "Deploy it with: myostream deploy "
                + (card.path("task").asText().equals("EVENTS") ? "--events-model " : "")
                + id
                + " --device DEVICE"
            : Warning.outcome(job, "It", devices) + ".");
  }
}
