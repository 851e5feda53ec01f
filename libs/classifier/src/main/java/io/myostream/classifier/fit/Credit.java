package io.myostream.classifier.fit;

/**
 * Tells deliberate gestures from everyday activity, over seconds, by a cumulative sum.
 *
 * <p>A gesture is steady, and lies far nearer to a trained mean than to rest. Each block of
 * movement adds to the sum if it is like that, and takes from it if not. One block proves little,
 * since gripping a cup is a fist, but activity soon drains the sum, and gestures soon fill it.
 */
final class Credit {
  private static final float FULL = 8;
  private static final float MAX_GAIN = 0.5f;
  private static final float MAX_LOSS = 1;

  /** The sum after most of a second of a clear gesture. */
  private static final float CREDIBLE = 1.5f;

  /**
   * The log ratio that a block must beat, and the share of its expected one that a weak gesture
   * must.
   */
  private static final float PAR = 0.7f;

  private static final float WEAK_SHARE = 0.8f;

  private float sum;

  /**
   * Takes a block whose nearest gesture is a movement.
   *
   * @param step its squared distance from the block before, as a multiple of the noise
   */
  void add(FitBasis basis, Placements placements, Match match, float step) {
    float score = -Vectors.log(step);
    if (basis.pooled() || basis.rest() < 0) {
      // A stranger's gestures lie far from the trained means too, so only steadiness counts.
      score += Vectors.log(basis.largeStep() / basis.noise());
    } else {
      float[][] products = placements.meanProducts(0);
      int rest = basis.rest();
      int gesture = match.gesture();
      float apart = products[gesture][gesture] - 2 * products[gesture][rest] + products[rest][rest];
      float expected = Vectors.log(1 + apart / (basis.noise() + 2 * basis.spread()));
      score += Vectors.log(match.toRest() / match.toNearest());
      score -= Math.min(PAR, WEAK_SHARE * expected);
    }
    float change = score > -MAX_LOSS ? Math.min(MAX_GAIN, score) : -MAX_LOSS;
    sum = Math.max(0, Math.min(FULL, sum + change));
  }

  /** Whether the latest movement was no gesture, or there has been none. */
  boolean isEmpty() {
    return sum == 0;
  }

  /** Whether it is likely to have been one. */
  boolean isCredible() {
    return sum >= CREDIBLE;
  }

  /** Whether several seconds of it were. */
  boolean isFull() {
    return sum == FULL;
  }
}
