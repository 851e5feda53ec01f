package io.myostream.cli.live;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.myostream.classifier.Decision;
import io.myostream.cli.client.Api;
import io.myostream.cli.client.TrainingJobs;
import io.myostream.cli.option.Seconds;
import io.myostream.cli.option.ServerOptions;
import io.myostream.cli.option.TrainOptions;
import io.myostream.cli.terminal.Output;
import io.myostream.cli.terminal.ProgressDisplay;
import io.myostream.cli.terminal.Text;
import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.recordings.simulator.SimulatedArm;
import io.myostream.schemas.Identifiers;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Records a wearer's gestures from a live device, trains on them, and deploys the model. */
@Command(
    name = "calibrate",
    description =
        "Prompt a wearer through their gestures, then train and deploy. Disconnect whatever the"
            + " device drives first.")
public final class CalibrateCommand implements Runnable {
  private static final int ATTEMPTS = 3;

  /** A model that scores less is not deployed. */
  private static final double MIN_ACCURACY = 0.7;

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
  @Mixin ServerOptions server;
  @Mixin Output output;

  private final List<String> poor = new ArrayList<>();
  private String prompt = "";

  @Override
  public void run() {
    String wearer = Identifiers.require(named != null ? named : subject, "the subject's name");
    List<String> movements =
        gestures.stream()
            .map(name -> Identifiers.require(name, "a gesture"))
            .filter(name -> !Decision.isRest(name))
            .distinct()
            .toList();
    double trimSeconds = Seconds.parse(trim, "--trim");
    if (movements.isEmpty()
        || repetitions < 1
        || trimSeconds >= Math.min(Seconds.parse(hold, "--hold"), Seconds.parse(rest, "--rest"))) {
      throw new IllegalArgumentException(
          "calibrate needs a movement, a repetition, and a --hold and --rest longer than the --trim"
              + " of "
              + trim);
    }
    if (simulate && !SimulatedArm.GESTURES.containsAll(movements)) {
      throw new IllegalArgumentException(
          "the simulator has only the gestures " + String.join(", ", SimulatedArm.GESTURES));
    }
    Api api = server.api();
    TrainingOptions options = training.forJob(api, model, from);
    List<String> labels;
    try (SimulatedWearer arm = simulate ? new SimulatedWearer(api, device) : null) {
      labels =
          record(
              new Prompter(api, wearer, device, trimSeconds, gesture -> cue(gesture, arm)),
              movements);
    }
    JsonNode job;
    try (ProgressDisplay progress = output.progress("Training")) {
      ObjectNode request =
          TrainingJobs.request(wearer, repetitions == 1 ? options.splitBy("none") : options)
              .put("from", from)
              .putPOJO("labelIds", labels);
      job =
          TrainingJobs.await(api, TrainingJobs.submit(api, request).path("id").asText(), progress);
    }
    String id = job.path("modelId").asText();
    JsonNode accuracy = job.at("/model/card/scores/accuracy");
    if (accuracy.asDouble(1) < MIN_ACCURACY) {
      throw new IllegalArgumentException(
          "the model "
              + id
              + " got only "
              + Text.percent(accuracy.asDouble())
              + " of the last repetitions right, so it was not deployed; refit the armband or"
              + " choose more distinct gestures, and calibrate again");
    }
    api.send("PUT", "deployments/" + Api.escape(device), Map.of("modelId", id));
    output.result(
        Output.object()
            .put("subject", wearer)
            .put("device", device)
            .put("simulated", simulate)
            .put("modelId", id)
            .putPOJO("accuracy", accuracy.isNumber() ? accuracy : null)
            .putPOJO("labelIds", labels)
            .putPOJO("poorRepetitions", poor),
        () ->
            output.line(
                id
                    + " now serves "
                    + device
                    + ", "
                    + Text.score(job.at("/model/card"))
                    + (simulate ? " (simulated signal)." : ".")));
  }

  private void cue(String gesture, @Nullable SimulatedWearer arm) {
    output.line(prompt);
    if (arm != null) {
      arm.make(gesture);
    }
  }

  private List<String> record(Prompter prompter, List<String> movements) {
    List<String> labels = new ArrayList<>();
    Deque<String> turns = new ArrayDeque<>();
    Collections.nCopies(repetitions, movements).forEach(turns::addAll);
    Map<String, Integer> redone = new HashMap<>();
    String last = null;
    // Each movement is judged during the rest after it, so that no prompt waits.
    while (!turns.isEmpty() || last != null) {
      prompt =
          "Rest"
              + (turns.isEmpty()
                  ? ""
                  : "; next is " + turns.getFirst() + ", with " + turns.size() + " to go");
      String resting = prompter.hold(Decision.REST, Seconds.parse(rest, "--rest"));
      if (last != null) {
        JsonNode label = prompter.awaitLabel(last);
        String gesture = label.path("gesture").asText();
        if (isGood(label, prompter)) {
          labels.add(last);
        } else if (redone.merge(gesture, 1, Integer::sum) < ATTEMPTS) {
          turns.addLast(gesture);
        } else {
          throw new IllegalArgumentException(
              gesture
                  + " was poor "
                  + ATTEMPTS
                  + " times ("
                  + label.path("problem").asText()
                  + "); check the armband, or leave that gesture out");
        }
      }
      labels.add(resting);
      String next = turns.pollFirst();
      prompt = "NOW: " + next + ", and hold it";
      last = next == null ? null : prompter.hold(next, Seconds.parse(hold, "--hold"));
    }
    return labels.stream().filter(id -> isGood(prompter.awaitLabel(id), prompter)).toList();
  }

  private boolean isGood(JsonNode label, Prompter prompter) {
    String problem = label.path("problem").asText();
    if (!problem.isEmpty()) {
      poor.add(label.path("gesture").asText() + ": " + problem);
      output.line(
          "A repetition of "
              + label.path("gesture").asText()
              + " was poor, and is left out: "
              + problem);
      prompter.withdraw(label.path("labelId").asText());
    }
    return problem.isEmpty();
  }
}
