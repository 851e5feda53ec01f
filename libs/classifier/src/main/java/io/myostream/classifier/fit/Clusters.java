package io.myostream.classifier.fit;

/**
 * A session's holds as one fit sees them: with the gain taken out, and weighed. It lives for that
 * fit alone, and the arrays are not copied.
 *
 * @param means the points, the most recently seen last
 * @param blocks how many blocks each has seen, up to a limit
 * @param weights how much each counts. Holds that nearly coincide share one hold's weight.
 * @param between their squared distances from each other
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record Clusters(float[][] means, float[] blocks, float[] weights, float[][] between) {
  /** A hold of this many blocks counts for a half. */
  private static final float HALF_WEIGHT_BLOCKS = 2;

  /** Holds coincide within this share of the noise. */
  private static final float COINCIDENT = 0.2f;

  static Clusters of(Holds holds, FitBasis basis, float logGain) {
    int size = holds.size();
    float[][] means = new float[size][];
    float[] blocks = new float[size];
    float[][] between = new float[size][size];
    for (int h = 0; h < size; h++) {
      means[h] = holds.get(h).mean.clone();
      Vectors.add(means[h], -logGain, basis.gainDirection());
      blocks[h] = holds.get(h).blocks;
      for (int other = 0; other < h; other++) {
        between[h][other] = Vectors.squaredDistance(means[h], means[other]);
        between[other][h] = between[h][other];
      }
    }
    float[] weights = new float[size];
    for (int h = 0; h < size; h++) {
      float crowd = 1;
      for (int other = 0; other < size; other++) {
        float apart = between[h][other] / (COINCIDENT * basis.noise());
        crowd += other == h ? 0 : weight(blocks[other]) / (1 + apart * apart);
      }
      weights[h] = weight(blocks[h]) / crowd;
    }
    return new Clusters(means, blocks, weights, between);
  }

  private static float weight(float blocks) {
    return blocks / (blocks + HALF_WEIGHT_BLOCKS);
  }

  int size() {
    return means.length;
  }

  float totalWeight() {
    float total = 0;
    for (float weight : weights) {
      total += weight;
    }
    return total;
  }
}
