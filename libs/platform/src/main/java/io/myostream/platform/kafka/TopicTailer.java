package io.myostream.platform.kafka;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jboss.logging.Logger;

/** Reads every partition of a topic on a thread of its own, outside any group, until closed. */
public final class TopicTailer implements AutoCloseable {
  private static final Logger LOG = Logger.getLogger(TopicTailer.class);
  private static final Duration TIMEOUT = Duration.ofSeconds(60);

  private static final long END = -1;

  private final KafkaConsumer<String, byte[]> consumer;
  private final Consumer<ConsumerRecord<String, byte[]>> reader;
  private final Map<TopicPartition, Long> positions;
  private volatile boolean closed;

  /** Starts at these offsets. A record that the reader throws on is logged and passed over. */
  public TopicTailer(
      Cluster cluster,
      Map<TopicPartition, Long> from,
      Consumer<ConsumerRecord<String, byte[]>> reader) {
    this.reader = reader;
    positions = new HashMap<>(from);
    consumer = cluster.consumer(Map.of());
    consumer.assign(from.keySet());
    from.forEach(
        (partition, offset) -> {
          if (offset == END) {
            consumer.seekToEnd(List.of(partition));
          } else {
            consumer.seek(partition, offset);
          }
        });
    Thread thread = new Thread(this::follow, "follow-" + from.keySet().iterator().next().topic());
    thread.setDaemon(true);
    thread.start();
  }

  /** Starts at the present end of these partitions. It does not wait for Kafka. */
  public static TopicTailer fromNow(
      Cluster cluster,
      List<TopicPartition> partitions,
      Consumer<ConsumerRecord<String, byte[]>> reader) {
    return new TopicTailer(
        cluster,
        partitions.stream().collect(Collectors.toMap(partition -> partition, partition -> END)),
        reader);
  }

  private void follow() {
    try (consumer) {
      while (!closed) {
        try {
          ConsumerRecords<String, byte[]> records = consumer.poll(Duration.ofSeconds(1));
          records.forEach(this::read);
          advance(records.nextOffsets());
        } catch (KafkaException e) {
          if (!closed) {
            LOG.warnf("Cannot read %s: %s", consumer.assignment(), e.getMessage());
            LockSupport.parkNanos(Duration.ofSeconds(1).toNanos());
          }
        }
      }
    }
  }

  private void read(ConsumerRecord<String, byte[]> record) {
    try {
      reader.accept(record);
    } catch (RuntimeException e) {
      LOG.warnf(
          "Passed over %s-%d at offset %d: %s",
          record.topic(), record.partition(), record.offset(), e.getMessage());
    }
  }

  private synchronized void advance(Map<TopicPartition, OffsetAndMetadata> next) {
    next.forEach((partition, offset) -> positions.put(partition, offset.offset()));
    notifyAll();
  }

  /** Waits until the reader has had every record before these offsets. */
  synchronized void awaitOffsets(Map<TopicPartition, Long> offsets) {
    long deadline = System.nanoTime() + TIMEOUT.toNanos();
    while (offsets.entrySet().stream()
        .anyMatch(end -> positions.getOrDefault(end.getKey(), Long.MAX_VALUE) < end.getValue())) {
      if (closed || System.nanoTime() - deadline > 0) {
        throw new Unavailable("deliver its latest records", null);
      }
      try {
        wait(100);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new Unavailable("deliver its latest records", e);
      }
    }
  }

  @Override
  public void close() {
    closed = true;
    consumer.wakeup();
  }
}
