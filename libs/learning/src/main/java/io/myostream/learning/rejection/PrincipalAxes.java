package io.myostream.learning.rejection;

import io.myostream.classifier.rejection.Subspace;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * Principal component analysis of standardised summaries, by subspace iteration from random axes
 * (Halko et al., "Finding Structure with Randomness"). Only the span of the axes matters here.
 */
final class PrincipalAxes {
  private static final int ITERATIONS = 4;

  /** Spread below this share of a value's size is rounding, not signal. */
  private static final double ROUNDING = 1e-6;

  private PrincipalAxes() {}

  static Subspace of(List<float[]> summaries, Random random) {
    int size = summaries.get(0).length;
    float[] offset = new float[size];
    float[] factor = new float[size];
    float[][] rows = new float[summaries.size()][size];
    for (int i = 0; i < size; i++) {
      double mean = 0;
      double variance = 0;
      for (float[] summary : summaries) {
        mean += (double) summary[i] / rows.length;
      }
      for (float[] summary : summaries) {
        variance += (summary[i] - mean) * (summary[i] - mean) / rows.length;
      }
      double deviation = Math.sqrt(variance);
      offset[i] = (float) mean;
      factor[i] =
          deviation > Math.max(ROUNDING * Math.abs(mean), Float.MIN_NORMAL)
              ? (float) (1 / deviation)
              : 0;
      for (int r = 0; r < rows.length; r++) {
        rows[r][i] = (summaries.get(r)[i] - offset[i]) * factor[i];
      }
    }
    double[][] axes = new double[Math.min(size, Subspace.MAX_AXES)][size];
    for (double[] axis : axes) {
      Arrays.setAll(axis, i -> random.nextGaussian());
    }
    float[][] scatter = scatter(rows);
    for (int iteration = 0; iteration < ITERATIONS; iteration++) {
      Arrays.setAll(axes, k -> times(scatter, axes[k]));
      orthonormalise(axes);
    }
    return Subspace.of(offset, factor, axes);
  }

  /** The sum of the rows' outer products. A ridge keeps the axes apart where the rank is low. */
  private static float[][] scatter(float[][] rows) {
    int size = rows[0].length;
    float[][] sums = new float[size][size];
    for (int i = 0; i < size; i++) {
      float[] sum = sums[i];
      for (float[] row : rows) {
        float weight = row[i];
        for (int j = 0; j <= i; j++) {
          sum[j] += weight * row[j];
        }
      }
      sum[i] += 1;
      for (int j = 0; j < i; j++) {
        sums[j][i] = sum[j];
      }
    }
    return sums;
  }

  private static double[] times(float[][] matrix, double[] vector) {
    double[] product = new double[vector.length];
    for (int i = 0; i < vector.length; i++) {
      for (int j = 0; j < vector.length; j++) {
        product[j] += vector[i] * matrix[i][j];
      }
    }
    return product;
  }

  /** By the modified Gram-Schmidt process. */
  private static void orthonormalise(double[][] axes) {
    for (int k = 0; k < axes.length; k++) {
      double[] axis = axes[k];
      for (int earlier = 0; earlier < k; earlier++) {
        double[] other = axes[earlier];
        double overlap = dot(axis, other);
        Arrays.setAll(axis, i -> axis[i] - overlap * other[i]);
      }
      double length = Math.sqrt(dot(axis, axis));
      Arrays.setAll(axis, i -> axis[i] / length);
    }
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }
}
