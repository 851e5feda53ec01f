package io.myostream.inference;

import io.myostream.classifier.Decision;
import io.myostream.classifier.chain.Axes;
import io.myostream.classifier.chain.Event;
import io.myostream.classifier.chain.Outcome;
import io.myostream.schemas.EmgWindow;
import io.myostream.schemas.Gesture;
import io.myostream.schemas.GestureEvent;
import io.myostream.schemas.GestureState;
import io.myostream.schemas.Motion;
import io.myostream.schemas.Motions;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Puts what the chain has decided into the records that robots read. */
final class OutputRecords {
  private OutputRecords() {}

  static Gesture gesture(EmgWindow window, Outcome outcome, long nowMicros) {
    Decision decision = outcome.decision();
    return new Gesture(
        window.getDeviceId(),
        window.getSessionId(),
        window.getEndSample(),
        window.getModelId(),
        outcome.topGesture(),
        outcome.confidence(),
        outcome.probabilities(),
        decision.gesture(),
        decision.intensity(),
        GestureState.valueOf(decision.state().name()),
        window.getCapturedAtMicros(),
        window.getReceivedAtMicros(),
        nowMicros,
        window.getDelayMicros(),
        outcome.gestureIndex(),
        outcome.drifting());
  }

  /** It ends one sample after the last window, to have its own identity. */
  static Gesture lost(Gesture before, long nowMicros) {
    return new Gesture(
        before.getDeviceId(),
        before.getSessionId(),
        before.getEndSample() + 1,
        before.getModelId(),
        Decision.REST,
        0f,
        Map.of(),
        Decision.REST,
        0f,
        GestureState.LOST,
        before.getCapturedAtMicros(),
        before.getReceivedAtMicros(),
        nowMicros,
        0L,
        -1,
        before.getDrift());
  }

  static GestureEvent event(EmgWindow window, Event event, long nowMicros) {
    return new GestureEvent(
        window.getDeviceId(),
        window.getSessionId(),
        window.getEndSample(),
        window.getModelId(),
        event.gesture(),
        event.confidence(),
        event.intensity(),
        window.getCapturedAtMicros(),
        window.getReceivedAtMicros(),
        nowMicros,
        window.getDelayMicros());
  }

  /**
   * The motion that goes with a gesture. A speed that the last motion had, and that a new
   * deployment has taken away, is given once more as 0.
   *
   * @return null if there are no axes, and no speed to stop
   */
  static @Nullable Motion motion(Gesture gesture, @Nullable Axes axes, @Nullable Motion last) {
    if (axes == null && last == null) {
      return null;
    }
    Map<String, Float> values = new LinkedHashMap<>(axes == null ? Map.of() : axes.values());
    List<String> positions = axes == null ? List.of() : axes.positions();
    if (last != null) {
      last.getAxes()
          .forEach(
              (name, value) -> {
                if (value != 0
                    && !last.getPositions().contains(name)
                    && !positions.contains(name)) {
                  values.putIfAbsent(name, 0f);
                }
              });
    }
    return axes == null && values.isEmpty() ? null : motion(gesture, values, positions);
  }

  /** The motion that goes with a LOST. */
  static Motion still(Gesture lost, Motion last) {
    return motion(lost, Motions.still(last), last.getPositions());
  }

  private static Motion motion(Gesture gesture, Map<String, Float> axes, List<String> positions) {
    return new Motion(
        gesture.getDeviceId(),
        gesture.getSessionId(),
        gesture.getEndSample(),
        gesture.getModelId(),
        gesture.getState(),
        axes,
        positions,
        gesture.getCapturedAtMicros(),
        gesture.getReceivedAtMicros(),
        gesture.getDecidedAtMicros(),
        gesture.getDelayMicros());
  }
}
