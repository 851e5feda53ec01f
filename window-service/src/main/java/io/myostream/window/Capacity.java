package io.myostream.window;

/** The sessions and the memory that one replica's partitions share. Safe for threads. */
final class Capacity {
  private static final int BYTES_PER_SESSION = 4096;

  /** Buffers and snapshots hold about this much of a session's signal. */
  private static final double SECONDS_HELD = 1;

  private final int maxSessions;
  private final long maxBytes;
  private int sessions;
  private long bytes;

  Capacity(int maxSessions, long maxBytes) {
    this.maxSessions = maxSessions;
    this.maxBytes = maxBytes;
  }

  /** Roughly what a session of such a signal holds. */
  static long bytesFor(int channels, double rateHz) {
    return BYTES_PER_SESSION + (long) (Float.BYTES * SECONDS_HELD * channels * rateHz);
  }

  /** Changes a session's share if there is room. A share of 0 is no session. */
  synchronized boolean tryChange(long from, long to) {
    if (to > from && (bytes + to - from > maxBytes || (from == 0 && sessions >= maxSessions))) {
      return false;
    }
    change(from, to);
    return true;
  }

  /** Changes it whether there is room or not. */
  synchronized void change(long from, long to) {
    sessions += Long.signum(to) - Long.signum(from);
    bytes += to - from;
  }

  synchronized int sessions() {
    return sessions;
  }
}
