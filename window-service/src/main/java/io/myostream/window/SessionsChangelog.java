package io.myostream.window;

import io.myostream.platform.kafka.Cluster;
import io.myostream.platform.kafka.TopicSettings;
import io.myostream.platform.kafka.TopicSpec;
import io.myostream.schemas.Topic;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.common.config.TopicConfig;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/**
 * Keeps the changelog of the sessions short, and as wide as the frames topic. Left to Streams it
 * would grow by a snapshot per device and second, hold filtered signal for ever, and stop the
 * service when frames gain a partition.
 */
@Singleton
final class SessionsChangelog {
  private static final Duration MIN_RETENTION = Duration.ofHours(1);
  private static final Duration SEGMENT_TIME = Duration.ofMinutes(5);

  /** Only closed segments are compacted, so a restart reads about this much for each partition. */
  private static final int SEGMENT_BYTES = 8 << 20;

  private final Cluster cluster;
  private final String name;
  private final Optional<Short> replication;
  private final Duration retention;

  SessionsChangelog(
      Cluster cluster,
      TopicSettings topics,
      WindowSettings settings,
      @ConfigProperty(name = "quarkus.kafka-streams.application-id") String applicationId) {
    this.cluster = cluster;
    name = applicationId + "-" + WindowTopology.SESSIONS + "-changelog";
    replication = topics.replication();
    retention = Collections.max(List.of(MIN_RETENTION, settings.sessionTimeout().multipliedBy(2)));
  }

  /** Creates or corrects the topic, and returns its partition count. */
  int followFrames() {
    Map<String, String> config =
        Map.of(
            TopicConfig.CLEANUP_POLICY_CONFIG, "compact,delete",
            TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG, "LogAppendTime",
            TopicConfig.RETENTION_MS_CONFIG, String.valueOf(retention.toMillis()),
            TopicConfig.SEGMENT_MS_CONFIG, String.valueOf(SEGMENT_TIME.toMillis()),
            TopicConfig.SEGMENT_BYTES_CONFIG, String.valueOf(SEGMENT_BYTES));
    int partitions = cluster.currentPartitions(Topic.FRAMES);
    cluster.ensure(new TopicSpec(name, partitions, replication, config, config.keySet()));
    return partitions;
  }
}
