package io.myostream.platform.kafka;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;

/** How missing topics are created. An existing topic keeps its size and retention. */
@ConfigMapping(prefix = "myostream.topics")
public interface TopicSettings {
  /** Starts the name of every topic and consumer group, so that systems can share a cluster. */
  @WithDefault("emg")
  String prefix();

  /** Partitions per topic: the most replicas of a service that can share its work. */
  @WithDefault("12")
  int partitions();

  /** Copies of each partition. By default, the broker decides. */
  Optional<Short> replication();

  /** How long to keep a topic's records, by its name without the prefix, such as frames. */
  Map<String, Duration> retention();

  /** The longest that a compacted topic keeps the bytes of a deleted record. */
  @WithDefault("24h")
  Duration erasureLag();
}
