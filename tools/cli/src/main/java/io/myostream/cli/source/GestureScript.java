package io.myostream.cli.source;

import io.myostream.recordings.simulator.SimulatedArm;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** What an emulator's simulated arm does: gestures in turn, unless it is prompted. */
final class GestureScript implements Supplier<String> {
  private static final String REST = SimulatedArm.GESTURES.get(0);
  private static final double GESTURE_SECONDS = 2;

  private final List<String> turns;
  private volatile String gesture;

  /** These gestures or, with none, all that the arm can hold, with rest between. */
  GestureScript(List<String> gestures) {
    gestures.forEach(SimulatedArm::requireKnown);
    turns =
        gestures.isEmpty()
            ? SimulatedArm.GESTURES.stream().skip(1).flatMap(one -> Stream.of(REST, one)).toList()
            : gestures;
    gesture = turns.get(0);
  }

  /** Goes to this far into the signal, and says whether the gesture has changed. */
  boolean advance(double seconds, Optional<String> prompt) {
    String before = gesture;
    gesture =
        prompt
            .map(GestureScript::ifKnown)
            .orElse(turns.get((int) (seconds / GESTURE_SECONDS) % turns.size()));
    return !gesture.equals(before);
  }

  private static String ifKnown(String prompted) {
    try {
      SimulatedArm.requireKnown(prompted);
      return prompted;
    } catch (IllegalArgumentException unknown) {
      return REST;
    }
  }

  @Override
  public String get() {
    return gesture;
  }
}
