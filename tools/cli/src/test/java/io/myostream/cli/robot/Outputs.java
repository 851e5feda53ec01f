package io.myostream.cli.robot;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.myostream.cli.terminal.Output;
import java.util.List;
import java.util.Map;

/** Messages of the server's feed. A window's number is also its time, in milliseconds. */
final class Outputs {
  static final long START_MICROS = 1_700_000_000_000_000L;

  private Outputs() {}

  private static ObjectNode of(String type, long window) {
    long signalAt = START_MICROS + 1000 * window;
    return Output.object()
        .put("type", type)
        .put("deviceId", "arm")
        .put("sessionId", "s")
        .put("endSample", window)
        .put("receivedAtMicros", signalAt)
        .put("decidedAtMicros", signalAt)
        .put("expiresAtMicros", signalAt + 500_000);
  }

  static ObjectNode fist(long window) {
    return of("gesture", window)
        .put("gesture", "fist")
        .put("gestureIndex", 2)
        .put("intensity", 0.5)
        .put("state", "OK");
  }

  static ObjectNode rest(long window) {
    return fist(window).put("gesture", "rest").put("gestureIndex", 0).put("intensity", 0);
  }

  static ObjectNode snap(long window) {
    return of("event", window).put("gesture", "snap").put("intensity", 0.75);
  }

  /** The wrist is a speed, and the hand a position. */
  static ObjectNode motion(long window, double wrist, double hand) {
    return motion(window, Map.of("wrist", wrist, "hand", hand), "hand");
  }

  static ObjectNode motion(long window, Map<String, Double> axes, String... positions) {
    ObjectNode motion = of("motion", window).put("state", "OK");
    axes.forEach(motion.putObject("axes")::put);
    List.of(positions).forEach(motion.putArray("positions")::add);
    return motion;
  }
}
