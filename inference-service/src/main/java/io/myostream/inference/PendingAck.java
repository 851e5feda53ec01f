package io.myostream.inference;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** Settles one poll once all that came of it is stored. Safe for threads. */
final class PendingAck implements Callback {
  private final AtomicInteger open = new AtomicInteger(1);
  private final Consumer<@Nullable Exception> settle;
  private volatile @Nullable Exception failure;

  /** Starts held once, by its maker. It is settled with a failure, or with null. */
  PendingAck(Consumer<@Nullable Exception> settle) {
    this.settle = settle;
  }

  /** Adds something to wait for, and returns this ack to release when that is done. */
  PendingAck hold() {
    open.incrementAndGet();
    return this;
  }

  void release() {
    if (open.decrementAndGet() == 0) {
      settle.accept(failure);
    }
  }

  @Override
  public void onCompletion(@Nullable RecordMetadata stored, @Nullable Exception problem) {
    if (problem != null) {
      failure = problem;
    }
    release();
  }
}
