package io.myostream.classifier.fit;

/**
 * Where a session's gestures lie under one placement: the trained means, moved by an offset that
 * they share, and then each toward its own holds. Immutable, and made anew from the holds by each
 * fit, so that no error builds on an earlier one.
 */
final class ClassMeans {
  private static final int ROUNDS = 3;

  /** A gesture counts as seen once one of its holds has so many blocks. */
  static final float SEEN_BLOCKS = 3;

  private final FitBasis basis;
  private final Priors priors;
  private final float[] offset;

  /** The weights and biases of the correction to the logits. */
  private final float[][] weights;

  private final float[] biases;
  private final int movementsSeen;
  private final float residualGain;
  private final boolean moved;

  ClassMeans(FitBasis basis, Placements placements, int placement, Clusters holds) {
    this.basis = basis;
    priors = basis.priors().at(placements, placement);
    float[][] trained = new float[basis.gestures()][];
    for (int g = 0; g < trained.length; g++) {
      trained[g] = placements.mean(placement, g);
    }
    int[] labels = new int[holds.size()];
    float[] residual = new float[basis.size()];
    float[] common = new float[basis.size()];
    for (int round = 0; round < ROUNDS; round++) {
      label(holds, trained, common, labels, round > 0);
      residual = new float[basis.size()];
      for (int h = 0; h < labels.length; h++) {
        Vectors.add(residual, holds.weights()[h], holds.means()[h]);
        Vectors.add(residual, -holds.weights()[h], trained[labels[h]]);
      }
      common = Vectors.scaled(residual, 1 / (holds.totalWeight() + priors.offsetStiffness()));
    }
    offset = common;
    float[] direction = basis.gainDirection();
    residualGain =
        Vectors.dot(residual, direction) / (Vectors.dot(direction, direction) + Float.MIN_NORMAL);
    weights = new float[trained.length][];
    biases = new float[trained.length];
    int seen = 0;
    boolean any = false;
    for (int g = 0; g < trained.length; g++) {
      float[] fitted = shift(g, holds, labels, trained[g]);
      any |= Vectors.dot(fitted, fitted) > 0;
      Vectors.add(fitted, 1, trained[g]);
      weights[g] = Vectors.scaled(fitted, priors.fittedWeight());
      Vectors.add(weights[g], -priors.trainedWeight(), trained[g]);
      biases[g] =
          (priors.trainedWeight() * Vectors.dot(trained[g], trained[g])
                  - priors.fittedWeight() * Vectors.dot(fitted, fitted))
              / 2;
      seen += g != basis.rest() && isSeen(g, holds, labels) ? 1 : 0;
    }
    movementsSeen = seen;
    moved = any;
  }

  private static void label(
      Clusters holds, float[][] trained, float[] offset, int[] labels, boolean jointly) {
    float[][] distances = new float[labels.length][trained.length];
    for (int h = 0; h < labels.length; h++) {
      float[] point = holds.means()[h].clone();
      Vectors.add(point, -1, offset);
      for (int g = 0; g < trained.length; g++) {
        distances[h][g] = Vectors.squaredDistance(point, trained[g]);
      }
      labels[h] = Vectors.least(distances[h]);
    }
    if (jointly) {
      new Assignment(holds.weights(), distances, holds.between(), labels).improve();
    }
  }

  /**
   * How far one gesture's mean moves. For the model's own wearer that is shrunk by the
   * positive-part James-Stein rule, so a shift no larger than that between repetitions becomes
   * none.
   */
  private float[] shift(int gesture, Clusters holds, int[] labels, float[] trained) {
    float total = priors.meanStiffness();
    float[] sum = Vectors.scaled(offset, total);
    for (int h = 0; h < labels.length; h++) {
      if (labels[h] == gesture) {
        total += holds.weights()[h];
        Vectors.add(sum, holds.weights()[h], holds.means()[h]);
        Vectors.add(sum, -holds.weights()[h], trained);
      }
    }
    float size = Vectors.dot(sum, sum) / (total * total * basis.spread());
    float evident = basis.pooled() ? 1 : size > 1 ? 1 - 1 / size : 0;
    return Vectors.scaled(
        sum, Math.min(evident, priors.maxShift() / (float) Math.sqrt(size)) / total);
  }

  private static boolean isSeen(int gesture, Clusters holds, int[] labels) {
    for (int h = 0; h < labels.length; h++) {
      if (labels[h] == gesture && holds.blocks()[h] >= SEEN_BLOCKS) {
        return true;
      }
    }
    return false;
  }

  /** What all gestures have moved by. Not a copy. */
  float[] offset() {
    return offset;
  }

  /** How many gestures other than rest have been held. */
  int movementsSeen() {
    return movementsSeen;
  }

  /** The sum over the holds of their weight times the log gain that is left in them. */
  float residualGain() {
    return residualGain;
  }

  /** Whether any mean differs from the trained one. */
  boolean moved() {
    return moved;
  }

  /** Blends the model's logits with what the fitted means say about a point. */
  void correct(float[] logits, float[] point) {
    for (int g = 0; g < logits.length; g++) {
      logits[g] = priors.modelWeight() * logits[g] + Vectors.dot(weights[g], point) + biases[g];
    }
  }
}
