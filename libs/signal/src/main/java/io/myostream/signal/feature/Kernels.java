package io.myostream.signal.feature;

/**
 * The innermost loops of the features. Each runs over whole blocks of {@link #LANES} samples, and
 * keeps a float sum per lane. That fixes the order of the additions, so that every implementation
 * gives the same bits.
 */
public interface Kernels {
  /** The samples in a block. */
  int LANES = 8;

  /** With no vector instructions. */
  Kernels SCALAR = new ScalarKernels();

  /** What ZC, SSC and WAMP compare with. */
  record Thresholds(float crossing, float turn, float jump) {}

  /**
   * Writes five rows of lanes: the sums of magnitudes and of steps, and the counts of ZC, SSC and
   * WAMP. It also reads the samples just before and after the range.
   */
  void tally(float[] x, int from, int to, Thresholds thresholds, float[] lanes);

  /** Writes two rows of lanes: the sums of the roots of the positive and the negative samples. */
  void roots(float[] x, int from, int to, float[] lanes);

  /** Writes one row of lanes: the sums of the products. */
  void products(float[] a, int fromA, float[] b, int fromB, int count, float[] lanes);

  /** The vector ones where the JVM has been given the Vector API, and otherwise the scalar ones. */
  static Kernels fastest() {
    return Lanes.FASTEST;
  }
}
