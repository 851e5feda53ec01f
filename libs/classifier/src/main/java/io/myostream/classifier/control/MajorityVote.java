package io.myostream.classifier.control;

import io.myostream.classifier.Classifier;
import java.util.Arrays;

/** The gesture that more than half of the latest windows name. A doubtful window names none. */
final class MajorityVote implements Smoother {
  private final double minConfidence;
  private final int[] votes;
  private int oldest;

  MajorityVote(int votes, double minConfidence) {
    this.minConfidence = minConfidence;
    this.votes = new int[votes];
    reset();
  }

  @Override
  public int next(float[] probabilities) {
    int top = Classifier.top(probabilities);
    votes[oldest] = probabilities[top] >= minConfidence ? top : UNSURE;
    oldest = (oldest + 1) % votes.length;
    for (int candidate : votes) {
      int count = 0;
      for (int vote : votes) {
        count += vote == candidate ? 1 : 0;
      }
      if (2 * count > votes.length) {
        return candidate;
      }
    }
    return UNSURE;
  }

  @Override
  public void reset() {
    Arrays.fill(votes, UNSURE);
  }
}
