package io.myostream.signal.recipe;

import io.myostream.signal.Signal;
import io.myostream.signal.Window;
import java.util.Random;

/**
 * How a recipe's tensors change with the size of the signal. Immutable.
 *
 * <p>A value may grow with a power of the gain, as an amplitude does, or by a multiple of its
 * logarithm, as a log power does. Which it does is measured on noise, so a new feature needs no
 * entry here. A value that does neither, such as a count of crossings, is taken to stay the same.
 */
public final class Gain {
  private static final double TOLERANCE = 1e-3;

  private final float[] powers;
  private final float[] slopes;

  /** Measures the tensors of a recipe. */
  public Gain(Recipe recipe) {
    Extractor extractor = recipe.extractor();
    float[] once = tensor(recipe, extractor, 1);
    float[] twice = tensor(recipe, extractor, 2);
    float[] fourTimes = tensor(recipe, extractor, 4);
    powers = new float[once.length];
    slopes = new float[once.length];
    for (int i = 0; i < once.length; i++) {
      double ratio = (double) twice[i] / once[i];
      double rise = (double) twice[i] - once[i];
      if (ratio > 1.2 && Math.abs(fourTimes[i] / (ratio * twice[i]) - 1) < TOLERANCE) {
        powers[i] = (float) (Math.rint(2 * Math.log(ratio) / Math.log(2)) / 2);
      } else if (rise > 0.1 && Math.abs((fourTimes[i] - twice[i]) / rise - 1) < TOLERANCE) {
        slopes[i] = (float) (Math.rint(100 * rise / Math.log(2)) / 100);
      }
    }
  }

  private static float[] tensor(Recipe recipe, Extractor extractor, float gain) {
    int reach = recipe.representation().reach();
    int length = recipe.segmentation().length();
    Random random = new Random(0);
    float[][] noise = new float[recipe.channels()][reach + length];
    for (float[] channel : noise) {
      for (int t = 0; t < channel.length; t++) {
        channel[t] = gain * (float) random.nextGaussian();
      }
    }
    float[] tensor = new float[recipe.tensorSize()];
    extractor.extract(new Window(new Signal(noise), reach, length), tensor, 0);
    return tensor;
  }

  /** Whether the value at this place grows with a power of the gain. */
  public boolean isAmplitude(int index) {
    return powers[index] != 0;
  }

  /**
   * Changes a tensor to what it would be for a signal that is {@code exp(logGain)} times larger.
   */
  public void apply(float[] tensor, double logGain) {
    float power = 0;
    float factor = 1;
    for (int i = 0; i < tensor.length; i++) {
      if (powers[i] != power) {
        power = powers[i];
        factor = (float) StrictMath.exp(power * logGain);
      }
      tensor[i] = factor * tensor[i] + slopes[i] * (float) logGain;
    }
  }
}
