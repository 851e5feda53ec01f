package io.myostream.signal.feature;

/**
 * The logarithm of a small symmetric matrix X whose eigenvalues are in (0, 1/2], by squaring alone,
 * which vectors do several times as fast as an eigendecomposition.
 *
 * <p>Frullani's integral for the logarithm, summed at points that double, gives log X = -Σ w(k) (I
 * - X)^(2^k) with w = log 2. The first weights and a constant are fitted by least squares to make
 * up for the points before them. That leaves an error below 2e-6.
 */
final class MatrixLogarithm {
  private static final float[] WEIGHTS = {
    0.96514815f, 0.64033145f, 0.7017184f, 0.6920084f, 0.6932512f, 0.6931472f
  };
  private static final double CONSTANT = -0.00392057;

  /** Once the terms' traces are this small, the next is below the error of the sum. */
  private static final float NEGLIGIBLE = 1e-3f;

  /** Enough for an eigenvalue of 1e-6. */
  private static final int MAX_TERMS = 24;

  /** The caller fills it before each call, which overwrites it. */
  final Sheet matrix;

  private final Kernels kernels;
  private final Sheet square;
  private final Sheet sum;

  MatrixLogarithm(int size, Kernels kernels) {
    this.kernels = kernels;
    matrix = new Sheet(size, size);
    square = new Sheet(size, size);
    sum = new Sheet(size, size);
  }

  /** Writes the upper triangle of the logarithm of {@code scale} times the matrix, row by row. */
  void write(double scale, float[] out, int at) {
    int n = matrix.columns;
    double diagonal = Math.log(scale) + CONSTANT;
    sum.clear();
    // The matrix holds I minus the term, which keeps the digits of small eigenvalues.
    for (int k = 0; k < MAX_TERMS; k++) {
      float weight = WEIGHTS[Math.min(k, WEIGHTS.length - 1)];
      kernels.mix(sum, 0, 1, matrix, 0, weight, n);
      diagonal -= weight;
      if (termTrace() < NEGLIGIBLE) {
        break;
      }
      kernels.products(matrix, 0, 0, n, square);
      kernels.mix(matrix, 0, 2, square, 0, -1, n);
    }
    int cell = at;
    for (int i = 0; i < n; i++) {
      System.arraycopy(sum.values, i * sum.stride + i, out, cell, n - i);
      out[cell] = (float) (out[cell] + diagonal);
      cell += n - i;
    }
  }

  private float termTrace() {
    float trace = 0;
    for (int i = 0; i < matrix.columns; i++) {
      trace += 1 - matrix.get(i, i);
    }
    return trace;
  }
}
