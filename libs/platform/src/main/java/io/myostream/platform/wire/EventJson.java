package io.myostream.platform.wire;

import io.myostream.schemas.GestureEvent;

/** The fields of the GestureEvent record, for JSON. */
public record EventJson(
    String deviceId,
    String sessionId,
    long endSample,
    String modelId,
    String gesture,
    float confidence,
    float intensity,
    long capturedAtMicros,
    long receivedAtMicros,
    long decidedAtMicros,
    long delayMicros) {
  /** The same values. */
  public static EventJson of(GestureEvent e) {
    return new EventJson(
        e.getDeviceId(),
        e.getSessionId(),
        e.getEndSample(),
        e.getModelId(),
        e.getGesture(),
        e.getConfidence(),
        e.getIntensity(),
        e.getCapturedAtMicros(),
        e.getReceivedAtMicros(),
        e.getDecidedAtMicros(),
        e.getDelayMicros());
  }
}
