package io.myostream.cli.client;

import java.util.function.LongSupplier;

/**
 * The server's time, worked out from the times in its messages, whatever this machine's clock says.
 * It is behind by the transit time of the quickest message. Safe for several threads.
 */
public final class ServerClock {
  /** It runs a little slow, so that it never gets ahead of a server whose clock is slower. */
  private static final double RATE = 1 - 200e-6;

  private final LongSupplier nanos;
  private long stampMicros;
  private long arrivedNanos;

  /** Counts the time between messages on a monotonic clock. */
  public ServerClock(LongSupplier nanos) {
    this.nanos = nanos;
    arrivedNanos = nanos.getAsLong();
  }

  /** Takes note that a message from this time of the server's has just arrived. */
  public synchronized void observe(long serverMicros) {
    if (serverMicros > nowMicros()) {
      stampMicros = serverMicros;
      arrivedNanos = nanos.getAsLong();
    }
  }

  public synchronized long nowMicros() {
    return stampMicros + Math.round(RATE * (double) (nanos.getAsLong() - arrivedNanos) / 1000);
  }
}
