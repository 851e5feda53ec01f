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
        float below = Float.intBitsToFloat(Float.floatToRawIntBits(root) & (Float.floatToRawIntBits(x[i]) >> 31));
        positive += root - below;
        negative += below;
      }
      lanes[lane] = positive;
      lanes[LANES + lane] = negative;
    }
  }

  @Override
  public void products(float[] a, int fromA, float[] b, int fromB, int count, float[] lanes) {
    for (int lane = 0; lane < LANES; lane += 4) {
      float s0 = 0;
      float s1 = 0;
      float s2 = 0;
      float s3 = 0;
      for (int i = lane; i < count; i += LANES) {
        s0 += a[fromA + i] * b[fromB + i];
        s1 += a[fromA + i + 1] * b[fromB + i + 1];
        s2 += a[fromA + i + 2] * b[fromB + i + 2];
        s3 += a[fromA + i + 3] * b[fromB + i + 3];
      }
      lanes[lane] = s0;
      lanes[lane + 1] = s1;
      lanes[lane + 2] = s2;
      lanes[lane + 3] = s3;
    }
  }
}
