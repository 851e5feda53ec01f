package io.myostream.signal.feature;

/**
 * The innermost loops of the features. Those on one channel run over whole blocks of {@link #LANES}
 * samples, and keep a float sum per lane. Those on a {@link Sheet} sum each column from the top.
 * That fixes the order of the additions, so that every implementation gives the same bits.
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

  /**
   * Fills a square with the sums of {@code x[a + k stride + i] x[b + k stride + j]}, for {@code k}
   * below {@code rows}.
   */
  void products(Sheet x, int a, int b, int rows, Sheet square);

  /**
   * Scales rows of {@code to} by {@code keep}, and adds those of {@code from} by {@code weight}.
   */
  void mix(Sheet to, int toRow, float keep, Sheet from, int fromRow, float weight, int rows);

  /** Copies row {@code r} of {@code from}, times {@code weights[r]}, to row {@code places[r]}. */
  void scatter(Sheet from, float[] weights, int[] places, Sheet to);

  /**
   * For each pair of rows in turn, changes the complex numbers a and b into a + wb and a - wb.
   * Their imaginary parts are in the next rows, and {@code turns} holds both parts of each w.
   */
  void butterflies(Sheet x, int[] pairs, float[] turns);

  /** Writes the sums of each column's squares to a row of {@code out}. */
  void squares(Sheet x, int fromRow, int rows, Sheet out, int outRow);

  /**
   * Divides each column by the root of the value in row 0 of {@code out}, and writes the sums of
   * the magnitudes, cubes and fourth powers of that to rows 1 to 3.
   */
  void moments(Sheet x, int rows, Sheet out);

  /** The vector ones where the JVM has been given the Vector API, and otherwise the scalar ones. */
  static Kernels fastest() {
    return Lanes.FASTEST;
  }
}
