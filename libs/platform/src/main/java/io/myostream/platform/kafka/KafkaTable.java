package io.myostream.platform.kafka;

import io.myostream.schemas.Codec;
import io.myostream.schemas.Refusal;
import io.myostream.schemas.Topic;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * A table over a compacted Kafka topic. A key is written to the partition that already holds it, so
 * its writes stay in one order when the topic gains partitions.
 */
final class KafkaTable<V extends SpecificRecordBase> implements Table<V> {
  private static final int MAX_ATTEMPTS = 50;
  private static final Duration MAX_BACKOFF = Duration.ofMillis(50);

  private final Cluster cluster;
  private final Publisher publisher;
  private final Topic topic;
  private final Codec<V> codec;
  private final TableRows<V> rows;
  private final ConditionalWrites conditions;
  private final List<Consumer<V>> listeners = new CopyOnWriteArrayList<>();
  private final AtomicLong version = new AtomicLong();
  private final TopicTailer tailer;

  /** Returns once it holds all that the topic held, however long Kafka is away. */
  KafkaTable(Cluster cluster, Publisher publisher, Topic topic, Codec<V> codec) {
    this.cluster = cluster;
    this.publisher = publisher;
    this.topic = topic;
    this.codec = codec;
    rows = new TableRows<>(codec);
    conditions = new ConditionalWrites(cluster.atStart(() -> cluster.topicId(topic)));
    Map<TopicPartition, Long> start = cluster.atStart(() -> cluster.startOffsets(topic));
    tailer =
        topic == Topic.DEVICE_STATUS || topic == Topic.CONTROL_STATUS
            ? TopicTailer.unhurried(cluster, start, this::apply)
            : new TopicTailer(cluster, start, this::apply);
    cluster.atStart(this::catchUp);
  }

  private void apply(ConsumerRecord<String, byte[]> record) {
    if (!conditions.accepts(record)) {
      return;
    }
    Optional<V> shown = rows.apply(record);
    version.incrementAndGet();
    shown.ifPresent(
        value ->
            listeners.forEach(
                listener ->
                    cluster
                        .supervisor()
                        .guard(
                            TopicTailer.loopName(record.topic()), () -> listener.accept(value))));
  }

  @Override
  public Map<String, V> view() {
    return rows.view();
  }

  @Override
  public Set<String> unreadableKeys() {
    return rows.unreadableKeys();
  }

  @Override
  public long version() {
    return version.get();
  }

  @Override
  public int removeIf(Predicate<V> condition) {
    List<String> keys =
        catchUp().view().entrySet().stream()
            .filter(entry -> condition.test(entry.getValue()))
            .map(Map.Entry::getKey)
            .toList();
    publisher.delete(
        keys.stream().flatMap(key -> tombstones(key, rows.partitionsOf(key))).toList());
    catchUp();
    return keys.size();
  }

  @Override
  public Table<V> catchUp() {
    tailer.awaitOffsets(cluster.endOffsets(topic));
    return this;
  }

  @Override
  public void put(String key, @Nullable V value) {
    if (value != null) {
      requireReadable(key);
    }
    dropHiddenCopies(key);
    store(record(rows.partitionsOf(key).stream().findFirst().orElse(null), key, value));
  }

  @Override
  public Optional<V> update(String key, UnaryOperator<Optional<V>> change) {
    for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      dropHiddenCopies(key);
      // The offsets come before the value, so the value is at least as new as the write claims.
      Map<TopicPartition, Long> ends = cluster.endOffsets(topic);
      tailer.awaitOffsets(ends);
      requireReadable(key);
      Optional<V> now = get(key);
      Optional<V> next = change.apply(now);
      Integer contestedIn = conditions.contested().get(key);
      if (next.equals(now) && contestedIn == null) {
        return now;
      }
      int partition =
          contestedIn != null
              ? contestedIn
              : rows.partitionsOf(key).stream()
                  .findFirst()
                  .orElseGet(() -> cluster.partitionOf(topic, key).partition());
      long readTo = ends.getOrDefault(new TopicPartition(cluster.name(topic), partition), 0L);
      if (conditions.write(record(partition, key, next.orElse(null)), readTo, this::store)) {
        return next;
      }
      LockSupport.parkNanos(ThreadLocalRandom.current().nextLong(MAX_BACKOFF.toNanos()));
    }
    throw new Unavailable("store '" + key + "', which others keep changing,", null);
  }

  @Override
  public void repair() {
    conditions.contested().keySet().stream()
        .filter(key -> !unreadableKeys().contains(key))
        .forEach(key -> update(key, UnaryOperator.identity()));
  }

  private void requireReadable(String key) {
    if (unreadableKeys().contains(key)) {
      throw new Refusal(
          Refusal.Reason.UNDECODABLE,
          "a later release wrote '"
              + key
              + "' in "
              + cluster.name(topic)
              + ", and this one will not replace it; upgrade Myostream");
    }
  }

  /** Otherwise one of them would show once the shown one is deleted. */
  private void dropHiddenCopies(String key) {
    List<Integer> holders = rows.partitionsOf(key);
    if (holders.size() > 1) {
      publisher.delete(tombstones(key, holders.subList(1, holders.size())).toList());
      catchUp();
    }
  }

  private ProducerRecord<String, byte[]> record(
      @Nullable Integer partition, String key, @Nullable V value) {
    return new ProducerRecord<>(
        cluster.name(topic), partition, key, value == null ? null : codec.encode(value));
  }

  /** Returns once this table has read the record. */
  private void store(ProducerRecord<String, byte[]> record) {
    RecordMetadata stored = publisher.store(record);
    tailer.awaitOffsets(
        Map.of(new TopicPartition(stored.topic(), stored.partition()), stored.offset() + 1));
  }

  private Stream<ProducerRecord<String, byte[]>> tombstones(String key, List<Integer> partitions) {
    return partitions.stream()
        .map(partition -> new ProducerRecord<>(cluster.name(topic), partition, key, null));
  }

  @Override
  public void onChange(Consumer<V> listener) {
    listeners.add(listener);
  }

  @Override
  public void close() {
    tailer.close();
  }
}
