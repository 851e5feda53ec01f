package io.myostream.classifier.fit;

import io.myostream.classifier.ChainModel;
import io.myostream.signal.ring.Turn;
import java.util.Collections;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Fits one model to one session, with no labels. The model itself never changes, and while nothing
 * has moved, its outputs pass through untouched. docs/self-fitting.md has the method.
 *
 * <p>For each window, call {@link #see}, then {@link #apply}, and once the window has been decided,
 * {@link #learn}. For a bad one, call {@link #skip}. Not safe for several threads.
 */
public final class SelfFitter {
  /**
   * A window as it would be with the band as in training.
   *
   * @param tensor not a copy
   * @param outputs not a copy
   */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  public record Fitted(float[] tensor, float[] outputs) {}

  private final ChainModel model;
  private final FitBasis basis;
  private final @Nullable LinearHead head;
  private final float temperature;
  private final float maxLevel;
  private final Placements placements;
  private final BandTracker tracker;

  /** The present window's point; null if it is not to be learned from. */
  private float @Nullable [] point;

  private SelfFitter(ChainModel model, FitBasis basis, boolean ring) {
    this.model = model;
    this.basis = basis;
    head = model.part(LinearHead.PART).orElse(null);
    temperature = model.card().scores().getOrDefault("temperature", 1.0).floatValue();
    float strongest = Collections.max(model.card().fullEffortLevels());
    maxLevel = strongest > 0 && !basis.pooled() ? SessionFit.MAX_GAIN * strongest : Float.MAX_VALUE;
    // Only a discriminant can do without the values that cannot be moved.
    boolean turns = ring && (head != null || basis.restoresAll());
    placements = basis.placements(turns);
    tracker = new BandTracker(basis, turns, model.card().recipe().hopMs());
  }

  /**
   * A fitter that has seen nothing yet; empty if the model's file has no {@link FitBasis}.
   *
   * @param ring whether to look for a turn and a mirror
   */
  public static Optional<SelfFitter> of(ChainModel model, boolean ring) {
    return model.part(FitBasis.PART).map(basis -> new SelfFitter(model, basis, ring));
  }

  /**
   * Takes the next window, which is sound and fresh. One that is stronger than any gain could
   * explain is no evidence of where the band sits, and is skipped.
   */
  public void see(float[] tensor, float level) {
    float[] next = basis.point(tensor);
    if (level <= maxLevel && Float.isFinite(Vectors.dot(next, next))) {
      point = next;
      tracker.see(next);
    } else {
      skip();
    }
  }

  /** Takes the place of a window that is bad, stale or missing. */
  public void skip() {
    point = null;
    tracker.interrupt();
  }

  /** The present window under the fit, given the model's own outputs for it. */
  public Fitted apply(float[] tensor, float[] outputs) {
    SessionFit fit = tracker.fit();
    Turn turn = placements.turn(tracker.guess());
    float[] restored = basis.restore(tensor, turn, fit.logGain());
    boolean asTrained = turn.isNone() && fit.logGain() == 0;
    if (head == null) {
      return new Fitted(restored, asTrained ? outputs : model.run(restored));
    }
    boolean corrects =
        fit.means().moved() && !placements.areDistant(tracker.guess(), fit.placement());
    if (asTrained && !corrects) {
      return new Fitted(tensor, outputs);
    }
    float[] plain = tracker.withoutGain(point == null ? basis.point(tensor) : point);
    if (!turn.isNone() && !basis.restoresAll()) {
      return new Fitted(restored, softmax(byMeansAlone(plain)));
    }
    float[] logits = head.logits(restored);
    if (corrects) {
      fit.means().correct(logits, plain);
    }
    return new Fitted(restored, softmax(logits));
  }

  /** The logits of a discriminant on the points, for a model whose input cannot be turned back. */
  private float[] byMeansAlone(float[] plain) {
    Vectors.add(plain, -1, tracker.fit().means().offset());
    float[] distances = new float[basis.gestures()];
    placements.distancesAt(
        tracker.guess(), placements.project(plain), Vectors.dot(plain, plain), distances);
    return Vectors.scaled(distances, -0.5f);
  }

  private float[] softmax(float[] logits) {
    float top = Float.NEGATIVE_INFINITY;
    for (float logit : logits) {
      top = Math.max(top, logit);
    }
    float sum = 0;
    for (int g = 0; g < logits.length; g++) {
      logits[g] = (float) StrictMath.exp((logits[g] - top) / temperature);
      sum += logits[g];
    }
    return Vectors.scaled(logits, 1 / sum);
  }

  /**
   * Learns from the present window, unless that was skipped.
   *
   * @param tensor as it was heard
   * @param rejected whether the decision took it for no trained gesture
   * @param accepts whether a tensor looks like a trained gesture
   */
  public void learn(float[] tensor, boolean rejected, Predicate<float[]> accepts) {
    if (point != null) {
      tracker.learn(
          point,
          rejected,
          placement ->
              accepts.test(
                  basis.restore(tensor, placements.turn(placement), tracker.fit().logGain())));
    }
  }

  /** Whether the band has moved, and it is not yet known where to. */
  public boolean isSearching() {
    return tracker.state() == FitStatus.State.SEARCHING;
  }

  /** The fit after the last window that it saw. */
  public FitStatus status() {
    Turn turn = placements.turn(tracker.guess());
    return new FitStatus(tracker.state(), turn, turn.degrees(model.card().recipe().channels()));
  }
}
