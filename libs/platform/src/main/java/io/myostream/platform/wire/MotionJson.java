package io.myostream.platform.wire;

import io.myostream.schemas.GestureState;
import io.myostream.schemas.Motion;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The fields of the Motion record, for JSON. Its axes are in the order of their names. */
public record MotionJson(
    String deviceId,
    String sessionId,
    long endSample,
    String modelId,
    GestureState state,
    Map<String, Float> axes,
    List<String> positions,
    long capturedAtMicros,
    long receivedAtMicros,
    long decidedAtMicros,
    long delayMicros) {
  /** The same values. */
  public static MotionJson of(Motion m) {
    return new MotionJson(
        m.getDeviceId(),
        m.getSessionId(),
        m.getEndSample(),
        m.getModelId(),
        m.getState(),
        new TreeMap<>(m.getAxes()),
        List.copyOf(m.getPositions()),
        m.getCapturedAtMicros(),
        m.getReceivedAtMicros(),
        m.getDecidedAtMicros(),
        m.getDelayMicros());
  }
}
