package io.myostream.platform.kafka;

import static java.util.Objects.requireNonNull;

import io.myostream.schemas.ChunkLocation;
import io.myostream.schemas.Topic;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;

/** Chunks in compacted Kafka topics. Each read borrows a consumer, and a few are kept idle. */
@Singleton
final class KafkaChunks implements Chunks {
  private static final Duration TIMEOUT = Duration.ofSeconds(20);
  private static final int MAX_IDLE = 2;

  private final Cluster cluster;
  private final Publisher publisher;
  private final Queue<KafkaConsumer<String, byte[]>> idle = new ArrayBlockingQueue<>(MAX_IDLE);

  KafkaChunks(Cluster cluster, Publisher publisher) {
    this.cluster = cluster;
    this.publisher = publisher;
  }

  @Override
  public ChunkLocation place(Topic topic, String id, int chunks) {
    TopicPartition partition = cluster.partitionOf(topic, id);
    return new ChunkLocation(
        partition.partition(), requireNonNull(cluster.endOffsets(topic).get(partition)), chunks);
  }

  @Override
  public void erase(Topic topic, String id, ChunkLocation location) {
    publisher.delete(
        IntStream.range(0, location.getChunks())
            .mapToObj(
                index ->
                    new ProducerRecord<String, byte[]>(
                        cluster.name(topic), location.getPartition(), id + "/" + index, null))
            .toList());
  }

  @Override
  public void write(Topic topic, String id, ChunkLocation location, int index, byte[] value) {
    publisher.store(
        new ProducerRecord<>(
            cluster.name(topic), location.getPartition(), id + "/" + index, value));
  }

  @Override
  public int readAt(Topic topic, String id, ChunkLocation location, Consumer<byte[]> reader) {
    Sequence sequence = new Sequence(id, location.getChunks(), reader);
    scanAt(topic, location, sequence);
    return sequence.next;
  }

  @Override
  public void read(Topic topic, String id, ChunkLocation location, Consumer<byte[]> reader) {
    Sequence sequence = new Sequence(id, location.getChunks(), reader);
    scanAt(topic, location, sequence);
    if (!sequence.isComplete()) {
      scan(topic, cluster.startOffsets(topic), sequence::offer, sequence::isComplete);
    }
    if (!sequence.isComplete()) {
      throw new IllegalArgumentException(
          "chunk " + sequence.next + " of " + id + " is missing from " + cluster.name(topic));
    }
  }

  @Override
  public void readAll(Topic topic, Consumer<Stored> reader) {
    scan(
        topic,
        cluster.startOffsets(topic),
        record -> {
          if (record.key() != null) {
            reader.accept(
                new Stored(record.key(), record.partition(), record.timestamp(), record.value()));
          }
        },
        () -> false);
  }

  private void scanAt(Topic topic, ChunkLocation location, Sequence sequence) {
    scan(
        topic,
        Map.of(
            new TopicPartition(cluster.name(topic), location.getPartition()),
            location.getFirstOffset()),
        sequence::offer,
        sequence::isComplete);
  }

  private void scan(
      Topic topic,
      Map<TopicPartition, Long> from,
      Consumer<ConsumerRecord<String, byte[]>> reader,
      BooleanSupplier done) {
    Map<TopicPartition, Long> ends = cluster.endOffsets(topic);
    Set<TopicPartition> unread = new HashSet<>(from.keySet());
    unread.removeIf(
        partition -> from.getOrDefault(partition, 0L) >= ends.getOrDefault(partition, 0L));
    KafkaConsumer<String, byte[]> consumer = borrow();
    boolean kept = false;
    try {
      consumer.assign(unread);
      unread.forEach(partition -> consumer.seek(partition, from.getOrDefault(partition, 0L)));
      while (!unread.isEmpty() && !done.getAsBoolean()) {
        ConsumerRecords<String, byte[]> records = consumer.poll(TIMEOUT);
        if (records.nextOffsets().isEmpty()) {
          throw new Unavailable("deliver the chunks in " + cluster.name(topic), null);
        }
        records.forEach(reader);
        unread.removeIf(
            partition -> consumer.position(partition) >= ends.getOrDefault(partition, 0L));
      }
      // Also drops what it has fetched ahead.
      consumer.unsubscribe();
      kept = idle.offer(consumer);
    } finally {
      if (!kept) {
        consumer.close();
      }
    }
  }

  private KafkaConsumer<String, byte[]> borrow() {
    KafkaConsumer<String, byte[]> consumer = idle.poll();
    // The next read, and closing, wait for the fetch in flight, so that must be short.
    return consumer != null
        ? consumer
        : cluster.consumer(Map.of(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 2));
  }

  @PreDestroy
  void close() {
    for (KafkaConsumer<String, byte[]> consumer; (consumer = idle.poll()) != null; ) {
      consumer.close(CloseOptions.timeout(Duration.ofSeconds(1)));
    }
  }

  /** Puts an item's chunks in order, and drops repeats. */
  private static final class Sequence {
    private final String id;
    private final int count;
    private final Consumer<byte[]> reader;
    private final Map<String, byte[]> early = new HashMap<>();
    private int next;

    Sequence(String id, int count, Consumer<byte[]> reader) {
      this.id = id;
      this.count = count;
      this.reader = reader;
    }

    void offer(ConsumerRecord<String, byte[]> record) {
      if (record.key() != null && record.value() != null && record.key().startsWith(id + "/")) {
        early.put(record.key(), record.value());
      }
      for (byte[] chunk; !isComplete() && (chunk = early.remove(id + "/" + next)) != null; next++) {
        reader.accept(chunk);
      }
    }

    boolean isComplete() {
      return next == count;
    }
  }
}
