package io.myostream.classifier.rejection;

import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;

/** A weighted normal distribution of points in a {@link Subspace}. Immutable. */
public final class Gaussian {
  private final float[] mean;
  private final float[] whitening;
  private final float logPeak;

  /**
   * Copies its arrays.
   *
   * @param whitening the lower triangle, row by row, of the inverse of the covariance's Cholesky
   *     factor
   * @param logPeak the logarithm of its weighted density at the mean, less a constant that all
   *     share
   */
  public Gaussian(float[] mean, float[] whitening, float logPeak) {
    this.mean = mean.clone();
    this.whitening = whitening.clone();
    this.logPeak = logPeak;
  }

  /** The squared Mahalanobis distance of a point from the mean. */
  public double distance(float[] point) {
    double squares = 0;
    int cell = 0;
    for (int i = 0; i < mean.length; i++) {
      float sum = 0;
      for (int j = 0; j <= i; j++) {
        sum += whitening[cell++] * (point[j] - mean[j]);
      }
      squares += sum * sum;
    }
    return squares;
  }

  /** The logarithm of its weighted density at a point. */
  public double logDensity(float[] point) {
    return logPeak - distance(point) / 2;
  }

  void write(DataOutputStream out) throws IOException {
    Floats.write(out, mean);
    Floats.write(out, whitening);
    Floats.write(out, logPeak);
  }

  static Gaussian read(ByteBuffer in, int axes) {
    return new Gaussian(
        Floats.read(in, axes), Floats.read(in, axes * (axes + 1) / 2), Floats.read(in, 1)[0]);
  }
}
