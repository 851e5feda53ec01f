package io.myostream.inference;

import java.util.concurrent.atomic.AtomicInteger;

/**
 * Counts what is still to be done for one partition's records of one poll: windows that are not yet
 * decided, and sends that Kafka has not yet acknowledged. The count starts at 1, so the poll cannot
 * be committed while its records are still being handed out. Safe for threads.
 */
final class PendingAck {
  private final AtomicInteger open = new AtomicInteger(1);

  /** Adds something to wait for, and returns this ack to release when that is done. */
  PendingAck hold() {
    open.incrementAndGet();
    return this;
  }

  void release() {
    open.decrementAndGet();
  }

  boolean isDone() {
    return open.get() == 0;
  }
}
