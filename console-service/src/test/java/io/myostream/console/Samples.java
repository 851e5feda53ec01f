package io.myostream.console;

import io.myostream.schemas.DeviceStatus;
import io.myostream.schemas.Gesture;
import io.myostream.schemas.GestureState;
import java.util.List;
import java.util.Map;

/** Records for the tests. */
final class Samples {
  static final long NOW = 1_700_000_000_000_000L;

  private Samples() {}

  static DeviceStatus status(String deviceId, boolean streaming, long lastFrameAtMicros) {
    return new DeviceStatus(
        deviceId,
        "s",
        streaming,
        8,
        1000.0,
        1000.0,
        5000L,
        0L,
        0L,
        "m",
        "",
        lastFrameAtMicros,
        5000L,
        List.of(),
        0);
  }

  /** A decision on signal that was 100 ms old when the broker stored it, at {@link #NOW}. */
  static Gesture gesture(GestureState state) {
    boolean ok = state == GestureState.OK;
    return new Gesture(
        "arm",
        "s",
        200L,
        "m",
        "fist",
        0.9f,
        Map.of("fist", 0.9f),
        ok ? "fist" : "rest",
        ok ? 0.5f : 0f,
        state,
        0L,
        NOW,
        NOW + 5000,
        100_000L,
        ok ? 1 : -1,
        false);
  }
}
