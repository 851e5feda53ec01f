package io.myostream.platform.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;

/**
 * Compare-and-set for one table, decided by the order of the log.
 *
 * <p><b>Invariant.</b> A conditional record names, in a header, the offset that its writer had read
 * to. It loses if another record of its key lies between that offset and its own. Every reader sees
 * the same log and skips the same records, however long a writer was paused. A record without the
 * header always counts.
 *
 * <p>Compaction keeps a key's last record, even one that lost. Such a key is {@linkplain
 * #contested() contested} until its true value has been written again.
 *
 * <p><b>Threads.</b> The table's reader calls {@link #accepts}, and any thread may write.
 *
 * <p><b>Timeline.</b>
 *
 * <pre>
 * Replicas A and B have both read to offset 7, where a device has model M.
 * offset 7  A writes a rollback, having read to 7. Nothing lies between, so it counts.
 * offset 8  B writes a promotion, having read to 7. Offset 7 has the same key, so it loses.
 * offset 9  B reads again, finds that M is gone, and writes A's value, having read to 9.
 * </pre>
 */
final class ConditionalWrites {
  /** Holds the topic's id, the offset and an id of the write, separated by spaces. */
  private static final String HEADER = "myostream-read-to-1";

  /** A writer that is further behind loses, so that readers need remember no more offsets. */
  static final int MAX_LAG = 1000;

  private final String topicId;
  private final Map<Integer, NavigableMap<Long, String>> recentKeys = new HashMap<>();
  private final Map<String, Integer> contested = new HashMap<>();

  /** Whether each write in flight has been seen to count, by its header. */
  private final Map<String, Boolean> inFlight = new ConcurrentHashMap<>();

  /**
   * Offsets mean nothing in a copy of the topic, which has another id. There, all records count.
   */
  ConditionalWrites(String topicId) {
    this.topicId = topicId;
  }

  /**
   * Writes a record on condition that its key has had none since {@code readTo}.
   *
   * @param store stores the record, and returns once {@link #accepts} has seen it
   * @return whether it counts
   */
  boolean write(
      ProducerRecord<String, byte[]> record,
      long readTo,
      Consumer<ProducerRecord<String, byte[]>> store) {
    String condition = topicId + " " + readTo + " " + UUID.randomUUID();
    record.headers().add(HEADER, condition.getBytes(UTF_8));
    inFlight.put(condition, false);
    try {
      store.accept(record);
      return inFlight.getOrDefault(condition, false);
    } finally {
      inFlight.remove(condition);
    }
  }

  /** Whether a record counts. It must be given every record, in the order of its partition. */
  synchronized boolean accepts(ConsumerRecord<String, byte[]> record) {
    NavigableMap<Long, String> keys =
        recentKeys.computeIfAbsent(record.partition(), partition -> new TreeMap<>());
    keys.headMap(record.offset() - MAX_LAG).clear();
    Header header = record.headers().lastHeader(HEADER);
    boolean counts = true;
    if (header != null && header.value() != null) {
      String condition = new String(header.value(), UTF_8);
      String[] parts = condition.split(" ", -1);
      if (parts.length == 3 && parts[0].equals(topicId)) {
        long readTo = Math.min(Long.parseLong(parts[1]), record.offset());
        counts =
            record.offset() - readTo <= MAX_LAG
                && !keys.subMap(readTo, record.offset()).containsValue(record.key());
        inFlight.replace(condition, counts);
      }
    }
    keys.put(record.offset(), record.key());
    if (counts) {
      contested.remove(record.key(), record.partition());
    } else {
      contested.put(record.key(), record.partition());
    }
    return counts;
  }

  /** The keys whose last record lost, each with that record's partition. */
  synchronized Map<String, Integer> contested() {
    return new HashMap<>(contested);
  }
}
