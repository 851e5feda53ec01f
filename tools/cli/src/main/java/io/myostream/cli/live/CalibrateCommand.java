package io.myostream.cli.live;

import com.fasterxml.jackson.databind.JsonNode;
import io.myostream.cli.client.Api;
import io.myostream.cli.client.Refused;
import io.myostream.cli.client.TrainingJobs;
import io.myostream.cli.client.Unreachable;
import io.myostream.cli.client.Warning;
import io.myostream.cli.option.Consent;
import io.myostream.cli.option.ServerOptions;
import io.myostream.cli.terminal.Interruption;
import io.myostream.cli.terminal.Output;
import io.myostream.cli.terminal.ProgressDisplay;
import io.myostream.cli.terminal.Text;
import io.myostream.recordings.simulator.Habits;
import io.myostream.schemas.Identifiers;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Drives a calibration on the server, from its first prompt to a deployed model. */
@Command(
    name = "calibrate",
    description =
        "Prompt a wearer through their gestures, then train and deploy. The device is paused"
            + " meanwhile.")
public final class CalibrateCommand implements Runnable {
  @Parameters(arity = "0..1", paramLabel = "SUBJECT", description = "The wearer.")
  @Nullable String named;

  @Option(names = "--subject", description = "The same, as an option.")
  @Nullable String subject;

  @Option(names = "--device", required = true, description = "The device that they wear.")
  String device = "";

  @Option(
      names = "--resume",
      description =
          "Go on with the wearer's latest calibration of this device, where it broke off.")
  boolean resume;

  @Option(
      names = "--redo",
      split = ",",
      paramLabel = "GESTURE",
      description = "Record just these gestures of that calibration again, and train again.")
  List<String> redo = List.of();

  @Option(
      names = "--drop",
      paramLabel = "GESTURE",
      description = "Do without this gesture of that calibration, and train again.")
  @Nullable String drop;

  @Option(
      names = "--ring",
      description = "Note in the device's profile that its channels go round the arm in order.")
  boolean ring;

  @Option(
      names = "--simulate",
      description = "Let a simulated arm be the device and follow the prompts.")
  boolean simulate;

  @Option(
      names = "--simulate-alike",
      paramLabel = "A=B",
      description = "Have the simulated arm make B when asked for A, to see a poor calibration.")
  Map<String, String> alike = new LinkedHashMap<>();

  @Option(
      names = "--simulate-weak",
      paramLabel = "GESTURE",
      description = "Have it make this gesture with hardly any effort.")
  List<String> weak = new ArrayList<>();

  @Mixin PlanOptions plan;
  @Mixin Consent consent;
  @Mixin ServerOptions server;
  @Mixin Output output;
  @Spec CommandSpec command;

  /** Whether the request to deploy has been sent. */
  private volatile boolean deploying;

  @Override
  public void run() {
    String wearer = Identifiers.require(named != null ? named : subject, "the subject's name");
    Habits habits = new Habits(alike, weak, List.of());
    if (!simulate && !habits.equals(Habits.NONE)) {
      throw new IllegalArgumentException("--simulate-alike and --simulate-weak go with --simulate");
    }
    Api api = server.api();
    if (ring || simulate) {
      // The simulated band is a ring, but what an operator has said of this device stands.
      api.send(
          "PATCH", "profiles/" + Api.escape(device) + "?ifUnset=" + !ring, Map.of("ring", true));
    }
    JsonNode begun =
        resume || drop != null || !redo.isEmpty() ? takeUp(api, wearer) : start(api, wearer);
    String path = "calibrations/" + begun.path("id").asText();
    try (Interruption signal = output.onInterrupt(() -> stop(api, path), this::unanswered)) {
      if (simulate) {
        givingUpIfRefused(api, path, () -> SimulatedWearer.requireAble(begun.path("plan")));
      }
      record(api, path, signal, habits);
      givingUpIfRefused(api, path, () -> trainAndDeploy(api, path, signal));
    }
  }

