package io.myostream.classifier.control;

import java.util.Arrays;

/**
 * The level of a relaxed arm, for a gesture whose own level is unknown.
 *
 * <p>It follows the level down at once, and up so slowly that it outlasts a grip. One quiet window
 * would therefore make a relaxed arm look like an effort for a long time. So it follows the median
 * of the last half second, which a short dropout does not move.
 */
final class MedianFloor {
  private static final double MEDIAN_MS = 500;
  private static final double RISE_MS = 60_000;

  private final double weight;
  private final float[] levels;
  private final float[] sorted;
  private long count;
  private double floor = Double.POSITIVE_INFINITY;

  MedianFloor(double hopMs) {
    weight = Control.weight(hopMs, RISE_MS);
    levels = new float[2 * (int) Math.max(1, Math.round(MEDIAN_MS / hopMs / 2)) + 1];
    sorted = new float[levels.length];
  }

  /** Takes the next window's level. The floor is infinite until there are enough for a median. */
  double next(float level) {
    levels[(int) (count % levels.length)] = level;
    if (++count >= levels.length) {
      System.arraycopy(levels, 0, sorted, 0, levels.length);
      Arrays.sort(sorted);
      float median = sorted[sorted.length / 2];
      floor = median <= floor ? median : floor + weight * (median - floor);
    }
    return floor;
  }

  void reset() {
    count = 0;
    floor = Double.POSITIVE_INFINITY;
  }
}
