package io.myostream.learning.evaluation;

import io.myostream.classifier.Decision;
import io.myostream.classifier.control.Control;
import io.myostream.classifier.rejection.Rejector;
import io.myostream.learning.data.Background;
import io.myostream.learning.data.Examples;
import io.myostream.learning.data.Fold;
import java.util.HashMap;
import java.util.Map;

/** What a card says about its model's rejector. */
final class RejectionScores {
  private RejectionScores() {}

  /**
   * The minutes of background that it learned from, and for each movement the share of its test
   * windows that pass by default. A low share shows a gesture that is too like the background.
   */
  static Map<String, Double> of(Rejector rejector, Fold fold, Examples test) {
    if (!rejector.knowsBackground()) {
      return Map.of();
    }
    Map<String, Double> scores = new HashMap<>();
    scores.put("backgroundMinutes", 60 * Background.hours(fold.background().training()));
    int[] counts = test.counts();
    float[] tensor = new float[test.recipe().tensorSize()];
    int[] passed = new int[counts.length];
    for (int i = 0; i < test.size(); i++) {
      int gesture = test.get(i).gesture();
      test.copy(i, tensor, 0);
      passed[gesture] +=
          rejector.margins(tensor, Control.DEFAULTS.rejection()).applyAsDouble(gesture) >= 0
              ? 1
              : 0;
    }
    for (int g = 0; g < counts.length; g++) {
      if (counts[g] > 0 && !Decision.isRest(test.gestures().get(g))) {
        scores.put("accepted:" + test.gestures().get(g), (double) passed[g] / counts[g]);
      }
    }
    return scores;
  }
}
