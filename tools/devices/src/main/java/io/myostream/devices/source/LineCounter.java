package io.myostream.devices.source;

import org.jspecify.annotations.Nullable;

/**
 * Follows the column of a line that counts samples, whatever it wraps at.
 *
 * <p>A garbled digit must not make a gap, so a line that jumps is held until the next one shows
 * whether the jump is real. After 41, the lines 47 and 48 mean five lost samples, while 47 and 43
 * mean one garbled line.
 */
final class LineCounter {
  /** A count this little behind is a datagram that was overtaken. */
  private static final int MAX_LATE = 32;

  /** A fall that would mean more lost samples than this is a device that has started again. */
  private static final int MAX_LOST_IN_A_WRAP = 256;

  /** Takes the lines in order. */
  interface Receiver {
    /** The next line, which follows so many that are missing. */
    void line(double[] values, long missing);

    /** A line was repeated, late or garbled. */
    void dropped();

    /** The count has begun anew. */
    void restarted();
  }

  private final int column;
  private final Receiver receiver;
  private boolean started;
  private long last;
  private long lowest;
  private long highest;
  private int lateInARow;
  private double @Nullable [] held;

  LineCounter(int column, Receiver receiver) {
    this.column = column;
    this.receiver = receiver;
  }

  void accept(double[] values) {
    long count = (long) values[column];
    if (!started) {
      started = true;
      take(values, 0);
      return;
    }
    double[] jumped = held;
    held = null;
    if (jumped != null) {
      long to = (long) jumped[column];
      long jump = distance(last, to);
      long onward = distance(to, count);
      if (onward == 0 || (onward > 1 && onward >= distance(last, count))) {
        receiver.dropped();
      } else if (to < last && jump > MAX_LOST_IN_A_WRAP) {
        receiver.restarted();
        highest = to;
        take(jumped, 0);
      } else {
        take(jumped, jump - 1);
      }
    }
    if (distance(last, count) == 1) {
      take(values, 0);
    } else if (count <= last
        && last - count <= Math.min(MAX_LATE, highest / 4)
        && ++lateInARow <= MAX_LATE) {
      receiver.dropped();
    } else {
      held = values.clone();
    }
  }

  /**
   * The steps from one count to another. A gap across a wrap is taken to wrap at a power of two.
   */
  private long distance(long from, long to) {
    if (to >= from) {
      return to - from;
    }
    if (from == highest && to == lowest && (Long.bitCount(from + 1) == 1 || (from + 1) % 10 == 0)) {
      return 1;
    }
    long top = Math.max(from, highest);
    long span = 2 * Long.highestOneBit(Math.max(1, top));
    return Math.max(1, (to < 0 ? 2 * span : span) - from + to);
  }

  private void take(double[] values, long missing) {
    last = (long) values[column];
    highest = Math.max(highest, last);
    lowest = Math.min(lowest, last);
    lateInARow = 0;
    receiver.line(values, missing);
  }
}
