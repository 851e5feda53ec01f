package io.myostream.learning.events;

import io.myostream.signal.Signal;
import io.myostream.signal.Window;
import io.myostream.signal.recipe.Envelopes;
import io.myostream.signal.recipe.Extractor;

/**
 * A stretch of filtered signal as the steps of {@link Envelopes}. The steps overlap, so that a
 * window can be put together from them at any time and any pace. Times are in seconds from its
 * start.
 */
final class Clip {
  private final float[] steps;
  private final int width;
  private final int count;
  private final double stepSeconds;
  private final double hopSeconds;

  /** Needs at least one step's samples. A step starts so many times within each other one. */
  Clip(Signal signal, double rateHz, int stepSamples, int overlap) {
    int hop = Math.max(1, stepSamples / overlap);
    width = Envelopes.ROWS * signal.channels();
    count = (signal.length() - stepSamples) / hop + 1;
    stepSeconds = stepSamples / rateHz;
    hopSeconds = hop / rateHz;
    steps = new float[count * width];
    Extractor extractor = new Envelopes(1).extractor(signal.channels(), stepSamples, rateHz);
    for (int i = 0; i < count; i++) {
      extractor.extract(new Window(signal, i * hop, stepSamples), steps, i * width);
    }
  }

  double seconds() {
    return stepSeconds + (count - 1) * hopSeconds;
  }

  /** Copies the step whose middle is nearest to this time into a tensor. */
  void copy(double seconds, float[] tensor, int step) {
    long nearest = Math.round((seconds - stepSeconds / 2) / hopSeconds);
    int index = (int) Math.max(0, Math.min(count - 1, nearest));
    System.arraycopy(steps, index * width, tensor, step * width, width);
  }
}
