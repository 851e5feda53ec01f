package io.myostream.signal.feature;

import java.util.Arrays;

/**
 * The logarithm of a small positive definite matrix, by Householder's reduction and QL steps. At
 * these sizes a general library spends most of its time outside the arithmetic.
 */
final class MatrixLogarithm {
  /** Finer than the float that the result becomes. */
  private static final double TOLERANCE = 1e-9;

  private static final int MAX_STEPS = 60;

  /** The caller fills all of it before each call, which overwrites it. */
  final double[][] matrix;

  private final int n;
  private final double[][] vectors;
  private final double[] diagonal;
  private final double[] beside;
  private final double[] work;

  MatrixLogarithm(int size) {
    n = size;
    matrix = new double[n][n];
    vectors = new double[n][n];
    diagonal = new double[n];
    beside = new double[n];
    work = new double[n];
  }

  /** Writes the upper triangle of the logarithm of {@code scale} times the matrix, row by row. */
  void write(double scale, float[] out, int at) {
    reduce();
    gatherReflections();
    for (int first = 0; first < n; first++) {
            int steps = 0;
      while (steps < MAX_STEPS && rotate(first)) {
        steps++;
      }
    }
    for (int k = 0; k < n; k++) {
      diagonal[k] = Math.log(scale * diagonal[k]);
      for (int i = 0; i < n; i++) {
        matrix[i][k] = vectors[k][i];
      }
      
    }
    int cell = at;
    for (int i = 0; i < n; i++) {
      double[] row = matrix[i];
      for (int k = 0; k < n; k++) {
        work[k] = diagonal[k] * row[k];
      }
      for (int j = i; j < n; j++) {
        out[cell++] = (float) dot(work, matrix[j], 0);
      }
    }
  }

  /** Makes it tridiagonal. Each reflection, scaled to the length √2, is left in its row. */
  private void reduce() {
    for (int k = 0; k < n - 1; k++) {
      double[] v = matrix[k];
      diagonal[k] = v[k];
      double norm = Math.copySign(Math.sqrt(dot(v, v, k + 1)), v[k + 1]);
      beside[k] = -norm;
      v[k + 1] += norm;
      double factor = norm * v[k + 1] < Double.MIN_NORMAL ? 0 : 1 / Math.sqrt(norm * v[k + 1]);
      for (int i = k + 1; i < n; i++) {
        v[i] *= factor;
      }
      for (int i = k + 1; i < n; i++) {
        work[i] = dot(matrix[i], v, k + 1);
      }
      double half = dot(work, v, k + 1) / 2;
      for (int i = k + 1; i < n; i++) {
        work[i] -= half * v[i];
      }
      for (int i = k + 1; i < n; i++) {
        double[] row = matrix[i];
        double a = v[i];
        double b = work[i];
        for (int j = k + 1; j < n; j++) {
          row[j] -= a * work[j] + b * v[j];
        }
      }
    }
    diagonal[n - 1] = matrix[n - 1][n - 1];
    beside[n - 1] = 0;
  }

  private void gatherReflections() {
    for (int i = 0; i < n; i++) {
      Arrays.fill(vectors[i], 0);
      vectors[i][i] = 1;
    }
    for (int k = n - 2; k >= 0; k--) {
      double[] v = matrix[k];
      for (int i = k + 1; i < n; i++) {
        double[] row = vectors[i];
        double along = dot(row, v, k + 1);
        for (int j = k + 1; j < n; j++) {
          row[j] -= along * v[j];
        }
      }
    }
  }

  /** One QL step with Wilkinson's shift; false if the diagonal holds an eigenvalue here already. */
  private boolean rotate(int first) {
    int last = first;
    while (last < n - 1 && Math.abs(beside[last]) > TOLERANCE * (diagonal[last] + diagonal[last + 1])) {
      last++;
    }
    if (last == first) {
      return false;
    }
    double ratio = (diagonal[first + 1] - diagonal[first]) / (2 * beside[first]);
    double pivot = diagonal[last] - diagonal[first] + beside[first] / (ratio + Math.copySign(Math.sqrt(ratio * ratio + 1), ratio));
    double sin = 1;
    double cos = 1;
    double moved = 0;
    for (int i = last - 1; i >= first; i--) {
      double bulge = sin * beside[i];
      double kept = cos * beside[i];
      double radius = Math.sqrt(bulge * bulge + pivot * pivot);
      beside[i + 1] = radius;
      if (radius == 0) {
        diagonal[i + 1] -= moved;
        beside[last] = 0;
        return true;
      }
      sin = bulge / radius;
      cos = pivot / radius;
      double below = diagonal[i + 1] - moved;
      double mixed = (diagonal[i] - below) * sin + 2 * cos * kept;
      moved = sin * mixed;
      diagonal[i + 1] = below + moved;
      pivot = cos * mixed - kept;
      turn(vectors[i], vectors[i + 1], cos, sin);
    }
    diagonal[first] -= moved;
    beside[first] = pivot;
    beside[last] = 0;
    return true;
  }

  private static void turn(double[] upper, double[] lower, double cos, double sin) {
    for (int j = 0; j < upper.length; j++) {
      double a = upper[j];
      double b = lower[j];
      upper[j] = cos * a - sin * b;
      lower[j] = sin * a + cos * b;
    }
  }

  private static double dot(double[] a, double[] b, int from) {
    double sum = 0;
    for (int i = from; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }
}
