package io.myostream.platform.wire;

import io.myostream.schemas.Gesture;
import io.myostream.schemas.GestureState;
import java.util.Map;
import java.util.TreeMap;

/** The fields of the Gesture record, for JSON. */
public record GestureJson(
    String deviceId,
    String sessionId,
    long endSample,
    String modelId,
    String topGesture,
    float confidence,
    Map<String, Float> probabilities,
    String gesture,
    float intensity,
    GestureState state,
    long capturedAtMicros,
    long receivedAtMicros,
    long decidedAtMicros,
    long delayMicros,
    int gestureIndex,
    boolean drift) {

  /** The same values. */
  public static GestureJson of(Gesture g) {
    return new GestureJson(
        g.getDeviceId(),
        g.getSessionId(),
        g.getEndSample(),
        g.getModelId(),
        g.getTopGesture(),
        g.getConfidence(),
        new TreeMap<>(g.getProbabilities()),
        g.getGesture(),
        g.getIntensity(),
        g.getState(),
        g.getCapturedAtMicros(),
        g.getReceivedAtMicros(),
        g.getDecidedAtMicros(),
        g.getDelayMicros(),
        g.getGestureIndex(),
        g.getDrift());
  }
}
