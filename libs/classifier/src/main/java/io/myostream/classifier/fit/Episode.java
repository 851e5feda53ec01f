package io.myostream.classifier.fit;

import org.jspecify.annotations.Nullable;

/**
 * Tells how long the signal has gone on without a sharp change. A gesture begins with one, and ends
 * within seconds. Writing, or holding a phone, is as steady as a gesture and looks like one under
 * some turn, but it goes on.
 */
final class Episode {
  /** Two blocks running at this multiple of the noise from an episode's mean begin another. */
  private static final float SHARP_CHANGE = 2;

  /** Less ends a long one, so that the first gesture after it is not missed. */
  private static final float CHANGE_AFTER_LONG = 1.5f;

  /** About ten seconds. */
  private static final int MAX_BLOCKS = 48;

  /** The mean follows about so many of the latest blocks. */
  private static final int MEAN_BLOCKS = 8;

  private final float noise;
  private float @Nullable [] mean;
  private int blocks;
  private boolean departed;

  Episode(float noise) {
    this.noise = noise;
  }

  void add(float[] block) {
    float limit = noise * (blocks > MAX_BLOCKS ? CHANGE_AFTER_LONG : SHARP_CHANGE);
    boolean far = mean == null || Vectors.squaredDistance(mean, block) > limit;
    if (mean == null || (far && departed)) {
      mean = block.clone();
      blocks = 1;
      departed = false;
      return;
    }
    departed = far;
    blocks = Math.min(MAX_BLOCKS + 1, blocks + 1);
    if (!far) {
      Vectors.approach(mean, 1f / Math.min(MEAN_BLOCKS, blocks), block);
    }
  }

  /** Whether it has outlasted a usual gesture. */
  boolean isLong() {
    return blocks > MAX_BLOCKS && !departed;
  }
}
