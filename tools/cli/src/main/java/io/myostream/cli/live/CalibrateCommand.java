package io.myostream.cli.live;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.myostream.classifier.Decision;
import io.myostream.cli.client.Api;
import io.myostream.cli.client.TrainingJobs;
import io.myostream.cli.client.Warning;
import io.myostream.cli.option.Consent;
import io.myostream.cli.option.Seconds;
import io.myostream.cli.option.ServerOptions;
import io.myostream.cli.option.TrainOptions;
import io.myostream.cli.terminal.Interruption;
import io.myostream.cli.terminal.Output;
import io.myostream.cli.terminal.ProgressDisplay;
import io.myostream.cli.terminal.Text;
import io.myostream.recordings.simulator.SimulatedArm;
import io.myostream.schemas.Identifiers;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Drives a calibration on the server, from its first prompt to a deployed model. */
@Command(
    name = "calibrate",
    description =
        "Prompt a wearer through their gestures, then train and deploy. Disconnect whatever the"
            + " device drives first.")
public final class CalibrateCommand implements Runnable {
  @Parameters(arity = "0..1", paramLabel = "SUBJECT", description = "The wearer.")
  @Nullable String named;

  @Option(names = "--subject", description = "The same, as an option.")
  @Nullable String subject;

  @Option(names = "--device", required = true, description = "The device that they wear.")
  String device = "";

  @Option(
      names = {"--gestures", "--gesture"},
      split = ",",
      paramLabel = "NAME",
      description =
          "The movements (default: close-hand, open-hand, wrist-flexion, wrist-extension).")
  List<String> gestures = List.of("close-hand", "open-hand", "wrist-flexion", "wrist-extension");

  @Option(
      names = "--repetitions",
      paramLabel = "N",
      description =
          "Of each gesture (default: 3). The last tests the model; with 1 there is no test.")
  int repetitions = 3;

  @Option(
      names = "--hold",
      paramLabel = "TIME",
      description = "How long each is held (default: 3s).")
  String hold = "3s";

  @Option(
      names = "--rest",
      paramLabel = "TIME",
      description = "The rest before each (default: 2s).")
  String rest = "2s";

  @Option(
      names = "--trim",
      paramLabel = "TIME",
      description = "The reaction time, left out after each prompt (default: 600ms).")
  String trim = "600ms";

  @Option(names = "--model", paramLabel = "NAME", description = TrainOptions.MODEL_HELP)
  @Nullable String model;

  @Option(names = "--from", paramLabel = "MODEL", description = "The id of a model to fine-tune.")
  @Nullable String from;

  @Option(
      names = "--simulate",
      description = "Let a simulated arm be the device and follow the prompts.")
  boolean simulate;

  @Mixin TrainOptions training;
  @Mixin Consent consent;
  @Mixin ServerOptions server;
  @Mixin Output output;

  /** Whether the request to deploy has been sent. */
  private volatile boolean deploying;

  @Override
  public void run() {
    String wearer = Identifiers.require(named != null ? named : subject, "the subject's name");
    if (simulate
        && !gestures.stream()
            .allMatch(name -> Decision.isRest(name) || SimulatedArm.GESTURES.contains(name))) {
      throw new IllegalArgumentException(
          "the simulator has only the gestures " + String.join(", ", SimulatedArm.GESTURES));
    }
    Api api = server.api();
    ObjectNode start =
        Output.object().put("subject", wearer).put("deviceId", device).putPOJO("plan", plan(api));
    String path = "calibrations/" + api.send("POST", "calibrations", start).path("id").asText();
    JsonNode trained;
    JsonNode deployed;
    try (Interruption signal = output.onInterrupt(() -> stop(api, path), this::unanswered)) {
      try (SimulatedWearer arm = simulate ? new SimulatedWearer(api, device) : null) {
        new Prompter(
                report -> signal.unlessStopped(() -> api.send("POST", path + "/next", report)),
                output,
                arm == null ? gesture -> {} : arm::make)
            .run();
      }
      JsonNode queued = signal.unlessStopped(() -> api.post(path + "/train"));
      try (ProgressDisplay progress = output.progress("Training")) {
        trained = TrainingJobs.await(api, queued.at("/training/jobId").asText(), progress);
      }
      JsonNode judged = api.get(path);
      if (judged.at("/verdict/deployable").asBoolean()) {
        consent.require(output, List.of(judged));
      }
      // For a model that is not deployable, the server's refusal says why.
      deployed =
          signal.unlessStopped(
              () -> {
                deploying = true;
                return api.post(path + "/deploy");
              });
    }
    consent.warn(output, deployed);
    report(deployed, trained.at("/model/card"));
  }

  private ObjectNode plan(Api api) {
    return Output.object()
        .putPOJO("gestures", gestures)
        .put("repetitions", repetitions)
        .put("holdSeconds", Seconds.parse(hold, "--hold"))
        .put("restSeconds", Seconds.parse(rest, "--rest"))
        .put("trimSeconds", Seconds.parse(trim, "--trim"))
        .put("redoPoor", true)
        .putPOJO("options", training.forJob(api, model, from))
        .put("from", from);
  }

  private String stop(Api api, String path) {
    JsonNode stopped = api.post(path + "/stop");
    return stopped.path("state").asText().equals("DEPLOYED")
        ? "Stopped, but "
            + stopped.at("/training/modelId").asText()
            + " had already been deployed to "
            + device
            + ". 'myostream rollback' undoes that."
        : "Stopped. Nothing is running, and nothing was deployed. The good repetitions stay in the"
            + " archive.";
  }

  private String unanswered() {
    return "Stopped, with no answer from the system. "
        + (deploying
            ? "The model may have been deployed; 'myostream deploy' shows that."
            : "Nothing will be deployed, but a training job may go on; 'myostream jobs' shows"
                + " that.");
  }

  private void report(JsonNode calibration, JsonNode card) {
    String id = calibration.at("/training/modelId").asText();
    JsonNode accuracy = card.at("/scores/accuracy");
    output.result(
        Output.object()
            .put("subject", calibration.path("subject").asText())
            .put("device", device)
            .put("simulated", simulate)
            .put("modelId", id)
            .putPOJO("accuracy", accuracy.isNumber() ? accuracy : null)
            .putPOJO(
                "labelIds",
                repetitions(calibration, "GOOD").map(one -> one.path("labelId")).toList())
            .putPOJO(
                "poorRepetitions",
                repetitions(calibration, "POOR")
                    .map(one -> one.path("gesture").asText() + ": " + one.path("problem").asText())
                    .toList())
            .put("calibrationId", calibration.path("id").asText())
            .setAll(
                Map.of(
                    "verdict",
                    calibration.path("verdict"),
                    "warnings",
                    calibration.path("warnings"))),
        () ->
            output.line(
                Warning.outcome(calibration, id, List.of(device))
                    + ", "
                    + Text.score(card)
                    + (simulate ? " (simulated signal)." : ".")));
  }

  private static Stream<JsonNode> repetitions(JsonNode calibration, String quality) {
    return calibration
        .path("repetitions")
        .valueStream()
        .filter(one -> one.path("quality").asText().equals(quality));
  }
}
