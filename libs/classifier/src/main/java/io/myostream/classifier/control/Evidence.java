package io.myostream.classifier.control;

import io.myostream.classifier.Classifier;
import java.util.Arrays;

/**
 * Averages the probabilities, and starts a movement on more evidence than it needs to go on. So one
 * odd window neither moves a hand nor opens it.
 */
final class Evidence implements Smoother {
  private final Control control;
  private final int rest;
  private final double weight;

  /** Of each movement. What is left of 1 belongs to rest, also for a model that lacks it. */
  private final double[] belief;

  private int held = UNSURE;

  Evidence(Control control, int gestures, int rest, double hopMs) {
    this.control = control;
    this.rest = rest;
    weight = Control.weight(hopMs, control.smoothingMs());
    belief = new double[gestures];
  }

  @Override
  public int next(float[] probabilities) {
    double resting = 1;
    int leader = 0;
    for (int g = 0; g < belief.length; g++) {
      belief[g] += g == rest ? 0 : weight * (probabilities[g] - belief[g]);
      resting -= belief[g];
      leader = belief[g] > belief[leader] ? g : leader;
    }
    int top = Classifier.top(probabilities);
    double needed =
        held == UNSURE
            ? control.minConfidence()
            : Math.max(control.minConfidence(), control.switchConfidence());
    if (leader != rest
        && leader == top
        && belief[leader] >= needed
        && resting <= control.maxRest()) {
      held = leader;
    } else if (held != UNSURE
        && (belief[held] < control.holdConfidence() || resting > control.releaseRest())) {
      held = UNSURE;
    }
    return held == UNSURE && top == rest && resting > control.releaseRest() ? rest : held;
  }

  @Override
  public void reset() {
    Arrays.fill(belief, 0);
    held = UNSURE;
  }
}
