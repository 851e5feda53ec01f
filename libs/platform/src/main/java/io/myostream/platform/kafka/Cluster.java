package io.myostream.platform.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.myostream.schemas.Topic;
import io.smallrye.common.annotation.Identifier;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.common.utils.Utils;
import org.jboss.logging.Logger;

/**
 * The Kafka cluster, with every topic in place. Clients made here get all {@code kafka.*} settings.
 */
@Singleton
public final class Cluster {
  private static final Logger LOG = Logger.getLogger(Cluster.class);
  private static final Duration START_TIMEOUT = Duration.ofMinutes(2);

  private final Map<String, Object> common;
  private final Admin admin;
  private final Map<Topic, String> names = new EnumMap<>(Topic.class);
  private final Map<Topic, Integer> partitions = new EnumMap<>(Topic.class);
  private final String prefix;

  Cluster(@Identifier("default-kafka-broker") Map<String, Object> common, TopicSettings settings) {
    this.common = Map.copyOf(common);
    prefix = settings.prefix();
    Arrays.stream(Topic.values()).forEach(topic -> names.put(topic, topic.under(prefix)));
    for (String name : settings.retention().keySet()) {
      if (Arrays.stream(Topic.values())
          .noneMatch(topic -> topic.shortName().equals(name) && topic.retention().isPresent())) {
        throw new IllegalArgumentException(
            "myostream.topics.retention." + name + " names no topic that is kept for a time");
      }
    }
    admin = Admin.create(config(Map.of()));
    Instant deadline = Instant.now().plus(START_TIMEOUT);
    while (partitions.size() < names.size()) {
      try {
        createMissing(settings);
      } catch (Unavailable e) {
        if (Instant.now().isAfter(deadline)
            || !(e.getCause() == null || e.getCause() instanceof RetriableException)) {
          throw e;
        }
        LOG.infof("Waiting for Kafka at %s", common.get("bootstrap.servers"));
        LockSupport.parkNanos(Duration.ofMillis(200).toNanos());
      }
    }
  }

  private void createMissing(TopicSettings settings) {
    Set<String> existing = Unavailable.await(admin.listTopics().names(), "list its topics");
    List<NewTopic> missing =
        Arrays.stream(Topic.values())
            .filter(topic -> !existing.contains(name(topic)))
            .map(topic -> definition(topic, settings))
            .toList();
    for (KafkaFuture<Void> created : admin.createTopics(missing).values().values()) {
      try {
        Unavailable.await(created, "create a topic");
      } catch (Unavailable e) {
        // Another service got there first.
        if (!(e.getCause() instanceof TopicExistsException)) {
          throw e;
        }
      }
    }
    Map<String, TopicDescription> found =
        Unavailable.await(
            admin.describeTopics(names.values()).allTopicNames(), "describe the topics");
    names.forEach(
        (topic, name) ->
            partitions.put(topic, requireNonNull(found.get(name)).partitions().size()));
  }

  private NewTopic definition(Topic topic, TopicSettings settings) {
    Map<String, String> config = new HashMap<>();
    topic
        .retention()
        .ifPresentOrElse(
            usual ->
                config.put(
                    TopicConfig.RETENTION_MS_CONFIG,
                    String.valueOf(
                        settings.retention().getOrDefault(topic.shortName(), usual).toMillis())),
            () ->
                config.put(TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_COMPACT));
    // Only closed segments expire or are compacted, so these bound how long erased signal lingers.
    config.put(TopicConfig.SEGMENT_MS_CONFIG, String.valueOf(Duration.ofDays(1).toMillis()));
    if (topic.retention().isEmpty()) {
      config.put(
          TopicConfig.MAX_COMPACTION_LAG_MS_CONFIG,
          String.valueOf(settings.erasureLag().toMillis()));
    }
    if (topic == Topic.FRAMES) {
      // A gateway's clock may be hours off, and must decide neither retention nor a window's age.
      config.put(TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG, "LogAppendTime");
    }
    if (topic == Topic.DEVICE_STATUS) {
      // This topic gets a record per device and second.
      config.put(TopicConfig.SEGMENT_MS_CONFIG, String.valueOf(Duration.ofMinutes(10).toMillis()));
    }
    if (topic == Topic.WINDOWS) {

      config.put(TopicConfig.SEGMENT_MS_CONFIG, String.valueOf(Duration.ofMinutes(15).toMillis()));
    }
    return new NewTopic(name(topic), Optional.of(settings.partitions()), settings.replication())
        .configs(config);
  }

  /** The topic's name under this system's prefix. */
  public String name(Topic topic) {
    return requireNonNull(names.get(topic));
  }

  /** A consumer group's name under this system's prefix. */
  public String group(String name) {
    return prefix + "." + name;
  }

  /** The partition that records with this key go to. */
  public TopicPartition partitionOf(Topic topic, String key) {
    return partitionAfter(topic, key, 0);
  }

  /** The partition that comes some steps after a key's, going round. */
  public TopicPartition partitionAfter(Topic topic, String key, int steps) {
    long place = (long) Utils.toPositive(Utils.murmur2(key.getBytes(UTF_8))) + steps;
    return new TopicPartition(
        name(topic), Math.floorMod(place, requireNonNull(partitions.get(topic))));
  }

  /** For each partition, the offset of the next record to be written. */
  public Map<TopicPartition, Long> endOffsets(Topic topic) {
    return offsets(topic, OffsetSpec.latest());
  }

  /** For each partition, the offset of the oldest record that is kept. */
  public Map<TopicPartition, Long> startOffsets(Topic topic) {
    return offsets(topic, OffsetSpec.earliest());
  }

  private Map<TopicPartition, Long> offsets(Topic topic, OffsetSpec which) {
    Map<TopicPartition, OffsetSpec> wanted = new HashMap<>();
    IntStream.range(0, requireNonNull(partitions.get(topic)))
        .forEach(p -> wanted.put(new TopicPartition(name(topic), p), which));
    Map<TopicPartition, Long> offsets = new HashMap<>();
    Unavailable.await(admin.listOffsets(wanted).all(), "give its offsets")
        .forEach((partition, info) -> offsets.put(partition, info.offset()));
    return offsets;
  }

  /** A new consumer that commits nothing by itself. The caller closes it. */
  public KafkaConsumer<String, byte[]> consumer(Map<String, Object> own) {
    Map<String, Object> config = config(own);
    config.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
    config.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
    config.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    return new KafkaConsumer<>(config, new StringDeserializer(), new ByteArrayDeserializer());
  }

  /** A new producer that sends at once and waits for all replicas. The caller closes it. */
  public KafkaProducer<String, byte[]> producer(Map<String, Object> own) {
    Map<String, Object> config = config(own);
    config.put(ProducerConfig.ACKS_CONFIG, "all");
    // With no wait at all, a busy service spends most of its time on tiny requests.
    config.putIfAbsent(ProducerConfig.LINGER_MS_CONFIG, 2);
    config.putIfAbsent(ProducerConfig.BATCH_SIZE_CONFIG, 65_536);
    return new KafkaProducer<>(config, new StringSerializer(), new ByteArraySerializer());
  }

  private Map<String, Object> config(Map<String, Object> own) {
    Map<String, Object> config = new HashMap<>(common);
    config.putAll(own);
    return config;
  }

  @PreDestroy
  void close() {
    admin.close(Duration.ofSeconds(1));
  }
}
