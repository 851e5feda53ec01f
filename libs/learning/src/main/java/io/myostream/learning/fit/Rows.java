package io.myostream.learning.fit;

import java.util.List;

/** Arithmetic on rows of numbers. Every result is a new array. */
final class Rows {
  private Rows() {}

  /** The mean of at least one row. */
  static float[] mean(List<float[]> rows) {
    double[] sums = new double[rows.get(0).length];
    for (float[] row : rows) {
      for (int i = 0; i < sums.length; i++) {
        sums[i] += row[i];
      }
    }
    float[] mean = new float[sums.length];
    for (int i = 0; i < mean.length; i++) {
      mean[i] = (float) (sums[i] / rows.size());
    }
    return mean;
  }

  static float[] minus(float[] row, float[] other) {
    float[] difference = new float[row.length];
    for (int i = 0; i < row.length; i++) {
      difference[i] = row[i] - other[i];
    }
    return difference;
  }

  static float[] times(float[] row, float[][] matrix) {
    float[] product = new float[matrix[0].length];
    for (int i = 0; i < row.length; i++) {
      for (int j = 0; j < product.length; j++) {
        product[j] += row[i] * matrix[i][j];
      }
    }
    return product;
  }

  static double squaredDistance(float[] row, float[] other) {
    double sum = 0;
    for (int i = 0; i < row.length; i++) {
      sum += (double) (row[i] - other[i]) * (row[i] - other[i]);
    }
    return sum;
  }
}
