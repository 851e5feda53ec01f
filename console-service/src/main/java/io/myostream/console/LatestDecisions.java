package io.myostream.console;

import io.myostream.platform.kafka.Cluster;
import io.myostream.platform.kafka.TopicTailer;
import io.myostream.platform.wire.WireFormat;
import io.myostream.schemas.Gesture;
import io.myostream.schemas.GestureState;
import io.myostream.schemas.Topic;
import io.quarkus.runtime.Startup;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.TopicPartition;

/** Each device's latest change of decision, from the last few minutes on. */
@Startup
@Singleton
final class LatestDecisions {
  /** A device that has held one decision for longer shows none until its next. */
  private static final int RECORDS_BACK = 10_000;

  private final Map<String, Gesture> latest = new ConcurrentHashMap<>();
  private final TopicTailer tailer;

  LatestDecisions(Cluster cluster, WireFormat wire) {
    Map<TopicPartition, Long> from = new HashMap<>(cluster.startOffsets(Topic.GESTURE_CHANGES));
    cluster
        .endOffsets(Topic.GESTURE_CHANGES)
        .forEach((partition, end) -> from.merge(partition, end - RECORDS_BACK, Math::max));
    tailer =
        TopicTailer.unhurried(
            cluster, from, record -> latest.put(record.key(), wire.gesture(record.value())));
  }

  Optional<Gesture> of(String deviceId) {
    return Optional.ofNullable(latest.get(deviceId));
  }

  /** Forgets the lost devices that are not among these. */
  void retain(Set<String> deviceIds) {
    latest
        .entrySet()
        .removeIf(
            entry ->
                entry.getValue().getState() == GestureState.LOST
                    && !deviceIds.contains(entry.getKey()));
  }

  @PreDestroy
  void close() {
    tailer.close();
  }
}
