package io.myostream.ingest;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.myostream.platform.kafka.Cluster;
import io.myostream.platform.kafka.DeadLetters;
import io.myostream.platform.kafka.QueuedAt;
import io.myostream.platform.log.Failures;
import io.myostream.platform.log.ThrottledLog;
import io.myostream.platform.metrics.Latency;
import io.myostream.platform.supervision.BackgroundTasks;
import io.myostream.platform.supervision.Supervisor;
import io.myostream.schemas.Refusal;
import io.myostream.schemas.Topic;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * The bounded queue in front of Kafka. A frame stays in it until it is stored, even after its
 * sender has been told to try again. Were it dropped, a later frame could overtake it and make a
 * gap.
 *
 * <p>A producer cannot recover from some errors, nor from the loss of its I/O thread. It is then
 * replaced. The frames in it were never acknowledged, so their senders still have them.
 */
@Singleton
final class FrameQueue {
  static final String NAME = "frame-producer";

  /** A minute: twice as long as a healthy producer waits for a silent broker. */
  static final int MAX_IDLE_CHECKS = 12;

  private static final Duration CHECK_INTERVAL = Duration.ofSeconds(5);

  /** What a waiting frame holds besides its own bytes. */
  private static final int OVERHEAD_BYTES = 512;

  /** A producer, and the bytes that may still be given to it. */
  private record Outlet(Producer<String, byte[]> producer, Semaphore room) {}

  private final ThrottledLog log = new ThrottledLog(FrameQueue.class, Logger.Level.ERROR);
  private final Supplier<Producer<String, byte[]>> producers;
  private final Function<Topic, String> names;
  private final int capacity;
  private final Supervisor supervisor;
  private final BackgroundTasks tasks;
  private final Timer storing;
  private final Counter restarts;
  private volatile Outlet outlet;
  private double pollsAtCheck;
  private int idleChecks;

  @Inject
  FrameQueue(
      Cluster cluster, IngestSettings settings, Supervisor supervisor, MeterRegistry metrics) {
    this(() -> cluster.producer(config(settings)), cluster::name, settings, supervisor, metrics);
  }

  FrameQueue(
      Supplier<Producer<String, byte[]>> producers,
      Function<Topic, String> names,
      IngestSettings settings,
      Supervisor supervisor,
      MeterRegistry metrics) {
    this.producers = producers;
    this.names = names;
    this.supervisor = supervisor;
    capacity = settings.queueBytes();
    outlet = new Outlet(producers.get(), new Semaphore(capacity));
    storing = Latency.timer(metrics, "myostream.stage", "stage", "ingest");
    tasks = supervisor.tasks(NAME, Duration.ofSeconds(30));
    restarts = metrics.counter("myostream.loop.restarts", "loop", NAME);
    Gauge.builder("myostream.ingest.queue.bytes", this::waitingBytes).register(metrics);
    try {
      // Fetched now, so that no frame waits for it.
      outlet.producer().partitionsFor(names.apply(Topic.FRAMES));
    } catch (KafkaException e) {
      report(names.apply(Topic.FRAMES), e);
    }
    tasks.every(CHECK_INTERVAL, this::checkProducer);
  }

  private static Map<String, Object> config(IngestSettings settings) {
    return Map.of(
        ProducerConfig.MAX_BLOCK_MS_CONFIG,
        settings.patience().toMillis(),
        ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG,
        Integer.MAX_VALUE,
        ProducerConfig.METADATA_MAX_IDLE_CONFIG,
        Duration.ofDays(365).toMillis(),
        ProducerConfig.BUFFER_MEMORY_CONFIG,
        2L * settings.queueBytes() + (16 << 20));
  }

