package io.myostream.learning.rejection;

import io.myostream.classifier.rejection.WindowSummary;
import io.myostream.signal.Signal;
import io.myostream.signal.Window;
import io.myostream.signal.recipe.Extractor;
import io.myostream.signal.recipe.Recipe;
import java.util.Random;

/** Summarises training windows, as they are or as they might be at another time. */
final class Summaries {
  /** The standard deviation of the logarithm of the effort: wearers push harder and more gently. */
  private static final double EFFORT_SPREAD = 0.35;

  /** The same for each channel's gain, which changes with the skin's contact. */
  private static final double GAIN_SPREAD = 0.15;

  private final Recipe recipe;
  private final Extractor extractor;
  private final WindowSummary summary;
  private final float[] tensor;

  Summaries(Recipe recipe) {
    this.recipe = recipe;
    extractor = recipe.extractor();
    summary = new WindowSummary(recipe);
    tensor = new float[recipe.tensorSize()];
  }

  float[] of(Window window) {
    extractor.extract(window, tensor, 0);
    return summary.of(tensor);
  }

  /** With a random effort, and a random gain on each channel. */
  float[] varied(Window window, Random random) {
    int before = Math.min(window.start(), recipe.representation().reach());
    float[][] scaled = new float[recipe.channels()][before + window.length()];
    double effort = EFFORT_SPREAD * random.nextGaussian();
    for (int c = 0; c < scaled.length; c++) {
      float gain = (float) StrictMath.exp(effort + GAIN_SPREAD * random.nextGaussian());
      float[] samples = window.signal().channel(c);
      for (int i = 0; i < scaled[c].length; i++) {
        scaled[c][i] = gain * samples[window.start() - before + i];
      }
    }
    return of(new Window(new Signal(scaled), before, window.length()));
  }
}
