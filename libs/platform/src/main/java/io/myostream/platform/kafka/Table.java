package io.myostream.platform.kafka;

import io.myostream.schemas.Codec;
import io.myostream.schemas.Topic;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** The latest value of each key of a compacted topic, kept up to date in memory. */
public final class Table<V extends SpecificRecordBase> implements AutoCloseable {
  private final Cluster cluster;
  private final Publisher publisher;
  private final Topic topic;
  private final Codec<V> codec;
  private final Map<String, V> values = new ConcurrentHashMap<>();
  private final List<Consumer<V>> listeners = new CopyOnWriteArrayList<>();
  private final AtomicLong version = new AtomicLong();
  private final TopicTailer tailer;

  /** Returns once it holds all that the topic held. Its values are shared: do not change them. */
  public Table(Cluster cluster, Publisher publisher, Topic topic, Codec<V> codec) {
    this.cluster = cluster;
    this.publisher = publisher;
    this.topic = topic;
    this.codec = codec;
    tailer = new TopicTailer(cluster, cluster.startOffsets(topic), this::apply);
    catchUp();
  }

  private void apply(ConsumerRecord<String, byte[]> record) {
    if (record.value() == null) {
      values.remove(record.key());
    } else {
      V value = codec.decode(record.value());
      values.put(record.key(), value);
      listeners.forEach(listener -> listener.accept(value));
    }
    version.incrementAndGet();
  }

  /** The value as last seen, without asking Kafka. */
  public Optional<V> get(String key) {
    return Optional.ofNullable(values.get(key));
  }

  /** The value, making sure that a missing one is not just still on its way. */
  public Optional<V> find(String key) {
    return get(key).or(() -> catchUp().get(key));
  }

  /** The values as last seen, in no order. */
  public Stream<V> values() {
    return values.values().stream();
  }

  /** The keys and values, as a view that follows the topic. */
  public Map<String, V> view() {
    return Collections.unmodifiableMap(values);
  }

  /** A number that grows with every change, deletions included. */
  public long version() {
    return version.get();
  }

  /** Deletes every value that meets a condition, and returns how many that were. */
  public int removeIf(Predicate<V> condition) {
    List<String> keys =
        catchUp().values.entrySet().stream()
            .filter(entry -> condition.test(entry.getValue()))
            .map(Map.Entry::getKey)
            .toList();
    publisher.delete(
        keys.stream()
            .map(key -> new ProducerRecord<String, byte[]>(cluster.name(topic), key, null))
            .toList());
    catchUp();
    return keys.size();
  }

  /** Waits for whatever other replicas have written so far, and returns this table. */
  public Table<V> catchUp() {
    tailer.awaitOffsets(cluster.endOffsets(topic));
    return this;
  }

  /** Stores a value, or deletes the key for null. It returns once this table shows the change. */
  public void put(String key, @Nullable V value) {
    RecordMetadata stored = publisher.store(topic, key, value == null ? null : codec.encode(value));
    tailer.awaitOffsets(
        Map.of(new TopicPartition(stored.topic(), stored.partition()), stored.offset() + 1));
  }

  /** Calls the listener, on the table's own thread, with each value that arrives from now on. */
  public void onChange(Consumer<V> listener) {
    listeners.add(listener);
  }

  @Override
  public void close() {
    tailer.close();
  }
}
