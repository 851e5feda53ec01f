package io.myostream.platform.kafka;

import io.myostream.platform.supervision.Loop;
import io.myostream.platform.supervision.Supervisor;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/**
 * Reads partitions on a supervised thread of its own, outside any group, until closed. After a
 * failure it goes on with a new consumer from where it was.
 */
public final class TopicTailer implements AutoCloseable {
  /** Takes each record in turn. One that it throws on is logged, counted and passed over. */
  @FunctionalInterface
  public interface Reader {
    void accept(ConsumerRecord<String, byte[]> record);
  }

  private static final Duration POLL_TIMEOUT = Duration.ofSeconds(1);
  private static final Duration STALL_TIMEOUT = Duration.ofSeconds(30);
  private static final Duration CATCH_UP_TIMEOUT = Duration.ofSeconds(60);
  private static final long END = -1;
  private static final Map<String, Object> UNHURRIED =
      Map.of(
          ConsumerConfig.FETCH_MIN_BYTES_CONFIG,
          64 << 10,
          ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG,
          100);

  private final Supervisor supervisor;
  private final String topic;
  private final List<String> topics;
  private final ToIntFunction<String> partitionCount;
  private final Reader reader;

  /** The offset of the next record of each partition. Guarded by this. */
  private final Map<TopicPartition, Long> positions;

  private final Loop loop;
  private volatile boolean closed;

  /** Reads whole topics from these offsets, and any partition that they gain from its start. */
  public TopicTailer(Cluster cluster, Map<TopicPartition, Long> from, Reader reader) {
    this(cluster.supervisor(), () -> cluster.consumer(Map.of()), from, cluster::partitions, reader);
  }

  TopicTailer(
      Supervisor supervisor,
      Supplier<Consumer<String, byte[]>> consumers,
      Map<TopicPartition, Long> from,
      ToIntFunction<String> partitionCount,
      Reader reader) {
    this.supervisor = supervisor;
    this.partitionCount = partitionCount;
    this.reader = reader;
    topics = from.keySet().stream().map(TopicPartition::topic).distinct().toList();
    topic = topics.get(0);
    positions = new HashMap<>(from);
    loop = supervisor.loop(loopName(topic), STALL_TIMEOUT, () -> new Polling(consumers.get()));
  }

  /**
   * The same for a busy topic on which no decision waits. It takes what has come about ten times a
   * second, and not record by record.
   */
  public static TopicTailer unhurried(
      Cluster cluster, Map<TopicPartition, Long> from, Reader reader) {
    return new TopicTailer(
        cluster.supervisor(), () -> cluster.consumer(UNHURRIED), from, cluster::partitions, reader);
  }

  /** Reads just these partitions, from their present end. It does not wait for Kafka. */
  public static TopicTailer fromNow(
      Cluster cluster, List<TopicPartition> partitions, Reader reader) {
    return new TopicTailer(
        cluster.supervisor(),
        () -> cluster.consumer(Map.of()),
        partitions.stream().collect(Collectors.toMap(partition -> partition, partition -> END)),
        topic -> 0,
        reader);
  }

  static String loopName(String topic) {
    return "tail-" + topic.substring(topic.lastIndexOf('.') + 1);
  }

  private final class Polling implements Loop.Step {
    private final Consumer<String, byte[]> consumer;

    Polling(Consumer<String, byte[]> consumer) {
      this.consumer = consumer;
    }

    @Override
    public void run() {
      assignNewPartitions();
      ConsumerRecords<String, byte[]> records = consumer.poll(POLL_TIMEOUT);
      records.forEach(record -> supervisor.guard(loopName(topic), () -> reader.accept(record)));
      advance(records.nextOffsets());
    }

    private void assignNewPartitions() {
      Set<TopicPartition> assigned = consumer.assignment();
      Map<TopicPartition, Long> wanted = positions();
      if (wanted.size() > assigned.size()) {
        consumer.assign(wanted.keySet());
        wanted.keySet().removeAll(assigned);
        wanted.forEach(
            (partition, offset) -> {
              if (offset == END) {
                consumer.seekToEnd(List.of(partition));
              } else {
                consumer.seek(partition, offset);
              }
            });
      }
    }

    @Override
    public void close() {
      consumer.close(CloseOptions.timeout(POLL_TIMEOUT));
    }
  }

  private synchronized Map<TopicPartition, Long> positions() {
    for (String name : topics) {
      for (int partition = partitionCount.applyAsInt(name) - 1; partition >= 0; partition--) {
        positions.putIfAbsent(new TopicPartition(name, partition), 0L);
      }
    }
    return new HashMap<>(positions);
  }

  private synchronized void advance(Map<TopicPartition, OffsetAndMetadata> next) {
    next.forEach((partition, offset) -> positions.put(partition, offset.offset()));
    notifyAll();
  }

  /** Waits until the reader has had every record before these offsets. */
  synchronized void awaitOffsets(Map<TopicPartition, Long> offsets) {
    long deadline = System.nanoTime() + CATCH_UP_TIMEOUT.toNanos();
    while (offsets.entrySet().stream()
        .anyMatch(end -> positions.computeIfAbsent(end.getKey(), added -> 0L) < end.getValue())) {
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
    loop.close();
  }
}
