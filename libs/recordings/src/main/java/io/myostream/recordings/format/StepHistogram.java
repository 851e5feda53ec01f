package io.myostream.recordings.format;

import java.util.Arrays;

/** The sizes of a clock's forward steps, in four bins to an octave. */
final class StepHistogram {
  private static final int BINS = 512;
  private static final int MANTISSA_SHIFT = 50;
  private static final long BIN_OF_ONE = Double.doubleToRawLongBits(1) >>> MANTISSA_SHIFT;

  /** Some steps together, and the row and time at which the first and the last of them end. */
  static final class Steps {
    long count;
    double sum;
    long firstRow = Long.MAX_VALUE;
    double firstTime;
    long lastRow = -1;
    double lastTime;

    void add(double step, long row, double time) {
      count++;
      sum += step;
      cover(row, time);
    }

    private void cover(long row, double time) {
      firstTime = row < firstRow ? time : firstTime;
      firstRow = Math.min(row, firstRow);
      lastTime = row > lastRow ? time : lastTime;
      lastRow = Math.max(row, lastRow);
    }

    private void addAll(Steps other) {
      if (other.count > 0) {
        count += other.count;
        sum += other.sum;
        cover(other.firstRow, other.firstTime);
        cover(other.lastRow, other.lastTime);
      }
    }

    double mean() {
      return sum / (double) count;
    }

    /** Rows to a unit of time, from the first of these steps to the last. */
    double pace() {
      return (double) (lastRow - firstRow) / (lastTime - firstTime);
    }
  }

  private final Steps[] bins = new Steps[BINS];

  StepHistogram() {
    Arrays.setAll(bins, i -> new Steps());
  }

  void add(double step, long row, double time) {
    long bin = (Double.doubleToRawLongBits(step) >>> MANTISSA_SHIFT) - BIN_OF_ONE + BINS / 2;
    bins[(int) Math.max(0, Math.min(BINS - 1, bin))].add(step, row, time);
  }

  /** The steps of about this size or more. */
  Steps atLeast(double size) {
    Steps found = new Steps();
    for (Steps bin : bins) {
      if (bin.mean() >= size) {
        found.addAll(bin);
      }
    }
    return found;
  }

  /** The steps of the three neighbouring bins that hold the most. */
  Steps commonest() {
    Steps best = new Steps();
    for (int i = 2; i < BINS; i++) {
      if (bins[i - 2].count + bins[i - 1].count + bins[i].count > best.count) {
        best = new Steps();
        for (int k = i - 2; k <= i; k++) {
          best.addAll(bins[k]);
        }
      }
    }
    return best;
  }
}
