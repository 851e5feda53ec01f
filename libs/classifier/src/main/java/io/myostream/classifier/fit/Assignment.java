package io.myostream.classifier.fit;

import java.util.Arrays;

/**
 * Gives each hold a gesture, so that holds lie near their gestures and near the other holds of the
 * same gesture. Two distinct holds thus tend to get two gestures, even if one is nearest to both.
 *
 * <p>A gesture's cost is the weighted squared distance of its holds from their mean, with the
 * trained mean counting as a part of one more.
 */
final class Assignment {
  private static final int MAX_PASSES = 4;

  /** How many holds a trained mean counts as. */
  private static final float STIFFNESS = 0.6f;

  private final float[] weights;
  private final float[][] toGesture;
  private final float[][] between;
  private final int[] labels;
  private final int gestures;

  /** For each gesture, its holds' weight and their weighted distances from each other. */
  private final float[] totals;

  private final float[] scatters;

  /** The weighted distances of the holds of one gesture from each trained mean. */
  private final float[][] pulls;

  /** The weighted distances of one hold from the holds of each gesture. */
  private final float[] links;

  Assignment(float[] weights, float[][] toGesture, float[][] between, int[] labels) {
    this.weights = weights;
    this.toGesture = toGesture;
    this.between = between;
    this.labels = labels;
    gestures = toGesture.length == 0 ? 0 : toGesture[0].length;
    totals = new float[gestures];
    scatters = new float[gestures];
    pulls = new float[gestures][gestures];
    links = new float[gestures];
    for (int h = 0; h < labels.length; h++) {
      link(h);
      // Each pair is met from both of its ends.
      tally(h, labels[h], 1, links[labels[h]] / 2);
    }
  }

  /** Changes the labels until no move of a hold, and no swap of two gestures, lowers the cost. */
  void improve() {
    boolean changed = true;
    for (int pass = 0; pass < MAX_PASSES && changed; pass++) {
      changed = false;
      for (int h = 0; h < labels.length; h++) {
        changed |= move(h);
      }
      for (int one = 0; one < gestures; one++) {
        for (int other = 0; other < one; other++) {
          changed |= swap(one, other);
        }
      }
    }
  }

  private boolean move(int hold) {
    int from = labels[hold];
    link(hold);
    tally(hold, from, -1, links[from]);
    float weight = weights[hold];
    float[] rises = new float[gestures];
    for (int g = 0; g < gestures; g++) {
      rises[g] =
          cost(
                  totals[g] + weight,
                  pulls[g][g] + weight * toGesture[hold][g],
                  scatters[g] + links[g])
              - cost(totals[g], pulls[g][g], scatters[g]);
    }
    labels[hold] = Vectors.least(rises);
    tally(hold, labels[hold], 1, links[labels[hold]]);
    return labels[hold] != from;
  }

  private boolean swap(int one, int other) {
    float rise =
        cost(totals[one], pulls[one][other] - pulls[one][one], 0)
            + cost(totals[other], pulls[other][one] - pulls[other][other], 0);
    if (rise >= 0) {
      return false;
    }
    for (int h = 0; h < labels.length; h++) {
      if (labels[h] == one || labels[h] == other) {
        labels[h] = one + other - labels[h];
      }
    }
    exchange(totals, one, other);
    exchange(scatters, one, other);
    float[] row = pulls[one];
    pulls[one] = pulls[other];
    pulls[other] = row;
    return true;
  }

  private void link(int hold) {
    Arrays.fill(links, 0);
    for (int other = 0; other < labels.length; other++) {
      links[labels[other]] += weights[hold] * weights[other] * between[hold][other];
    }
  }

  private void tally(int hold, int gesture, int sign, float link) {
    totals[gesture] += sign * weights[hold];
    scatters[gesture] += sign * link;
    Vectors.add(pulls[gesture], sign * weights[hold], toGesture[hold]);
  }

  private static float cost(float total, float pull, float scatter) {
    return (STIFFNESS * pull + scatter) / (STIFFNESS + total);
  }

  private static void exchange(float[] values, int one, int other) {
    float value = values[one];
    values[one] = values[other];
    values[other] = value;
  }
}
