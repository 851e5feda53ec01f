package io.myostream.classifier.chain;

import io.myostream.classifier.ChainModel;
import io.myostream.classifier.Decision;
import io.myostream.classifier.ModelCard;
import io.myostream.classifier.Task;
import io.myostream.classifier.control.AxisSettings;
import io.myostream.classifier.control.Control;
import io.myostream.classifier.control.GesturePair;
import io.myostream.classifier.control.TrainedAxes;
import io.myostream.signal.recipe.Recipe;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Gives one device's axes: those of its model, or those that its settings make from pairs of
 * gestures. They move only while the decision is OK and the gate is open.
 *
 * <p>A position outlives gaps, sessions and models, since the robot stays where it was sent. A new
 * driver cannot know where that is. So it leaves a position out until the wearer's arm gives one,
 * and never starts from rest, which would open a hand that holds something.
 */
final class AxisDriver {
  /**
   * After an interruption, a gesture must gather its evidence and its intensity anew. Until then it
   * reads as rest, so a position that it drives waits this long.
   */
  private static final double SETTLING_MS = 300;

  private final EffortLimiter limiter = new EffortLimiter();
  private ChainModel model;
  private Control control;
  private List<AxisOutput> outputs = List.of();
  private List<String> positions = List.of();

  /** For each axis of a pair, the direction of each of the model's gestures. */
  private int[][] directions = new int[0][];

  private double trustedMs;

  /** The index of the gesture that last drove the axes; -1 after an interruption. */
  private int held = -1;

  /** How far before its window the model looks. */
  private double historyMs;

  /** How long the wake gesture may still lie in that history, where it would read as a movement. */
  private double wakingMs;

  AxisDriver(ChainModel model, Control control) {
    this.model = model;
    this.control = control;
    build();
  }

  /** Uses this model and these settings from the next window on. */
  @SuppressWarnings("ReferenceEquality") // Comparing whole settings for every window would be slow.
  void follow(ChainModel next, Control settings) {
    boolean changed = next != model || (settings != control && !settings.equals(control));
    model = next;
    control = settings;
    if (changed) {
      trustedMs = 0;
      held = -1;
      build();
    }
  }

  private void build() {
    AxisSettings settings = control.axes();
    ModelCard card = model.card();
    List<TrainedAxes.Axis> axes = new ArrayList<>();
    List<int[]> signs = new ArrayList<>();
    historyMs = 0;
    if (card.task() == Task.AXES) {
      Recipe recipe = card.recipe().parse();
      historyMs = 1000 * recipe.representation().reach() / recipe.windowRateHz();
      axes.addAll(TrainedAxes.of(model).axes());
    } else if (card.task() == Task.GESTURES) {
      settings
          .pairs()
          .forEach(
              (name, text) -> {
                // A pair that the model lacks gives no axis, and so moves nothing.
                GesturePair pair = GesturePair.parse(text, card.gestures()).orElse(null);
                if (pair != null) {
                  axes.add(
                      new TrainedAxes.Axis(name, pair.negative().isEmpty() ? 0 : -1, 1, 0, true));
                  signs.add(card.gestures().stream().mapToInt(pair::direction).toArray());
                }
              });
    }
    List<AxisOutput> before = outputs;
    outputs = axes.stream().map(axis -> new AxisOutput(axis, settings.of(axis.name()))).toList();
    for (AxisOutput output : outputs) {
      before.stream().filter(old -> old.name().equals(output.name())).forEach(output::continueFrom);
    }
    positions = outputs.stream().filter(output -> !output.isSpeed()).map(AxisOutput::name).toList();
    directions = signs.toArray(int[][]::new);
  }

  /** The window to decide on: where gestures drive axes, as {@link EffortLimiter} gives it. */
  ScoredWindow limitEffort(ScoredWindow window) {
    return directions.length == 0 ? window : limiter.apply(model, window, held);
  }

  /** The axes for a decided window; null if the device has none. */
  @Nullable Axes drive(ScoredWindow window, Outcome outcome, boolean shut) {
    if (outputs.isEmpty()) {
      return null;
    }
    Decision.State state = outcome.decision().state();
    double hopMs = model.card().recipe().hopMs();
    boolean waking = wakingMs > 0;
    wakingMs = shut && control.gate().sleeps() ? historyMs : Math.max(0, wakingMs - hopMs);
    if (shut || waking || state == Decision.State.STALE || state == Decision.State.BAD_SIGNAL) {
      interrupt();
    } else {
      trustedMs += hopMs;
      if (state != Decision.State.OK) {
        outputs.forEach(AxisOutput::hold);
      } else if (model.card().task() == Task.AXES) {
        followModel(window, hopMs / 1000);
      } else {
        followGesture(outcome, hopMs / 1000);
      }
    }
    Map<String, Float> values = new LinkedHashMap<>();
    for (AxisOutput output : outputs) {
      if (!Float.isNaN(output.value())) {
        values.put(output.name(), output.value());
      }
    }
    return new Axes(values, positions);
  }

  /** A model's history still holds the last contraction, so a relaxed arm stops a speed itself. */
  private void followModel(ScoredWindow window, double seconds) {
    List<Float> minLevels = model.card().minEffortLevels();
    for (int i = 0; i < outputs.size(); i++) {
      AxisOutput output = outputs.get(i);
      if (output.isSpeed()
          && !minLevels.isEmpty()
          && window.level() < control.minEffort() * minLevels.get(i)) {
        output.relax(seconds);
      } else {
        output.follow(window.outputs()[i], seconds);
      }
    }
  }

  private void followGesture(Outcome outcome, double seconds) {
    int gesture = outcome.gestureIndex();
    held = gesture;
    for (int i = 0; i < outputs.size(); i++) {
      AxisOutput output = outputs.get(i);
      int direction = gesture < 0 ? 0 : directions[i][gesture];
      if (!output.isSpeed() && trustedMs < SETTLING_MS) {
        output.hold();
      } else if (direction == 0) {
        output.relax(seconds);
      } else {
        output.follow((double) direction * outcome.decision().intensity(), seconds);
      }
    }
  }

  /** Holds still, as after a gap in the signal. */
  void interrupt() {
    held = -1;
    trustedMs = 0;
    outputs.forEach(AxisOutput::hold);
  }
}
