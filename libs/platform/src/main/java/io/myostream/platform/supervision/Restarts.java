package io.myostream.platform.supervision;

import io.micrometer.core.instrument.Counter;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.function.LongSupplier;

/**
 * Paces the restarts of one part, and gives up on the process when they do not help. Safe for
 * threads.
 */
public final class Restarts {
  static final int MAX_IN_A_ROW = 10;

  /** A part that has run for this long has recovered. */
  private static final Duration RECOVERED_AFTER = Duration.ofSeconds(30);

  private static final Duration FIRST_PAUSE = Duration.ofMillis(10);
  private static final Duration MAX_PAUSE = Duration.ofSeconds(1);

  private final Supervisor supervisor;
  private final String name;
  private final Counter count;
  private final LongSupplier nanoTime;
  private long lastAtNanos;
  private int inARow;

  Restarts(Supervisor supervisor, String name, Counter count, LongSupplier nanoTime) {
    this.supervisor = supervisor;
    this.name = name;
    this.count = count;
    this.nanoTime = nanoTime;
  }

  /**
   * Reports the failure, and returns the pause before the restart. An outage never ends the
   * process.
   */
  public synchronized Duration after(Throwable failure) {
    supervisor.failed(name, failure);
    count.increment();
    if (Supervisor.isRetriable(failure)) {
      return MAX_PAUSE;
    }
    long now = nanoTime.getAsLong();
    inARow = now - lastAtNanos > RECOVERED_AFTER.toNanos() ? 1 : inARow + 1;
    lastAtNanos = now;
    if (inARow == MAX_IN_A_ROW) {
      supervisor.fatal(name + " failed " + inARow + " times in a row, last with " + failure);
    }
    return Collections.min(
        List.of(MAX_PAUSE, FIRST_PAUSE.multipliedBy(1L << Math.min(inARow, MAX_IN_A_ROW))));
  }
}
