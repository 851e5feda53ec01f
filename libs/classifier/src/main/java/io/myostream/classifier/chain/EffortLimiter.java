package io.myostream.classifier.chain;

import io.myostream.classifier.ChainModel;
import io.myostream.classifier.Classifier;
import io.myostream.classifier.Decision;
import io.myostream.classifier.ModelCard;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a gesture that drives an axis from being lost when the wearer pushes harder than in
 * training. A model has never seen such a window, and would name another gesture or reject it. So
 * the window is classified again, scaled down to the gesture's usual effort. Its level is kept, and
 * so the axis stays at its end.
 */
final class EffortLimiter {
  /** Most training windows lie near this share of their gesture's full effort. */
  private static final double TYPICAL_SHARE = 0.75;

  private static final int MAX_STEPS = 3;

  private @Nullable ChainModel preparedFor;
  private @Nullable TensorGain gain;

  /**
   * The window as it is, or with the tensor and outputs of a gentler one.
   *
   * @param held the index of the gesture that was last decided; -1 for none
   */
  ScoredWindow apply(ChainModel model, ScoredWindow window, int held) {
    if (window.faulty() || !Float.isFinite(window.level())) {
      return window;
    }
    if (exceeds(model.card(), held, window.level())) {
      ScoredWindow gentler = at(model, held, window);
      if (Classifier.top(gentler.outputs()) == held) {
        return gentler;
      }
    }
    // Scaled down, it may turn out to be a gesture whose full effort is lower still.
    ScoredWindow result = window;
    float level = window.level();
    for (int step = 0; step < MAX_STEPS; step++) {
      int top = orStrongest(model.card(), Classifier.top(result.outputs()));
      if (!exceeds(model.card(), top, level)) {
        break;
      }
      result = at(model, top, window);
      level = model.card().fullEffortLevels().get(top);
    }
    return result;
  }

  /** Far beyond its training, a model may even name rest. Then the strongest gesture stands in. */
  private static int orStrongest(ModelCard card, int gesture) {
    List<Float> levels = card.fullEffortLevels();
    return Decision.isRest(card.gestures().get(gesture))
        ? levels.indexOf(Collections.max(levels))
        : gesture;
  }

  private static boolean exceeds(ModelCard card, int gesture, float level) {
    return gesture >= 0
        && gesture < card.gestures().size()
        && !Decision.isRest(card.gestures().get(gesture))
        && card.fullEffortLevels().get(gesture) > 0
        && level > card.fullEffortLevels().get(gesture);
  }

  private ScoredWindow at(ChainModel model, int gesture, ScoredWindow window) {
    double full = model.card().fullEffortLevels().get(gesture);
    if (gain == null || !model.equals(preparedFor)) {
      gain = new TensorGain(model.card().recipe().parse(), full);
      preparedFor = model;
    }
    float[] tensor = gain.apply(window.tensor(), TYPICAL_SHARE * full / window.level());
    return new ScoredWindow(
        window.sessionId(),
        window.endSample(),
        tensor,
        model.run(tensor),
        window.level(),
        false,
        window.ageMs());
  }
}
