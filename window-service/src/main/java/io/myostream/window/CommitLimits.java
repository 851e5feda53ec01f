package io.myostream.window;

import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/** For each partition of frames, the offset that no commit may pass. Safe for threads. */
@Singleton
final class CommitLimits {
  private final Map<Integer, Long> limits = new ConcurrentHashMap<>();

  /** Sets a partition's limit, or lifts it. */
  void set(int partition, OptionalLong offset) {
    offset.ifPresentOrElse(limit -> limits.put(partition, limit), () -> limits.remove(partition));
  }

  /** These offsets, each lowered to its partition's limit. */
  Map<TopicPartition, OffsetAndMetadata> apply(Map<TopicPartition, OffsetAndMetadata> offsets) {
    Map<TopicPartition, OffsetAndMetadata> allowed = new HashMap<>(offsets);
    allowed.replaceAll(
        (partition, wanted) -> {
          long limit = limits.getOrDefault(partition.partition(), Long.MAX_VALUE);
          return limit < wanted.offset() ? new OffsetAndMetadata(limit, wanted.metadata()) : wanted;
        });
    return allowed;
  }
}
