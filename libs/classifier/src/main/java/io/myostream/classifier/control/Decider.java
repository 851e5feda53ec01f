package io.myostream.classifier.control;

import io.myostream.classifier.Classifier;
import io.myostream.classifier.Decision;
import io.myostream.classifier.ModelCard;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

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

  /** Null if the model can name rest itself, or the settings turn the gate off. */
  private final @Nullable EffortGate gate;

  /** The window that the smoother gets for a relaxed arm: rest for certain, as one more gesture. */
  private final float[] relaxed;

  private final RejectionGate rejection;
  private List<Float> fullEffort;
  private double level;
  private int chosen = Smoother.UNSURE;
  private boolean sawEffort;
  private boolean rejected;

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
    gate =
        card.hasRestClass() || control.minEffort() == 0
            ? null
            : new EffortGate(card, control.minEffort());
    relaxed = new float[gestures.size() + 1];
    relaxed[gestures.size()] = 1;
    smoother =
        switch (control.smoothing()) {
          case EVIDENCE ->
              gate == null
                  ? new Evidence(control, gestures.size(), rest, hopMs)
                  : new Evidence(control, relaxed.length, gestures.size(), hopMs);
          case VOTE -> new MajorityVote(control.votes(), control.minConfidence());
          case NONE -> new MajorityVote(1, control.minConfidence());
        };
    rejection = new RejectionGate(control, hopMs);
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
    if (gate != null) {
      gate.switchTo(card);
    }
    return this;
  }

  /** Decides on the next window. After one that cannot be trusted, a movement must start anew. */
  public Decision decide(float[] probabilities, float windowLevel, boolean faulty, double ageMs) {
    return decide(probabilities, windowLevel, faulty, ageMs, null);
  }

  /**
   * The same, resting on a window that is no gesture.
   *
   * @param margins by gesture, how well the window matches it; null to reject nothing
   */
  public Decision decide(
      float[] probabilities,
      float windowLevel,
      boolean faulty,
      double ageMs,
      @Nullable IntToDoubleFunction margins) {
    int top = Classifier.top(probabilities);
    rejected = false;
    sawEffort = gate == null;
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
    if (gate == null) {
      chosen = smoother.next(probabilities);
    } else {
      sawEffort = gate.passes(top, windowLevel, top == chosen);
      chosen = smoother.next(sawEffort ? Arrays.copyOf(probabilities, relaxed.length) : relaxed);
    }
    boolean passes = passes(top, margins);
    // A relaxed arm is not OK here: robots rely on an OK decision being one of the model's
    // gestures.
    if (!passes || chosen == Smoother.UNSURE || chosen == gestures.size()) {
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

  /** Judges the movement that the smoother chose, or else the window's top gesture. */
  private boolean passes(int top, @Nullable IntToDoubleFunction margins) {
    boolean moves = chosen != Smoother.UNSURE && chosen != rest && chosen != gestures.size();
    if (margins == null) {
      rejection.set(moves);
      return true;
    }
    double topMargin = margins.applyAsDouble(top);
    rejected = topMargin < -RejectionGate.HOLD_MARGIN;
    if (!moves && (top == rest || !sawEffort)) {
      rejection.set(false);
      return !rejected;
    }
    boolean open =
        rejection.passes(moves && chosen != top ? margins.applyAsDouble(chosen) : topMargin);
    rejected |= !open;
    return open || (chosen == rest && topMargin >= 0);
  }

  /**
   * Whether the last window failed to match its gesture. The first windows of a movement do so too,
   * and so may one in a grip that outlasts it. Nothing should be learned from such a window.
   */
  public boolean rejected() {
    return rejected;
  }

  /**
   * False if the model has no rest class and the last window showed no effort, so that its
   * probabilities mean nothing.
   */
  public boolean sawEffort() {
    return sawEffort;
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
    rejection.set(false);
    level = 0;
    chosen = Smoother.UNSURE;
    if (gate != null) {
      gate.reset();
    }
  }
}
