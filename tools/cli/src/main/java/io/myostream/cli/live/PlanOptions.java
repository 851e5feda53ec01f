package io.myostream.cli.live;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.myostream.cli.client.Api;
import io.myostream.cli.client.TrainingJobs;
import io.myostream.cli.option.Seconds;
import io.myostream.cli.option.TrainOptions;
import io.myostream.cli.terminal.Output;
import io.myostream.learning.model.EventNetwork;
import io.myostream.learning.model.Models;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What {@code calibrate} records. The server has the defaults, which depend on the mode. */
final class PlanOptions {
  @Option(
      names = {"--gestures", "--gesture"},
      split = ",",
      paramLabel = "NAME",
      description =
          "The movements (default: close-hand, open-hand, wrist-flexion, wrist-extension; with"
              + " --brief, snap and double-tap).")
  @Nullable List<String> gestures;

  @Option(
      names = "--refresh",
      description =
          "Update the device's present model with one short repetition of each gesture, in about 15"
              + " s.")
  boolean refresh;

  @Option(
      names = "--brief",
      description = "Record brief gestures, for an events model beside the device's own.")
  boolean brief;

  @Option(
      names = "--wake",
      paramLabel = "GESTURE",
      description =
          "The brief gesture that wakes the device and puts it to sleep. It implies --brief.")
  @Nullable String wake;

  @Option(
      names = "--track",
      split = ",",
      paramLabel = "AXIS",
      description =
          "Follow a moving target on these axes, such as wrist,hand, for a model of axes.")
  @Nullable List<String> axes;

  @Option(
      names = "--positions",
      split = ",",
      paramLabel = "WORDS",
      description = "Make every round in each of these arm positions, such as down,forward,raised.")
  @Nullable List<String> positions;

  @Option(
      names = "--activity",
      paramLabel = "TIME",
      description =
          "End with this much everyday activity, which the model learns to ignore, such as 2m"
              + " (default: none; with --brief, 1m).")
  @Nullable String activity;

  @Option(
      names = "--background",
      split = ",",
      paramLabel = "SUBJECT",
      description = TrainingJobs.BACKGROUND_HELP)
  @Nullable List<String> background;

  @Option(
      names = "--repetitions",
      paramLabel = "N",
      description =
          "Of each gesture, in each position (default: 3; brief, 8; fewer with"
              + " positions). The last tests the model; with 1 there is no test.")
  @Nullable Integer repetitions;

  @Option(
      names = "--hold",
      paramLabel = "TIME",
      description = "How long each is held (default: 3s), or a path takes (10s).")
  @Nullable String hold;

  @Option(
      names = "--rest",
      paramLabel = "TIME",
      description = "The rest before each (default: 2s).")
  @Nullable String rest;

  @Option(
      names = "--trim",
      paramLabel = "TIME",
      description = "The reaction time, left out after each prompt (default: 600ms).")
  @Nullable String trim;

  @Option(names = "--model", paramLabel = "NAME", description = TrainOptions.MODEL_HELP)
  @Nullable String model;

  @Option(names = "--from", paramLabel = "MODEL", description = "The id of a model to fine-tune.")
  @Nullable String from;

  @Mixin TrainOptions training;

  /** The plan for the server, or a refusal. */
  ObjectNode toJson(Api api) {
    boolean events = brief || wake != null;
    if (Stream.of(refresh, events, axes != null).filter(given -> given).count() > 1) {
      throw new IllegalArgumentException(
          "give only one of --refresh, --brief or --wake, and --track");
    }
    if (refresh && (gestures != null || model != null || from != null)) {
      throw new IllegalArgumentException(
          "--refresh keeps the present model and its gestures, so leave out --gestures, --model and"
              + " --from");
    }
    if (axes != null && gestures != null) {
      throw new IllegalArgumentException("--track records axes, so leave out --gestures");
    }
    String architecture = model;
    if (axes != null) {
      architecture = Models.forAxes(requireNonNullElse(model, Models.DEFAULT));
    } else if (events && model == null) {
      architecture = EventNetwork.NAME;
    }
    ObjectNode plan =
        Output.object()
            .put("redoPoor", true)
            .putPOJO("options", training.forJob(api, architecture, from));
    put(plan, "mode", refresh ? "refresh" : events ? "brief" : axes != null ? "tracking" : null);
    put(plan, "gestures", gestures);
    put(plan, "repetitions", repetitions);
    put(plan, "holdSeconds", seconds(hold, "--hold"));
    put(plan, "restSeconds", seconds(rest, "--rest"));
    put(plan, "trimSeconds", seconds(trim, "--trim"));
    put(plan, "activitySeconds", seconds(activity, "--activity"));
    put(plan, "from", from);
    put(plan, "positions", positions);
    put(plan, "background", background);
    put(plan, "wake", wake);
    put(plan, "axes", axes);
    return plan;
  }

  private static @Nullable Double seconds(@Nullable String time, String option) {
    return time == null ? null : time.equals("0") ? 0 : Seconds.parse(time, option);
  }

  private static void put(ObjectNode plan, String key, @Nullable Object value) {
    if (value != null) {
      plan.putPOJO(key, value);
    }
  }
}
