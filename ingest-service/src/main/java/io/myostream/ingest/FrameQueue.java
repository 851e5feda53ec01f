package io.myostream.ingest;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.myostream.platform.kafka.Cluster;
import io.myostream.platform.kafka.QueuedAt;
import io.myostream.platform.metrics.Latency;
import io.myostream.schemas.Topic;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * The bounded queue in front of Kafka. A frame stays in it until it is stored, even after its
 * sender has been told to try again. Were it dropped, a later frame could overtake it and make a
 * gap.
 */
@Singleton
final class FrameQueue {
  /** What a waiting frame holds besides its own bytes. */
  private static final int OVERHEAD_BYTES = 512;

  private final KafkaProducer<String, byte[]> producer;
  private final String topic;
  private final Semaphore room;
  private final Timer storing;

  FrameQueue(Cluster cluster, IngestSettings settings, MeterRegistry metrics) {
    topic = cluster.name(Topic.FRAMES);
    room = new Semaphore(settings.queueBytes());
    producer =
        cluster.producer(
            Map.of(
                ProducerConfig.MAX_BLOCK_MS_CONFIG,
                settings.patience().toMillis(),
                ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG,
                Integer.MAX_VALUE,
                ProducerConfig.METADATA_MAX_IDLE_CONFIG,
                Duration.ofDays(365).toMillis(),
                ProducerConfig.BUFFER_MEMORY_CONFIG,
                2L * settings.queueBytes() + (16 << 20)));
    storing = Latency.timer(metrics, "myostream.stage", "stage", "ingest");
    metrics.gauge(
        "myostream.ingest.queue.bytes",
        room,
        free -> settings.queueBytes() - free.availablePermits());
    // Fetched now, so that no frame waits for it.
    producer.partitionsFor(topic);
  }

  /** Queues a frame, unless the queue is full. The result completes once Kafka has it. */
  @SuppressWarnings("FutureReturnValueIgnored") // The callback gets the same outcome.
  Optional<CompletableFuture<Boolean>> offer(String deviceId, byte[] frame, long queuedAtMillis) {
    int size = frame.length + OVERHEAD_BYTES;
    if (!room.tryAcquire(size)) {
      return Optional.empty();
    }
    long started = System.nanoTime();
    CompletableFuture<Boolean> stored = new CompletableFuture<>();
    Future<?> sent =
        producer.send(
            new ProducerRecord<>(topic, null, deviceId, frame, QueuedAt.of(queuedAtMillis)),
            (where, failure) -> {
              room.release(size);
              storing.record(System.nanoTime() - started, TimeUnit.NANOSECONDS);
              stored.complete(failure == null);
            });
    // One that failed at once is not in the queue, so those behind it must wait too.
    return sent.isDone() && !stored.getNow(true) ? Optional.empty() : Optional.of(stored);
  }

  @PreDestroy
  void close() {
    producer.close(Duration.ofSeconds(5));
  }
}
