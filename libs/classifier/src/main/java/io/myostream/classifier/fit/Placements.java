package io.myostream.classifier.fit;

import io.myostream.signal.ring.Ring;
import io.myostream.signal.ring.Turn;

/**
 * Every way that a band may sit, and how the trained gestures look under each. A placement is an
 * index, and 0 is the placement of training. Immutable, and shared by a model's devices.
 *
 * <p>Only the whole turns' class means are kept. Those between are interpolated, and so a product
 * with one of them is the same interpolation of two products.
 */
final class Placements {
  /** Fractions of a channel are searched while the ring has no more steps than this. */
  private static final int MAX_STEPS_ROUND = 64;

  private static final int MAX_STEPS_A_CHANNEL = 4;

  /** As a share of the ring. */
  private static final float DISTANT = 0.1f;

  private final int channels;
  private final int gestures;
  private final int steps;
  private final int count;

  /** For each placement, the first column of the whole turn at or below it, and of the next. */
  private final int[] below;

  private final int[] above;

  /** How far each placement lies from the one to the other. */
  private final float[] shares;

  /** A row for each dimension, and a column for each whole turn and gesture. */
  private final float[][] wholeMeans;

  /** The products of the class means with each other, for each step between two whole turns. */
  private final float[][][] products;

  /**
   * With {@code turns} false, there is only the placement of training.
   *
   * @param means of each gesture's centred probe
   * @param projection from a probe to a point. Turning two probes must keep their points' product.
   */
  Placements(Ring ring, float[][] means, float[][] projection, boolean turns) {
    channels = ring.channels();
    gestures = means.length;
    steps = turns ? Math.max(1, Math.min(MAX_STEPS_A_CHANNEL, MAX_STEPS_ROUND / channels)) : 1;
    count = turns ? 2 * channels * steps : 1;
    below = new int[count];
    above = new int[count];
    shares = new float[count];
    for (int p = 0; p < count; p++) {
      int whole = (p + steps - 1) / steps;
      below[p] = p / steps * gestures;
      above[p] = (p % steps != 0 && whole % channels == 0 ? whole - channels : whole) * gestures;
      shares[p] = (float) (p % steps) / steps;
    }
    wholeMeans = new float[projection[0].length][count / steps * gestures];
    float[] heard = new float[projection.length];
    for (int column = 0; column < wholeMeans[0].length; column++) {
      ring.restore(means[column % gestures], turn(column / gestures * steps).inverse(), heard);
      float[] point = Vectors.times(heard, projection);
      for (int i = 0; i < point.length; i++) {
        wholeMeans[i][column] = point[i];
      }
    }
    products = new float[steps][gestures][gestures];
    for (int step = 0; step < steps; step++) {
      for (int g = 0; g < gestures; g++) {
        productsAt(step, project(mean(step, g)), products[step][g]);
      }
    }
  }

  int count() {
    return count;
  }

  Turn turn(int placement) {
    int round = channels * steps;
    return new Turn(
        Math.IEEEremainder((double) (placement % round) / steps, channels), placement >= round);
  }

  /** Whether one is mirrored and the other is not. */
  boolean areOpposite(int one, int other) {
    return (one < channels * steps) != (other < channels * steps);
  }

  /** The turn between two placements, the short way round, as a share of the ring. */
  float apart(int one, int other) {
    int round = channels * steps;
    int gap = Math.abs(one % round - other % round);
    return (float) Math.min(gap, round - gap) / round;
  }

  /** Whether two differ by so much that a gesture under one may be another under the other. */
  boolean areDistant(int one, int other) {
    return areOpposite(one, other) || apart(one, other) > DISTANT;
  }

  /**
   * How much more than this placement the cheapest distant one costs; infinite if there is none.
   */
  float margin(float[] costs, int placement) {
    float margin = Float.POSITIVE_INFINITY;
    for (int p = 0; p < count; p++) {
      if (costs[p] - costs[placement] < margin && areDistant(p, placement)) {
        margin = costs[p] - costs[placement];
      }
    }
    return margin;
  }

  /** The mean of a gesture, as a band in this placement hears it. */
  float[] mean(int placement, int gesture) {
    float[] mean = new float[wholeMeans.length];
    int from = below[placement] + gesture;
    int to = above[placement] + gesture;
    for (int i = 0; i < mean.length; i++) {
      float[] row = wholeMeans[i];
      mean[i] = row[from] + shares[placement] * (row[to] - row[from]);
    }
    return mean;
  }

  /** A point's products with the class means of all whole turns, for {@link #productsAt}. */
  float[] project(float[] point) {
    return Vectors.times(point, wholeMeans);
  }

  /** Writes a projected point's product with each class mean of one placement. */
  void productsAt(int placement, float[] projected, float[] out) {
    int from = below[placement];
    int to = above[placement];
    float share = shares[placement];
    for (int g = 0; g < out.length; g++) {
      out[g] = projected[from + g] + share * (projected[to + g] - projected[from + g]);
    }
  }

  /** The products of one placement's class means with each other. Not a copy. */
  float[][] meanProducts(int placement) {
    return products[placement % steps];
  }

  /** Writes a projected point's squared distance to each class mean of one placement. */
  void distancesAt(int placement, float[] projected, float squaredLength, float[] out) {
    productsAt(placement, projected, out);
    float[][] own = meanProducts(placement);
    for (int g = 0; g < out.length; g++) {
      float distance = squaredLength - 2 * out[g] + own[g][g];
      out[g] = distance > 0 ? distance : 0;
    }
  }
}
