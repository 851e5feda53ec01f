package io.myostream.platform.kafka;

import io.myostream.schemas.Codec;
import io.myostream.schemas.Refusal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Folds a compacted topic's records into the latest value of each key.
 *
 * <p>Within a partition the later offset wins. Once a topic has gained partitions, a key may have a
 * record in several, and they are read in any order; then the later time stamp wins. A key is gone
 * only when every partition that holds it has a tombstone, since compaction works within a
 * partition.
 *
 * <p>One thread applies records, and any may read.
 */
final class TableRows<V extends SpecificRecordBase> {
  private static final Logger LOG = Logger.getLogger(TableRows.class);

  /** A key's latest record in one partition. The value is the latest that could be read there. */
  private record Copy<V>(int partition, long timestamp, @Nullable V value, boolean unreadable) {}

  private final Codec<V> codec;
  private final Map<String, List<Copy<V>>> copies = new ConcurrentHashMap<>();
  private final Map<String, V> values = new ConcurrentHashMap<>();
  private final Map<String, V> view = Collections.unmodifiableMap(values);
  private final Set<String> unreadable = ConcurrentHashMap.newKeySet();

  TableRows(Codec<V> codec) {
    this.codec = codec;
  }

  /**
   * Takes the next record of a partition, and returns its value if the table now shows that.
   *
   * @throws Refusal if the record is of no release at all; it then changes nothing
   */
  Optional<V> apply(ConsumerRecord<String, byte[]> record) {
    String key = record.key();
    if (key == null) {
      throw new Refusal(Refusal.Reason.KEY_MISMATCH, "a table's record needs a key");
    }
    List<Copy<V>> held = new ArrayList<>(copies.getOrDefault(key, List.of()));
    V value = null;
    held.removeIf(copy -> copy.partition() == record.partition());
    if (record.value() != null && codec.hasUnknownSchema(record.value())) {
      LOG.errorf(
          "A later release wrote the record at offset %d of %s-%d, which this one cannot read;"
              + " upgrade Myostream",
          record.offset(), record.topic(), record.partition());
      held.add(new Copy<>(record.partition(), record.timestamp(), values.get(key), true));
    } else if (record.value() != null) {
      value = codec.decode(record.value());
      held.add(new Copy<>(record.partition(), record.timestamp(), value, false));
    }
    held.sort(
        Comparator.<Copy<V>>comparingLong(Copy::timestamp)
            .thenComparingInt(Copy::partition)
            .reversed());
    show(key, held);
    return value != null && held.get(0).partition() == record.partition()
        ? Optional.of(value)
        : Optional.empty();
  }

  private void show(String key, List<Copy<V>> latestFirst) {
    Copy<V> latest = latestFirst.isEmpty() ? null : latestFirst.get(0);
    copies.compute(key, (same, old) -> latest == null ? null : List.copyOf(latestFirst));
    values.compute(key, (same, old) -> latest == null ? null : latest.value());
    if (latest != null && latest.unreadable()) {
      unreadable.add(key);
    } else {
      unreadable.remove(key);
    }
  }

  Map<String, V> view() {
    return view;
  }

  Set<String> unreadableKeys() {
    return Set.copyOf(unreadable);
  }

  /** The partitions that hold a record of this key, the one that is shown first. */
  List<Integer> partitionsOf(String key) {
    return copies.getOrDefault(key, List.of()).stream().map(Copy::partition).toList();
  }
}
