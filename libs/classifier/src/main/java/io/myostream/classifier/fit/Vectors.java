package io.myostream.classifier.fit;

/** The few operations on vectors that self-fitting needs. */
final class Vectors {
  private Vectors() {}

  static float dot(float[] a, float[] b) {
    // Four sums, since each addition to one would wait for the last.
    float first = 0;
    float second = 0;
    float third = 0;
    float fourth = 0;
    int i = 0;
    for (; i + 3 < a.length; i += 4) {
      first += a[i] * b[i];
      second += a[i + 1] * b[i + 1];
      third += a[i + 2] * b[i + 2];
      fourth += a[i + 3] * b[i + 3];
    }
    for (; i < a.length; i++) {
      first += a[i] * b[i];
    }
    return (first + second) + (third + fourth);
  }

  static float squaredDistance(float[] a, float[] b) {
    float sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += (a[i] - b[i]) * (a[i] - b[i]);
    }
    return sum;
  }

  /** Adds a multiple of one vector to another. */
  static void add(float[] sum, float factor, float[] term) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * term[i];
    }
  }

  /** A multiple of a vector, in a new array. */
  static float[] scaled(float[] vector, float factor) {
    float[] scaled = new float[vector.length];
    add(scaled, factor, vector);
    return scaled;
  }

  static float log(float value) {
    return (float) Math.log(value);
  }

  /** Moves a vector by a share of the way to another. */
  static void approach(float[] vector, float share, float[] target) {
    for (int i = 0; i < vector.length; i++) {
      vector[i] += share * (target[i] - vector[i]);
    }
  }

  /** A vector times a matrix, row by row, which the JIT compiler turns into vector instructions. */
  static float[] times(float[] vector, float[][] rows) {
    float[] product = new float[rows[0].length];
    int i = 0;
    for (; i + 1 < rows.length; i += 2) {
      float[] one = rows[i];
      float[] other = rows[i + 1];
      float first = vector[i];
      float second = vector[i + 1];
      for (int j = 0; j < product.length; j++) {
        product[j] += first * one[j] + second * other[j];
      }
    }
    if (i < rows.length) {
      add(product, vector[i], rows[i]);
    }
    return product;
  }

  /** The index of the least value; of equal ones, the first. */
  static int least(float[] values) {
    int least = 0;
    for (int i = 1; i < values.length; i++) {
      if (values[i] < values[least]) {
        least = i;
      }
    }
    return least;
  }
}
