package io.myostream.classifier.control;

import io.myostream.classifier.Decision;
import io.myostream.classifier.ModelCard;
import java.util.List;
import java.util.stream.IntStream;

/** Decides for one device, window by window. The same code runs live and in an evaluation. */
public final class Decider {
  /** The intensity under a model that does not know what full effort is. */
  private static final float FIXED_INTENSITY = 0.5f;

  private final Control control;
  private final List<String> gestures;
  private final double hopMs;
  private final int rest;
  private final Smoother smoother;
  private final double levelWeight;
  private List<Float> fullEffort;
  private double level;

  /** Starts at rest. */
  public Decider(ModelCard card, Control control) {
    this.control = control;
    gestures = card.gestures();
    hopMs = card.recipe().hopMs();
    fullEffort = card.fullEffortLevels();
    rest =
        IntStream.range(0, gestures.size())
            .filter(g -> Decision.isRest(gestures.get(g)))
            .findFirst()
            .orElse(Smoother.UNSURE);
    smoother =
        switch (control.smoothing()) {
          case EVIDENCE -> new Evidence(control, gestures.size(), rest, hopMs);
          case VOTE -> new MajorityVote(control.votes(), control.minConfidence());
          case NONE -> new MajorityVote(1, control.minConfidence());
        };
    levelWeight = Control.weight(hopMs, control.intensityMs());
  }

  /** The decider for another model. It is this one if that fits, so that a swap drops no grip. */
  public Decider switchTo(ModelCard card, Control wanted) {
    if (!wanted.equals(control)
        || !card.gestures().equals(gestures)
        || card.recipe().hopMs() != hopMs) {
      return new Decider(card, wanted);
    }
    fullEffort = card.fullEffortLevels();
    return this;
  }

  /** Decides on the next window. After one that cannot be trusted, a movement must start anew. */
  public Decision decide(float[] probabilities, float windowLevel, boolean faulty, double ageMs) {
    if (ageMs > control.maxAgeMs()) {
      reset();
      return Decision.rest(Decision.State.STALE);
    }
    if (faulty
        || !(windowLevel > 0)
        || !Float.isFinite(windowLevel)
        || !areProbabilities(probabilities)) {
      reset();
      return Decision.rest(Decision.State.BAD_SIGNAL);
    }
    level += levelWeight * (windowLevel - level);
    int chosen = smoother.next(probabilities);
    if (chosen == Smoother.UNSURE) {
      return Decision.rest(Decision.State.UNCERTAIN);
    }
    if (chosen == rest) {
      return Decision.rest(Decision.State.OK);
    }
    float full = fullEffort.get(chosen);
    double effort = full > 0 ? level / full : FIXED_INTENSITY;
    return new Decision(
        Decision.State.OK,
        gestures.get(chosen),
        (float) Math.min(1, control.intensityGain() * effort));
  }

  private static boolean areProbabilities(float[] values) {
    for (float value : values) {
      if (!(value >= 0 && value <= 1.001f)) {
        return false;
      }
    }
    return true;
  }

  /** The place of a decision's gesture in the model's list; -1 unless its state is OK. */
  public int indexOf(Decision decision) {
    if (decision.state() != Decision.State.OK) {
      return -1;
    }
    return Decision.isRest(decision.gesture()) ? rest : gestures.indexOf(decision.gesture());
  }

  /** Goes back to rest, as after a gap in the signal. */
  public void reset() {
    smoother.reset();
    level = 0;
  }
}
