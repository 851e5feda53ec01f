package io.myostream.benchmarks.load;

import io.myostream.benchmarks.Workload;
import io.myostream.schemas.Gesture;
import java.util.HashMap;
import java.util.Map;

/** Tells a pipeline's right gestures from its wrong ones. One thread calls it. */
public interface GestureCheck {
  /** For the relay, whose gestures are copies of one. */
  GestureCheck NONE = gesture -> true;

  /**
   * Below this confidence, self-fitting or a restarted filter may rightly give another top gesture.
   */
  float CLEAR = 0.9f;

  boolean isRight(Gesture gesture);

  /**
   * A gesture is right if it ends after its device's last, and has the top gesture that its window
   * clearly has offline.
   */
  static GestureCheck againstOffline(Workload workload) {
    Map<String, long[]> lastEnds = new HashMap<>();
    return gesture -> {
      long[] lastEnd = lastEnds.computeIfAbsent(gesture.getDeviceId(), id -> new long[1]);
      boolean inOrder = gesture.getEndSample() > lastEnd[0];
      lastEnd[0] = gesture.getEndSample();
      Workload.Expected offline = workload.expected(gesture.getDeviceId(), gesture.getEndSample());
      return inOrder
          && (offline == null
              || offline.confidence() < CLEAR
              || offline.topGesture().equals(gesture.getTopGesture()));
    };
  }
}
