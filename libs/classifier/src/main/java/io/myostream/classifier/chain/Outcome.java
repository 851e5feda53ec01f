package io.myostream.classifier.chain;

import io.myostream.classifier.Decision;
import java.util.Map;

/**
 * What came of one window. A robot acts on the decision alone.
 *
 * @param gestureIndex the place of the decision's gesture in the model's list; -1 unless it is OK
 * @param probabilities in the model's order; one that was not finite is 0
 * @param drifting whether the model's confidence has been low for long
 */
public record Outcome(
    Decision decision,
    int gestureIndex,
    String topGesture,
    Map<String, Float> probabilities,
    boolean drifting) {
  /** The probability of the top gesture. */
  public float confidence() {
    return probabilities.getOrDefault(topGesture, 0f);
  }
}
