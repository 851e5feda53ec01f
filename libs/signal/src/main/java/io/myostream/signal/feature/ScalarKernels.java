package io.myostream.signal.feature;

/** The kernels in plain Java. */
final class ScalarKernels implements Kernels {
  @Override
  public void tally(float[] x, int from, int to, Thresholds thresholds, float[] lanes) {
    for (int lane = 0; lane < LANES; lane++) {
      float magnitude = 0;
      float length = 0;
      int crossings = 0;
      int turns = 0;
      int jumps = 0;
      for (int i = from + lane; i < to; i += LANES) {
        float step = x[i] - x[i - 1];
        float size = Math.abs(step);
        magnitude += Math.abs(x[i]);
        length += size;
        crossings += (x[i] * x[i - 1] < 0 ? 1 : 0) & (size >= thresholds.crossing() ? 1 : 0);
        turns += step * (x[i] - x[i + 1]) >= thresholds.turn() ? 1 : 0;
        jumps += size > thresholds.jump() ? 1 : 0;
      }
      lanes[lane] = magnitude;
      lanes[LANES + lane] = length;
      lanes[2 * LANES + lane] = (float) crossings;
      lanes[3 * LANES + lane] = (float) turns;
      lanes[4 * LANES + lane] = (float) jumps;
    }
  }

  @Override
  public void roots(float[] x, int from, int to, float[] lanes) {
    for (int lane = 0; lane < LANES; lane++) {
      float positive = 0;
      float negative = 0;
      for (int i = from + lane; i < to; i += LANES) {
        float root = (float) Math.sqrt(Math.abs(x[i]));
        // The root where the sign bit is set, and else 0, with no branch to guess wrong.
        float below =
            Float.intBitsToFloat(
                Float.floatToRawIntBits(root) & (Float.floatToRawIntBits(x[i]) >> 31));
        positive += root - below;
        negative += below;
      }
      lanes[lane] = positive;
      lanes[LANES + lane] = negative;
    }
  }

  @Override
  public void products(Sheet x, int a, int b, int rows, Sheet square) {
    int n = square.columns;
    for (int i = 0; i < n; i += 2) {
      for (int j = a == b ? i : 0; j < n; j += 4) {
        tile(x, a + i, b + j, rows, square, i, j);
      }
    }
    for (int i = 2; a == b && i < n; i++) {
      for (int j = 0; j < i; j++) {
        square.set(i, j, square.get(j, i));
      }
    }
  }

  /** Two rows by four columns, whose sums stay in registers. */
  private static void tile(Sheet sheet, int a, int b, int rows, Sheet square, int i, int j) {
    float[] x = sheet.values;
    float upper0 = 0;
    float upper1 = 0;
    float upper2 = 0;
    float upper3 = 0;
    float lower0 = 0;
    float lower1 = 0;
    float lower2 = 0;
    float lower3 = 0;
    for (int k = 0, at = 0; k < rows; k++, at += sheet.stride) {
      float upper = x[a + at];
      float lower = x[a + at + 1];
      upper0 += upper * x[b + at];
      upper1 += upper * x[b + at + 1];
      upper2 += upper * x[b + at + 2];
      upper3 += upper * x[b + at + 3];
      lower0 += lower * x[b + at];
      lower1 += lower * x[b + at + 1];
      lower2 += lower * x[b + at + 2];
      lower3 += lower * x[b + at + 3];
    }
    square.set(i, j, upper0);
    square.set(i, j + 1, upper1);
    square.set(i + 1, j, lower0);
    square.set(i + 1, j + 1, lower1);
    if (j + 2 < square.columns) {
      square.set(i, j + 2, upper2);
      square.set(i, j + 3, upper3);
      square.set(i + 1, j + 2, lower2);
      square.set(i + 1, j + 3, lower3);
    }
  }

  @Override
  public void mix(
      Sheet to, int toRow, float keep, Sheet from, int fromRow, float weight, int rows) {
    for (int r = 0; r < rows; r++) {
      for (int c = 0; c < to.columns; c++) {
        to.set(toRow + r, c, keep * to.get(toRow + r, c) + weight * from.get(fromRow + r, c));
      }
    }
  }

  @Override
  public void scatter(Sheet from, float[] weights, int[] places, Sheet to) {
    for (int r = 0; r < places.length; r++) {
      for (int c = 0; c < to.columns; c++) {
        to.set(places[r], c, from.get(r, c) * weights[r]);
      }
    }
  }

  @Override
  public void butterflies(Sheet x, int[] pairs, float[] turns) {
    for (int i = 0; i < pairs.length; i += 2) {
      butterfly(x, pairs[i], pairs[i + 1], turns[i], turns[i + 1]);
    }
  }

  private static void butterfly(Sheet x, int rowA, int rowB, float realW, float imaginaryW) {
    for (int c = 0; c < x.columns; c++) {
      float real = x.get(rowB, c) * realW - x.get(rowB + 1, c) * imaginaryW;
      float imaginary = x.get(rowB, c) * imaginaryW + x.get(rowB + 1, c) * realW;
      float realA = x.get(rowA, c);
      float imaginaryA = x.get(rowA + 1, c);
      x.set(rowA, c, realA + real);
      x.set(rowA + 1, c, imaginaryA + imaginary);
      x.set(rowB, c, realA - real);
      x.set(rowB + 1, c, imaginaryA - imaginary);
    }
  }

  @Override
  public void squares(Sheet x, int fromRow, int rows, Sheet out, int outRow) {
    for (int c = 0; c < x.columns; c++) {
      float sum = 0;
      for (int r = fromRow; r < fromRow + rows; r++) {
        sum += x.get(r, c) * x.get(r, c);
      }
      out.set(outRow, c, sum);
    }
  }

  @Override
  public void moments(Sheet x, int rows, Sheet out) {
    for (int c = 0; c < x.columns; c++) {
      float scale = 1 / (float) Math.sqrt(out.get(0, c) + Float.MIN_NORMAL);
      float magnitudes = 0;
      float cubes = 0;
      float fourths = 0;
      for (int r = 0; r < rows; r++) {
        float value = x.get(r, c) * scale;
        float square = value * value;
        magnitudes += Math.abs(value);
        cubes += square * value;
        fourths += square * square;
      }
      out.set(1, c, magnitudes);
      out.set(2, c, cubes);
      out.set(3, c, fourths);
    }
  }
}
