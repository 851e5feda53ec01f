package io.myostream.classifier.fit;

import java.util.Arrays;

/**
 * Scores every placement by how well its class means explain a session's holds.
 *
 * <p>Under each placement, every hold goes to its nearest gesture, after an offset that all
 * gestures share. A hold costs the logarithm of its squared distance, so one that no placement
 * explains favours none. Rest looks alike all round the arm, and counts only toward the offset.
 *
 * <p>The offset is a weighted mean of the holds, the <i>middle</i>, less the same mean of their
 * gestures, the <i>mix</i>. So every distance follows from products that are computed once.
 */
final class TurnSearch {
  private static final int ROUNDS = 2;

  /** This share of the spread is added to a squared distance, so that a lucky fit proves little. */
  private static final float FLOOR = 0.3f;

  /** A point is wholly a movement once rest is this much farther than a gesture, as a log ratio. */
  private static final float CLEAR_MOVEMENT = 0.7f;

  private final Placements placements;
  private final int size;
  private final float[][] projected;
  private final float[] shares;
  private final float[] projectedMiddle;
  private final float middleLength;

  /** Each hold's squared distance from the middle. */
  private final float[] centred;

  /** Scratch space for one placement, by hold and gesture. */
  private final float[][] products;

  private final float[][] distances;
  private final float[] middleProducts;
  private final float[] mix;
  private final float[] byGesture;

  /** By placement and hold. */
  private final float[][] costs;

  TurnSearch(FitBasis basis, Placements placements, Clusters holds) {
    this.placements = placements;
    size = holds.size();
    float stiffness = basis.priors().offsetStiffness();
    float total = holds.totalWeight();
    projected = new float[size][];
    shares = new float[size];
    float[] middle = new float[basis.size()];
    for (int h = 0; h < size; h++) {
      projected[h] = placements.project(holds.means()[h]);
      shares[h] = holds.weights()[h] / (total + stiffness);
      Vectors.add(middle, shares[h], holds.means()[h]);
    }
    projectedMiddle = placements.project(middle);
    middleLength = Vectors.dot(middle, middle);
    centred = new float[size];
    for (int h = 0; h < size; h++) {
      centred[h] = Vectors.squaredDistance(holds.means()[h], middle);
    }
    products = new float[size][basis.gestures()];
    distances = new float[size][basis.gestures()];
    middleProducts = new float[basis.gestures()];
    mix = new float[basis.gestures()];
    byGesture = new float[basis.gestures()];
    costs = new float[placements.count()][size];
    float[] toNearest = new float[size];
    float[] toRest = new float[size];
    Arrays.fill(toNearest, Float.POSITIVE_INFINITY);
    Arrays.fill(toRest, Float.POSITIVE_INFINITY);
    for (int p = 0; p < costs.length && size > 0; p++) {
      float added = measure(p) * stiffness / total + floor(basis);
      for (int h = 0; h < size; h++) {
        costs[p][h] = distances[h][Vectors.least(distances[h])] + added;
        toNearest[h] = Math.min(toNearest[h], costs[p][h]);
        if (basis.rest() >= 0) {
          toRest[h] = Math.min(toRest[h], distances[h][basis.rest()] + added);
        }
      }
    }
    for (int h = 0; h < size; h++) {
      float evidence = holds.weights()[h] * movement(toRest[h], toNearest[h]);
      for (float[] row : costs) {
        row[h] = evidence == 0 ? 0 : evidence * Vectors.log(row[h]);
      }
    }
  }

  /** Fills in the distances under one placement, and returns its offset's squared length. */
  private float measure(int placement) {
    float[][] meanProducts = placements.meanProducts(placement);
    int gestures = meanProducts.length;

    placements.productsAt(placement, projectedMiddle, middleProducts);
    for (int h = 0; h < size; h++) {
      placements.productsAt(placement, projected[h], products[h]);
      for (int g = 0; g < gestures; g++) {
        distances[h][g] = meanProducts[g][g] - 2 * products[h][g];
      }
    }
    float offsetLength = 0;
    for (int round = 0; round < ROUNDS; round++) {
      Arrays.fill(mix, 0);
      for (int h = 0; h < size; h++) {
        mix[Vectors.least(distances[h])] += shares[h];
      }
      float mixLength = 0;

      for (int g = 0; g < gestures; g++) {
        float toMix = Vectors.dot(meanProducts[g], mix);
        mixLength += mix[g] * toMix;
        byGesture[g] = meanProducts[g][g] - 2 * (toMix - middleProducts[g]);
      }
      float middleMix = Vectors.dot(middleProducts, mix);
      offsetLength = Math.max(0, middleLength - 2 * middleMix + mixLength);
      for (int h = 0; h < size; h++) {
        float common = centred[h] + mixLength + 2 * (Vectors.dot(products[h], mix) - middleMix);
        for (int g = 0; g < gestures; g++) {
          float distance = common + byGesture[g] - 2 * products[h][g];
          distances[h][g] = distance > 0 ? distance : 0;
        }
      }
    }
    return offsetLength;
  }

  /** What is added to every squared distance. */
  static float floor(FitBasis basis) {
    return FLOOR * basis.spread();
  }

  /** How clearly a point is no rest, from 0 to 1, by its squared distances. */
  static float movement(float toRest, float toNearest) {
    return toRest > toNearest ? Math.min(1, Vectors.log(toRest / toNearest) / CLEAR_MOVEMENT) : 0;
  }

  /** The cost of each placement on so many of the most recently seen holds. */
  float[] costs(int latest) {
    float[] sums = new float[costs.length];
    for (int p = 0; p < sums.length; p++) {
      for (int h = size - latest; h < size; h++) {
        sums[p] += costs[p][h];
      }
    }
    return sums;
  }
}
