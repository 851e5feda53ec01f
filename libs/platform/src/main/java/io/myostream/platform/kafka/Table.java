package io.myostream.platform.kafka;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecordBase;
import org.jspecify.annotations.Nullable;

/**
 * The latest value of each key of a compacted topic, kept up to date in memory. Its values are
 * shared: do not change them. Safe for threads.
 */
public interface Table<V extends SpecificRecordBase> extends AutoCloseable {
  /** The keys and values as last seen, as a view that follows the topic. */
  Map<String, V> view();

  /** The value as last seen, without asking Kafka. */
  default Optional<V> get(String key) {
    return Optional.ofNullable(view().get(key));
  }

  /** The value, making sure that a missing one is not just still on its way. */
  default Optional<V> find(String key) {
    return get(key).or(() -> catchUp().get(key));
  }

  /** The values as last seen, in no order. */
  default Stream<V> values() {
    return view().values().stream();
  }

  /**
   * The keys whose latest record a later release wrote. The table shows an older value, or none.
   */
  Set<String> unreadableKeys();

  /** A number that grows with every change, deletions included. */
  long version();

  /** Deletes every value that meets a condition, and returns how many that were. */
  int removeIf(Predicate<V> condition);

  /** Waits for whatever other replicas have written so far, and returns this table. */
  Table<V> catchUp();

  /**
   * Stores a value, or deletes the key for null. It returns once this table shows the change.
   *
   * @throws Refusal if the value would replace one that a later release wrote
   */
  void put(String key, @Nullable V value);

  /**
   * Changes a key's value as a compare-and-set, and returns the result; empty means no value. If
   * another thread or replica writes the key first, {@code change} is called again with the new
   * value, so it must have no effects. It may throw, to store nothing.
   *
   * @throws Refusal if the value is one that a later release wrote
   */
  Optional<V> update(String key, UnaryOperator<Optional<V>> change);

  /**
   * Writes again each key whose last record lost a compare-and-set, since compaction would keep
   * that record. A service that calls {@link #update} must call this regularly.
   */
  void repair();

  /** Calls the listener, on the table's own thread, with each value that arrives from now on. */
  void onChange(Consumer<V> listener);

  @Override
  void close();
}
