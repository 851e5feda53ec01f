package io.myostream.platform.kafka;

import static java.util.Objects.requireNonNull;

import io.myostream.schemas.Topic;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.config.TopicConfig;
import org.jspecify.annotations.Nullable;

/**
 * What the code assumes of a topic, and how it is created.
 *
 * @param config the settings that it is created with
 * @param required those of them that are checked on a topic that exists
 */
public record TopicSpec(
    String name,
    int partitions,
    Optional<Short> replication,
    Map<String, String> config,
    Set<String> required) {
  /** With this many copies, a write can be required on two and still outlive one broker. */
  private static final int REPLICAS_FOR_QUORUM = 3;

  /** What the largest frame, window, chunk or snapshot needs. */
  private static final int MIN_MESSAGE_BYTES = 1_000_000;

  /**
   * A way in which a topic differs from its spec.
   *
   * @param correctable whether the service may apply the cure: nobody chose the present value, and
   *     no record goes by it
   */
  record Mismatch(String topic, String setting, String found, String wanted, boolean correctable) {
    /** Names the mismatch with its cure. */
    String describe() {
      return "The topic "
          + topic
          + " has "
          + setting
          + "="
          + found
          + ", but needs "
          + wanted
          + ". To mend it: kafka-configs.sh --bootstrap-server BROKER --alter --topic "
          + topic
          + " --add-config "
          + setting
          + "="
          + (wanted.contains(",") ? "[" + wanted + "]" : wanted);
    }
  }

  /** One of the system's own topics, under these settings. */
  static TopicSpec of(Topic topic, TopicSettings settings) {
    Map<String, String> config = new HashMap<>();
    Set<String> required = new HashSet<>(Set.of(TopicConfig.CLEANUP_POLICY_CONFIG));
    Optional<Duration> retention =
        topic
            .retention()
            .map(standard -> settings.retention().getOrDefault(topic.shortName(), standard));
    if (retention.isPresent()) {
      config.put(TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_DELETE);
      config.put(TopicConfig.RETENTION_MS_CONFIG, millis(retention.get()));
    } else {
      config.put(TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_COMPACT);
      config.put(TopicConfig.MAX_COMPACTION_LAG_MS_CONFIG, millis(settings.erasureLag()));
    }
    // Only closed segments expire or are compacted, so this bounds how long erased signal lingers.
    config.put(
        TopicConfig.SEGMENT_MS_CONFIG,
        millis(
            switch (topic) {
              case DEVICE_STATUS -> Duration.ofMinutes(10);
              case WINDOWS -> Duration.ofMinutes(15);
              default -> Duration.ofDays(1);
            }));
    if (topic == Topic.FRAMES) {
      // A gateway's clock may be hours off, and must decide neither retention nor a window's age.
      config.put(TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG, "LogAppendTime");
      required.add(TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG);
    }
    return new TopicSpec(
        topic.under(settings.prefix()),
        settings.partitions(),
        settings.replication(),
        config,
        required);
  }

  private static String millis(Duration time) {
    return String.valueOf(time.toMillis());
  }

  NewTopic newTopic() {
    Map<String, String> all = new HashMap<>(config);
    if (replication.filter(copies -> copies >= REPLICAS_FOR_QUORUM).isPresent()) {
      all.put(TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG, "2");
    }
    return new NewTopic(name, Optional.of(partitions), replication).configs(all);
  }

  /** How a topic with these settings and this many copies differs from what the code assumes. */
  List<Mismatch> mismatches(Config found, int replicas) {
    List<Mismatch> mismatches = new ArrayList<>();
    for (ConfigEntry entry : found.entries()) {
      String wanted = entry.value() == null ? null : cure(entry, replicas);
      if (wanted != null) {
        boolean chosen = entry.source() == ConfigEntry.ConfigSource.DYNAMIC_TOPIC_CONFIG;
        // Streams, and not a person, chose the cleanup policy of a changelog.
        boolean changelog = name.endsWith("-changelog");
        mismatches.add(
            new Mismatch(
                name,
                entry.name(),
                entry.value(),
                wanted,
                changelog || (!chosen && !wanted.equals(TopicConfig.CLEANUP_POLICY_DELETE))));
      }
    }
    return mismatches;
  }

  private @Nullable String cure(ConfigEntry entry, int replicas) {
    if (required.contains(entry.name())) {
      String wanted = requireNonNull(config.get(entry.name()));
      return wanted.equals(entry.value()) ? null : wanted;
    }
    return switch (entry.name()) {
      case TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG ->
          replicas >= REPLICAS_FOR_QUORUM && Integer.parseInt(entry.value()) < 2 ? "2" : null;
      case TopicConfig.MAX_MESSAGE_BYTES_CONFIG ->
          Integer.parseInt(entry.value()) < MIN_MESSAGE_BYTES ? "1048588" : null;
      default -> null;
    };
  }
}