  /**
   * Queues a frame. The result completes once Kafka has it, or fails with Kafka's own error. It has
   * already failed if the frame was not queued: with {@link RejectedExecutionException} for a full
   * queue.
   */
  CompletableFuture<Void> offer(String deviceId, byte[] frame, long queuedAtMillis) {
    long started = System.nanoTime();
    return send(new ProducerRecord<>(
            names.apply(Topic.FRAMES), null, deviceId, frame, QueuedAt.of(queuedAtMillis)))
        .whenComplete(
            (done, failure) -> storing.record(System.nanoTime() - started, TimeUnit.NANOSECONDS))
        .copy();
  }

  /** The same for a dead letter. */
  CompletableFuture<Void> offerDeadLetter(
      String key, byte[] value, Refusal refusal, String source) {
    return send(
        new ProducerRecord<>(
            names.apply(Topic.DEAD_LETTERS),
            null,
            key,
            DeadLetters.value(value),
            DeadLetters.headers(refusal, source)));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback gets the same outcome.
  private CompletableFuture<Void> send(ProducerRecord<String, byte[]> record) {
    Outlet used = outlet;
    int size = record.value().length + OVERHEAD_BYTES;
    if (size > capacity) {
      return CompletableFuture.failedFuture(
          new RecordTooLargeException("it is larger than myostream.ingest.queue-bytes"));
    }
    if (!used.room().tryAcquire(size)) {
      return CompletableFuture.failedFuture(
          new RejectedExecutionException("the queue for Kafka is full"));
    }
    CompletableFuture<Void> stored = new CompletableFuture<>();
    CompletableFuture<Void> released = stored.whenComplete((done, e) -> used.room().release(size));
    try {
      // An Error in a callback would end the producer's I/O thread.
      used.producer()
          .send(
              record,
              (where, failure) ->
                  supervisor.guard(NAME, () -> settle(stored, record.topic(), failure)));
    } catch (RuntimeException | Error e) {
      supervisor.failed(NAME, e);
      stored.completeExceptionally(e);
      if (e instanceof RuntimeException && !(e instanceof InterruptException)) {
        tasks.once(() -> replace(used));
      }
    }
    // A copy, since a caller's timeout on this stage itself would skip the release.
    return released.copy();
  }

  private void settle(CompletableFuture<Void> stored, String topic, @Nullable Exception failure) {
    if (failure == null) {
      stored.complete(null);
    } else {
      stored.completeExceptionally(failure);
      report(topic, failure);
    }
  }

  private void report(String topic, Exception failure) {
    log.log(
        topic + failure.getClass(),
        "Kafka did not take a record for "
            + topic
            + ": "
            + failure.getClass().getSimpleName()
            + ": "
            + Failures.describe(failure));
  }

  /** While records wait, a healthy producer keeps polling its sockets, even with Kafka away. */
  void checkProducer() {
    Outlet used = outlet;
    double polls = polls(used.producer());
    idleChecks = waitingBytes() > 0 && polls == pollsAtCheck ? idleChecks + 1 : 0;
    pollsAtCheck = polls;
    if (idleChecks >= MAX_IDLE_CHECKS) {
      idleChecks = 0;
      supervisor.failed(NAME, new IllegalStateException("the producer's I/O thread has stopped"));
      replace(used);
    }
  }

  /** How often the producer's I/O thread has polled, or NaN if it does not say. */
  static double polls(Producer<?, ?> producer) {
    return producer.metrics().entrySet().stream()
        .filter(metric -> metric.getKey().name().equals("select-total"))
        .mapToDouble(metric -> ((Number) metric.getValue().metricValue()).doubleValue())
        .findAny()
        .orElse(Double.NaN);
  }

  /** Only the tasks' thread calls this. */
  private void replace(Outlet broken) {
    if (broken.equals(outlet)) {
      outlet = new Outlet(producers.get(), new Semaphore(capacity));
      restarts.increment();
      broken.producer().close(Duration.ZERO);
    }
  }

  private int waitingBytes() {
    return capacity - outlet.room().availablePermits();
  }

  @PreDestroy
  void close() {
    tasks.close();
    outlet.producer().close(Duration.ofSeconds(5));
  }
}
