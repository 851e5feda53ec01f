package io.myostream.signal.feature;

import io.myostream.signal.Window;
import java.util.Arrays;

/** Rows of floats in one array. Each is padded, so that a vector can hold a column in each lane. */
public final class Sheet {

  /** Kernels may take rows in groups of this many. */
  public static final int GROUP = 4;

  public final int columns;

  /** The distance from one row to the next. */
  public final int stride;

  /** Kernels may read and write the padding, which means nothing. */
  public final float[] values;

  Sheet(int rows, int columns) {
    this.columns = columns;
    stride = (columns + Kernels.LANES - 1) / Kernels.LANES * Kernels.LANES;
    values = new float[(rows + GROUP) * stride];
  }

  float get(int row, int column) {
    return values[row * stride + column];
  }

  void set(int row, int column, float value) {
    values[row * stride + column] = value;
  }

  void clear() {
    Arrays.fill(values, 0);
  }

  /** Takes a window, with a row for each sample. */
  void load(Window window) {
    for (int c = 0; c < columns; c += 2) {
      float[] x = window.signal().channel(c);
      float[] next = window.signal().channel(Math.min(c + 1, columns - 1));
      int at = c;
      for (int i = window.start(); i < window.start() + window.length(); i++) {
        values[at] = x[i];
        values[at + 1] = next[i];
        at += stride;
      }
    }
  }
}
