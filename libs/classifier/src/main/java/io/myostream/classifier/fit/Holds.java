package io.myostream.classifier.fit;

import java.util.ArrayList;
import java.util.List;

/**
 * A session's memory: a bounded number of clusters of steady signal, the most recently seen last.
 *
 * <p>A hold has no label, so a wrong guess at its gesture or at the turn is never stored, and is
 * put right by the next fit. Its weight saturates, so ten minutes of one gesture say little more
 * than two seconds do.
 */
final class Holds {
  private static final float HOLDS_A_GESTURE = 2.5f;

  /** A block joins a hold within this multiple of the squared distance that noise explains. */
  private static final float MAX_JOIN_DISTANCE = 2;

  /** A hold's mean is that of about so many of its latest blocks, and so follows a slow change. */
  private static final float MAX_BLOCKS = 12;

  /** One cluster. */
  static final class Hold {
    final float[] mean;
    float blocks = 1;
    private boolean confirmed;

    Hold(float[] mean) {
      this.mean = mean;
    }

    boolean isConfirmed() {
      return confirmed;
    }
  }

  private final List<Hold> holds = new ArrayList<>();
  private final int capacity;
  private final float noise;

  Holds(int gestures, float noise) {
    capacity = (int) (HOLDS_A_GESTURE * gestures);
    this.noise = noise;
  }

  /**
   * Takes the mean of a steady block.
   *
   * @return the hold that it went into
   */
  Hold add(float[] block) {
    Hold nearest = null;
    float least = MAX_JOIN_DISTANCE * noise;
    for (Hold hold : holds) {
      float distance = Vectors.squaredDistance(hold.mean, block) / (1 + 1 / hold.blocks) * 2;
      if (distance < least) {
        least = distance;
        nearest = hold;
      }
    }
    if (nearest == null) {
      nearest = new Hold(block.clone());
      if (holds.size() == capacity) {
        mergeClosest();
      }
    } else {
      holds.remove(nearest);
      Vectors.approach(nearest.mean, 1 / (nearest.blocks + 1), block);
      nearest.blocks = Math.min(MAX_BLOCKS, nearest.blocks + 1);
    }
    holds.add(nearest);
    return nearest;
  }

  /** Joins the two holds whose union adds the least variance, as in Ward's method. */
  private void mergeClosest() {
    int earlier = 0;
    int later = 1;
    float least = Float.POSITIVE_INFINITY;
    for (int b = 1; b < holds.size(); b++) {
      for (int a = 0; a < b; a++) {
        Hold one = holds.get(a);
        Hold other = holds.get(b);
        float cost =
            Vectors.squaredDistance(one.mean, other.mean) / (1 / one.blocks + 1 / other.blocks);
        if (cost < least) {
          least = cost;
          earlier = a;
          later = b;
        }
      }
    }
    Hold kept = holds.get(later);
    Hold gone = holds.remove(earlier);
    Vectors.approach(kept.mean, gone.blocks / (gone.blocks + kept.blocks), gone.mean);
    kept.confirmed |= gone.confirmed;
    kept.blocks = Math.min(MAX_BLOCKS, kept.blocks + gone.blocks);
  }

  /** Marks the holds that have lasted, so that they outlive everyday activity. */
  void confirm() {
    holds.forEach(hold -> hold.confirmed |= hold.blocks >= ClassMeans.SEEN_BLOCKS);
  }

  boolean anyConfirmed() {
    return holds.stream().anyMatch(Hold::isConfirmed);
  }

  /** Forgets the holds that were never confirmed, and says whether there were any. */
  boolean dropUnconfirmed() {
    return holds.removeIf(hold -> !hold.confirmed);
  }

  /** Forgets all but the most recently seen. */
  void keepLatest(int count) {
    holds.subList(0, holds.size() - count).clear();
  }

  int size() {
    return holds.size();
  }

  Hold get(int index) {
    return holds.get(index);
  }
}