  private JsonNode start(Api api, String wearer) {
    JsonNode begun =
        api.send(
            "POST",
            "calibrations",
            Output.object()
                .put("subject", wearer)
                .put("deviceId", device)
                .set("plan", plan.toJson(api)));
    if (begun.has("secondsLeft")) {
      output.note(
          "This takes about "
              + Math.round(begun.path("secondsLeft").asDouble())
              + " s, and "
              + device
              + " is paused meanwhile.");
      if (api.get("profiles/" + Api.escape(device)).path("ring").isNull()) {
        output.note(
            "If its electrodes go round the arm in order, add --ring, so that the model can follow"
                + " a turned band.");
      }
    }
    return begun;
  }

  /** The wearer's latest calibration of the device, with what is to be redone or dropped. */
  private JsonNode takeUp(Api api, String wearer) {
    JsonNode known =
        api.get("calibrations?subject=" + Api.escape(wearer) + "&device=" + Api.escape(device));
    if (known.isEmpty()) {
      throw new IllegalArgumentException(
          wearer
              + " has no calibration of "
              + device
              + " to go on with; start one without --resume, --redo and --drop");
    }
    String path = "calibrations/" + known.path(known.size() - 1).path("id").asText();
    JsonNode now = api.get(path);
    if (redo.isEmpty() && drop == null && now.path("state").asText().equals("DEPLOYED")) {
      throw new IllegalArgumentException(
          "the latest calibration of " + device + " is finished, so there is nothing to resume");
    }
    if (!redo.isEmpty()) {
      now = api.send("POST", path + "/redo", Map.of("gestures", redo));
    }
    return drop == null ? now : api.send("POST", path + "/drop", Map.of("gesture", drop));
  }

  /** Follows the prompts, until every gesture has enough good repetitions. */
  private void record(Api api, String path, Interruption signal, Habits habits) {
    try (SimulatedWearer arm = simulate ? new SimulatedWearer(api, device, habits) : null) {
      Prompter prompter =
          new Prompter(
              report -> signal.unlessStopped(() -> api.send("POST", path + "/next", report)),
              output,
              command.commandLine().getErr(),
              arm == null ? prompt -> {} : arm::show);
      while (!prompter.run().path("lacking").isEmpty()) {
        signal.unlessStopped(() -> api.send("POST", path + "/redo", Map.of()));
      }
    } catch (Refused | Unreachable e) {
      output.note(
          "The repetitions so far are kept. Add --resume to go on, or --drop GESTURE to do without"
              + " one.");
      throw e;
    }
  }

  private void trainAndDeploy(Api api, String path, Interruption signal) {
    JsonNode trained;
    KeepPaused pause = new KeepPaused(api, path);
    try {
      JsonNode queued = signal.unlessStopped(() -> api.post(path + "/train"));
      try (ProgressDisplay progress = output.progress("Training")) {
        trained = TrainingJobs.await(api, queued.at("/training/jobId").asText(), progress);
      }
      TrainingJobs.remarks(trained).ifPresent(output::note);
      JsonNode judged = api.get(path);
      judged.path("coaching").forEach(this::advise);
      if (judged.at("/verdict/deployable").asBoolean()) {
        consent.require(output, List.of(judged));
      }
    } finally {
      pause.close();
    }
    // For a model that is not deployable, the server's refusal says why.
    JsonNode deployed =
        signal.unlessStopped(
            () -> {
              deploying = true;
              return api.post(path + "/deploy");
            });
    consent.warn(output, deployed);
    report(deployed, trained.at("/model/card"));
  }

  private void advise(JsonNode tip) {
    String gestures =
        tip.path("gestures").valueStream().map(JsonNode::asText).collect(Collectors.joining(","));
    output.note(
        "Advice: "
            + tip.path("message").asText()
            + ". --redo '"
            + gestures
            + "' records just that again.");
  }

  /** Ends the device's pause if this work fails, since nobody is calibrating any more. */
  private static void givingUpIfRefused(Api api, String path, Runnable work) {
    try {
      work.run();
    } catch (IllegalArgumentException e) {
      try {
        api.post(path + "/stop");
      } catch (Refused | Unreachable also) {
        e.addSuppressed(also);
      }
      throw e;
    }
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
                    calibration.path("warnings"),
                    "coaching",
                    calibration.path("coaching"),
                    "figures",
                    calibration.at("/training/figures"))),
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
