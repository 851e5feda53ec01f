package io.myostream.inference;

import io.myostream.platform.supervision.Supervisor;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.errors.RetriableException;
import org.jspecify.annotations.Nullable;

/**
 * Sends records to Kafka in order, without ever waiting and without giving up.
 *
 * <p>The producer is set not to block and to retry for ever. What it cannot take at once, for want
 * of memory or of a topic's metadata, waits here with its topic's later records. {@link #isFull}
 * tells the polling thread to stop taking windows, which bounds both. Safe for threads.
 */
final class Outbox implements AutoCloseable {
  static final String CALLBACKS = "producer-callbacks";

  static final Map<String, Object> PRODUCER_CONFIG =
      Map.of(
          ProducerConfig.MAX_BLOCK_MS_CONFIG,
          0,
          ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG,
          Integer.MAX_VALUE,
          ProducerConfig.METADATA_MAX_IDLE_CONFIG,
          Duration.ofDays(365).toMillis());

  static final long MAX_UNSTORED_BYTES = 16 << 20;
  private static final int BYTES_PER_RECORD = 200;

  private final Producer<String, byte[]> producer;
  private final Supervisor supervisor;

  /** Guarded by this. */
  private final Map<String, Deque<Send>> backlogs = new HashMap<>();

  private final AtomicLong unstoredBytes = new AtomicLong();
  private final AtomicReference<@Nullable Exception> refused = new AtomicReference<>();
  private volatile @Nullable Thread producerThread;

  Outbox(Producer<String, byte[]> producer, Supervisor supervisor) {
    this.producer = producer;
    this.supervisor = supervisor;
  }

  private final class Send implements Callback {
    private final ProducerRecord<String, byte[]> record;
    private final @Nullable PendingAck ack;
    private final BooleanSupplier expired;
    private boolean mustWait;

    Send(ProducerRecord<String, byte[]> record, @Nullable PendingAck ack, BooleanSupplier expired) {
      this.expired = expired;
      this.record = record;
      this.ack = ack;
    }

    long bytes() {
      return BYTES_PER_RECORD + (record.value() == null ? 0L : record.value().length);
    }

    /** Whether the producer has taken it, or it has expired. */
    @SuppressWarnings("FutureReturnValueIgnored") // The callback gets the same outcome.
    boolean offer() {
      mustWait = false;
      try {
        if (expired.getAsBoolean()) {
          settle(null);
        } else {
          producer.send(record, this);
        }
      } catch (RuntimeException | Error e) {
        settle(new KafkaException("the producer threw", e));
      }
      return !mustWait;
    }

    @Override
    public void onCompletion(@Nullable RecordMetadata stored, @Nullable Exception failure) {
      if (!Thread.holdsLock(Outbox.this)) {
        producerThread = Thread.currentThread();
      } else if (failure instanceof RetriableException) {
        mustWait = true;
        return;
      }
      supervisor.guard(CALLBACKS, () -> settle(failure));
    }

    private void settle(@Nullable Exception failure) {
      unstoredBytes.addAndGet(-bytes());
      if (failure != null) {
        supervisor.failed(CALLBACKS, failure);
      }
      if (failure != null && !(failure instanceof RecordTooLargeException)) {
        // Its ack stays open, so its window is never committed.
        refused.set(failure);
      } else if (ack != null) {
        ack.release();
      }
    }
  }

  /** Holds the ack until Kafka has the record. One that no topic can take is logged and dropped. */
  void send(ProducerRecord<String, byte[]> record, @Nullable PendingAck ack) {
    send(record, ack, () -> false);
  }

  /** The same for a record that is dropped if it expires before the producer takes it. */
  synchronized void send(
      ProducerRecord<String, byte[]> record, @Nullable PendingAck ack, BooleanSupplier expired) {
    Send send = new Send(record, ack == null ? null : ack.hold(), expired);
    unstoredBytes.addAndGet(send.bytes());
    if (backlogs.containsKey(record.topic()) || !send.offer()) {
      backlogs.computeIfAbsent(record.topic(), topic -> new ArrayDeque<>()).addLast(send);
    }
  }

  /** Offers the waiting records again. */
  synchronized void retry() {
    for (Deque<Send> backlog : backlogs.values()) {
      while (!backlog.isEmpty() && backlog.getFirst().offer()) {
        backlog.removeFirst();
      }
    }
    backlogs.values().removeIf(Deque::isEmpty);
  }

  /**
   * Throws once if Kafka has refused a record for good, so that the caller starts again from its
   * last commit.
   */
  void check() {
    Thread sender = producerThread;
    if (sender != null && !sender.isAlive()) {
      supervisor.fatal("the thread of the Kafka producer has died");
    }
    Exception failure = refused.getAndSet(null);
    if (failure != null) {
      throw new IllegalStateException("Kafka refused a gesture: " + failure.getMessage(), failure);
    }
  }

  boolean isFull() {
    return unstoredBytes.get() > MAX_UNSTORED_BYTES;
  }

  synchronized boolean hasBacklog() {
    return !backlogs.isEmpty();
  }

  /** Waits until Kafka has everything, or for this long. */
  void awaitStored(Duration timeout) {
    long deadline = System.nanoTime() + timeout.toNanos();
    while (unstoredBytes.get() > 0 && System.nanoTime() - deadline < 0) {
      retry();
      LockSupport.parkNanos(Duration.ofMillis(1).toNanos());
    }
  }

  @Override
  public void close() {
    producer.close(Duration.ofSeconds(2));
  }
}
