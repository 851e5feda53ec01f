package io.myostream.training.calibration;

import io.myostream.classifier.Task;
import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.model.EventNetwork;
import io.myostream.learning.model.Models;
import io.myostream.recordings.RecordingKind;
import io.myostream.schemas.Identifiers;
import io.myostream.schemas.Refusal;
import io.myostream.training.job.JobInputs;
import io.myostream.training.label.Meaning;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Refuses a plan that cannot work, before the wearer has recorded anything for it. */
final class PlanRules {
  private static final int MAX_MOVEMENTS = 1000;
  private static final int MAX_SECONDS = 3600;
  private static final int MIN_ACTIVITY_SECONDS = 5;

  /** The wearer's lag is looked for within a second, and a path must be slow enough to follow. */
  private static final int MIN_PATH_SECONDS = 4;

  private PlanRules() {}

  static void requireMovements(Mode mode, List<String> gestures, long rounds) {
    if (gestures.isEmpty()) {
      throw refusal(
          mode == Mode.TRACKING
              ? "tracking needs an axis"
              : "a calibration needs a gesture besides rest");
    }
    if (rounds < 1 || rounds * gestures.size() > MAX_MOVEMENTS) {
      throw refusal(
          "a calibration needs 1 or more repetitions, and at most "
              + MAX_MOVEMENTS
              + " over all gestures");
    }
    for (String name : gestures) {
      if (name.equals(Steps.POSITION)
          || !Meaning.parse(name).equals(Meaning.of(RecordingKind.HELD, name))) {
        throw refusal("'" + name + "' is reserved; give the gesture another name");
      }
      if (mode == Mode.BRIEF) {
        Identifiers.require(
            Meaning.of(RecordingKind.BRIEF, name).text(), "a brief gesture with its prefix");
      }
    }
  }

  static void requireTimes(Mode mode, double hold, double rest, double trim, double activity) {
    if (!(trim >= 0 && trim < Math.min(hold, rest) && Math.max(hold, rest) <= MAX_SECONDS)) {
      throw refusal(
          "the hold and the rest must be longer than the reaction time of "
              + trim
              + " s, and at most an hour");
    }
    if (mode == Mode.TRACKING && hold - trim < MIN_PATH_SECONDS) {
      throw refusal("a path needs " + MIN_PATH_SECONDS + " s or more after the reaction time");
    }
    if (activity != 0
        && !(activity >= Math.max(MIN_ACTIVITY_SECONDS, 2 * trim) && activity <= MAX_SECONDS)) {
      throw refusal(
          "everyday activity must last from "
              + MIN_ACTIVITY_SECONDS
              + " s to an hour, or 0 s for none");
    }
  }

  static void requireExtras(
      Mode mode,
      List<String> gestures,
      @Nullable String wake,
      List<String> pairs,
      List<String> axes,
      boolean background) {
    if (wake != null && mode != Mode.BRIEF) {
      throw refusal("a wake gesture is a brief one, so it is chosen in a calibration of those");
    }
    if (wake != null && !gestures.contains(wake)) {
      throw refusal(
          "the wake gesture '"
              + wake
              + "' must be one of the brief gestures: "
              + String.join(", ", gestures));
    }
    if (!pairs.isEmpty() && mode != Mode.GESTURES) {
      throw refusal("pairs are learned in a full calibration of held gestures");
    }
    for (String pair : pairs) {
      List<String> parts = partsOf(pair);
      if (parts.size() != 2 || parts.get(0).equals(parts.get(1)) || !gestures.containsAll(parts)) {
        throw refusal(
            "the pair '"
                + pair
                + "' must join two of "
                + String.join(", ", gestures)
                + " with a +");
      }
    }
    if (mode == Mode.TRACKING && background) {
      throw refusal(
          "a model of axes does not learn from everyday activity; leave it out, and use a wake"
              + " gesture");
    }
    if (mode != Mode.TRACKING && !axes.isEmpty()) {
      throw refusal("axes are for a calibration by tracking");
    }
  }

  static List<String> partsOf(String pair) {
    return List.of(pair.split("\\+", -1));
  }

  /** The options with a model of the mode's task in place of the default one. */
  static TrainingOptions suited(Mode mode, TrainingOptions options, @Nullable String from) {
    if (from != null && mode.task != Task.GESTURES) {
      throw refusal("only a model of held gestures can be fine-tuned");
    }
    TrainingOptions own =
        switch (mode.task) {
          case GESTURES -> options;
          case EVENTS ->
              options.model().equals(Models.DEFAULT)
                  ? JobInputs.withModel(options, EventNetwork.NAME)
                  : options;
          case AXES -> JobInputs.withModel(options, Models.forAxes(options.model()));
        };
    if (own.architecture().task() != mode.task) {
      throw refusal(
          "the model "
              + own.model()
              + " does not learn "
              + (mode.task == Task.EVENTS ? "brief" : "held")
              + " gestures; choose another model, or another kind of calibration");
    }
    return own;
  }

  private static Refusal refusal(String detail) {
    return new Refusal(Refusal.Reason.BAD_FIELD, detail);
  }
}
