package io.myostream.classifier.control;

import io.myostream.classifier.Decision;
import io.myostream.classifier.ModelCard;
import java.util.Arrays;
import java.util.List;

/**
 * Turns the probabilities of consecutive windows into one detection for each brief gesture.
 *
 * <p>A gesture is detected when its mean probability over the latest windows reaches the threshold.
 * It stays in view for many windows more. So the next detection needs the refractory time to have
 * passed, and a window since then or within it that shows no gesture. A new or reset detector needs
 * such a window too, since the gesture in view may have been reported already.
 */
public final class EventDetector {
  private static final double AVERAGE_MS = 200;
  private static final double NONE_PROBABILITY = 0.5;

  private final List<String> gestures;
  private final double hopMs;
  private final double[] thresholds;
  private final double refractoryMs;
  private final float[][] latest;
  private int next;
  private boolean armed;
  private double waitMs;
  private float confidence;

  /** A detector that has seen nothing. */
  public EventDetector(ModelCard card, Control control) {
    gestures = card.gestures();
    hopMs = card.recipe().hopMs();
    EventSettings settings = control.events();
    refractoryMs = settings.refractoryMs();
    thresholds =
        gestures.stream()
            .mapToDouble(
                name ->
                    name.equals(control.gate().wakeGesture())
                        ? settings.wakeConfidence()
                        : settings.confidence())
            .toArray();
    latest = new float[(int) Math.max(1, Math.round(AVERAGE_MS / hopMs))][gestures.size()];
  }

  /** A detector for another model or other settings, which waits out this one's refractory time. */
  public EventDetector switchTo(ModelCard card, Control control) {
    EventDetector other = new EventDetector(card, control);
    other.waitMs = waitMs;
    return other;
  }

  /** Takes the next window's probabilities, and returns the index of a detected gesture, or -1. */
  public int detect(float[] probabilities) {
    waitMs -= hopMs;
    int best = -1;
    double any = 0;
    System.arraycopy(probabilities, 0, latest[next], 0, gestures.size());
    next = (next + 1) % latest.length;
    for (int g = 0; g < gestures.size(); g++) {
      if (!Decision.isRest(gestures.get(g))) {
        any += probabilities[g];
        best = best < 0 || mean(g) > mean(best) ? g : best;
      }
    }
    if (best >= 0 && mean(best) >= thresholds[best]) {
      boolean counts = armed && waitMs <= 0;
      // One that began within the refractory time is dropped, rather than reported late.
      armed = false;
      if (counts) {
        confidence = (float) Math.min(1, mean(best));
        waitMs = refractoryMs;
        return best;
      }
    } else if (any < 1 - NONE_PROBABILITY) {
      armed = true;
    }
    return -1;
  }

  private double mean(int gesture) {
    double sum = 0;
    for (float[] window : latest) {
      sum += window[gesture];
    }
    return sum / latest.length;
  }

  /** The mean probability of the last detection. */
  public float confidence() {
    return confidence;
  }

  /** Forgets the evidence, as after a gap or a window that cannot be trusted. */
  public void reset() {
    waitMs -= hopMs;
    armed = false;
    Arrays.stream(latest).forEach(window -> Arrays.fill(window, 0));
  }
}
