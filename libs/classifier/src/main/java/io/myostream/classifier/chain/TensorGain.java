package io.myostream.classifier.chain;

import io.myostream.signal.Signal;
import io.myostream.signal.Window;
import io.myostream.signal.recipe.Recipe;
import java.util.Random;

/**
 * Gives the tensor that a window would have had with its samples scaled. Most values of a tensor
 * grow as a power of the gain, as RMS does, or with its log, as a log covariance does. Which it is
 * is found by scaling a window of noise. A value that does neither, such as a count above a
 * threshold, is left as it is.
 */
final class TensorGain {
  /** How nearly a law must foretell the second doubling, as a share of the first one's change. */
  private static final double TOLERANCE = 0.01;

  private final double[] powers;

  /** What each value gains for each unit of the gain's natural log. */
  private final double[] slopes;

  /** For windows whose root mean square is near this level. */
  TensorGain(Recipe recipe, double level) {
    float[] once = ofNoise(recipe, level);
    float[] twice = ofNoise(recipe, 2 * level);
    float[] fourTimes = ofNoise(recipe, 4 * level);
    powers = new double[once.length];
    slopes = new double[once.length];
    for (int i = 0; i < once.length; i++) {
      double change = (double) twice[i] - once[i];
      double ratio = (double) twice[i] / once[i];
      double offPower = ratio > 0 ? Math.abs(ratio * twice[i] - fourTimes[i]) : Double.MAX_VALUE;
      double offLog = Math.abs(twice[i] + change - fourTimes[i]);
      if (offPower < offLog && offPower < TOLERANCE * Math.abs(change)) {
        powers[i] = Math.log(ratio) / Math.log(2);
      } else if (offLog < TOLERANCE * Math.abs(change)) {
        slopes[i] = change / Math.log(2);
      }
    }
  }

  private static float[] ofNoise(Recipe recipe, double level) {
    Random random = new Random(0);
    int length = recipe.segmentation().length();
    float[][] samples = new float[recipe.channels()][length];
    for (float[] channel : samples) {
      for (int i = 0; i < length; i++) {
        channel[i] = (float) random.nextGaussian(0, level);
      }
    }
    float[] tensor = new float[recipe.tensorSize()];
    recipe.extractor().extract(new Window(new Signal(samples), 0, length), tensor, 0);
    return tensor;
  }

  /** A new tensor, for a gain above 0. */
  float[] apply(float[] tensor, double gain) {
    double log = Math.log(gain);
    float[] scaled = new float[tensor.length];
    for (int i = 0; i < scaled.length; i++) {
      scaled[i] =
          (float)
              (powers[i] == 0
                  ? tensor[i] + slopes[i] * log
                  : tensor[i] * Math.exp(powers[i] * log));
    }
    return scaled;
  }
}
