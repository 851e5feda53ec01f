package io.myostream.signal.feature;

import java.util.Arrays;

/**
 * Sorts a channel with a bucket sort, followed by an insertion sort. On EMG that leaves almost
 * nothing to compare, and is several times as fast as a general sort.
 */
final class BucketSort {
  private static final int BINS_PER_SAMPLE = 2;
  private static final int MOVES_PER_SAMPLE = 8;

  private final float[] sorted;
  private final int[] bins;
  private final int[] starts;

  BucketSort(int length) {
    sorted = new float[length];
    bins = new int[length];
    starts = new int[BINS_PER_SAMPLE * length];
  }

  /** The samples in rising order, valid until the next call. */
  float[] sort(float[] x, int from) {
    deal(x, from);
    int moves = MOVES_PER_SAMPLE * sorted.length;
    for (int i = 1; i < sorted.length; i++) {
      float value = sorted[i];
      if (sorted[i - 1] > value) {
        int at = i;
        for (; at > 0 && sorted[at - 1] > value; at--) {
          sorted[at] = sorted[at - 1];
        }
        sorted[at] = value;
        moves -= i - at;
        if (moves < 0) {
          // A spike has pressed the other samples into a few bins.
          Arrays.sort(sorted);
          break;
        }
      }
    }
    return sorted;
  }

  private void deal(float[] x, int from) {
    float low = x[from];
    float high = low;
    for (int i = from; i < from + sorted.length; i++) {
      low = x[i] < low ? x[i] : low;
      high = x[i] > high ? x[i] : high;
    }
    int last = starts.length - 1;
    float binsPerUnit = (float) last / (high - low);
    Arrays.fill(starts, 0);
    for (int i = 0; i < bins.length; i++) {
      // A flat channel gives NaN, which becomes bin 0.
      bins[i] = Math.min(last, (int) ((x[from + i] - low) * binsPerUnit));
      starts[bins[i]]++;
    }
    int before = 0;
    for (int bin = 0; bin < starts.length; bin++) {
      int count = starts[bin];
      starts[bin] = before;
      before += count;
    }
    for (int i = 0; i < bins.length; i++) {
      sorted[starts[bins[i]]++] = x[from + i];
    }
  }
}
