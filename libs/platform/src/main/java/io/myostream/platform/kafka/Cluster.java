package io.myostream.platform.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.MeterRegistry;
import io.myostream.platform.supervision.BackgroundTasks;
import io.myostream.platform.supervision.Supervisor;
import io.myostream.schemas.Topic;
import io.smallrye.common.annotation.Identifier;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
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
public final class Cluster implements TopicLayout {
  private static final Logger LOG = Logger.getLogger(Cluster.class);
  private static final Duration RETRY_PAUSE = Duration.ofMillis(200);
  private static final Duration REFRESH_INTERVAL = Duration.ofSeconds(10);

  /** Kafka's default for the least session timeout. */
  private static final Duration SAFE_SESSION_TIMEOUT = Duration.ofSeconds(6);

  private static final int HEARTBEATS_PER_SESSION = 6;

  private final Map<String, Object> common;
  private final Supervisor supervisor;
  private final Admin admin;
  private final TopicSetup setup;
  private final Map<Topic, String> names = new EnumMap<>(Topic.class);
  private final Map<String, Integer> partitions = new ConcurrentHashMap<>();
  private final String prefix;
  private final Duration sessionTimeout;
  private final BackgroundTasks tasks;

  /** Waits for Kafka for as long as it takes, or until the process is told to stop. */
  Cluster(
      @Identifier("default-kafka-broker") Map<String, Object> common,
      TopicSettings settings,
      GroupSettings groups,
      Supervisor supervisor,
      MeterRegistry metrics) {
    this.common = Map.copyOf(common);
    this.supervisor = supervisor;
    prefix = settings.prefix();
    Arrays.stream(Topic.values()).forEach(topic -> names.put(topic, topic.under(prefix)));
    for (String name : settings.retention().keySet()) {
      if (Arrays.stream(Topic.values())
          .noneMatch(topic -> topic.shortName().equals(name) && topic.retention().isPresent())) {
        throw new IllegalArgumentException(
            "myostream.topics.retention." + name + " names no topic that is kept for a time");
      }
    }
    admin = FailoverAdmin.retrying(config(Map.of()));
    setup = new TopicSetup(admin, metrics);
    List<TopicSpec> specs =
        Arrays.stream(Topic.values()).map(topic -> TopicSpec.of(topic, settings)).toList();
    partitions.putAll(atStart(() -> setup.ensure(specs)));
    sessionTimeout =
        Collections.max(
            List.of(
                groups.sessionTimeout(), setup.minSessionTimeout().orElse(SAFE_SESSION_TIMEOUT)));
    tasks = supervisor.tasks("topic-layout");
    tasks.every(REFRESH_INTERVAL, () -> refreshOrCreate(specs));
  }

  /** A topic that someone deletes comes back empty, as it would at the next start. */
  private void refreshOrCreate(List<TopicSpec> specs) {
    try {
      refresh(names.values());
    } catch (Unavailable e) {
      if (!(e.getCause() instanceof UnknownTopicOrPartitionException)) {
        throw e;
      }
      LOG.warn("A topic has been deleted, and is created again");
      partitions.putAll(setup.ensure(specs));
    }
  }

  /**
   * Repeats a request until Kafka answers. Quarkus holds a signal back until the service has
   * started, so this listens for one itself.
   *
   * @throws Unavailable if Kafka refuses, or the process is told to stop
   */
  public <T> T atStart(Supplier<T> request) {
    Thread onSignal = new Thread(Thread.currentThread()::interrupt, "stop-waiting");
    Runtime.getRuntime().addShutdownHook(onSignal);
    try {
      while (true) {
        try {
          return request.get();
        } catch (Unavailable e) {
          if (!e.mayPass()) {
            throw e;
          }
          LOG.infof("Waiting for Kafka at %s", common.get("bootstrap.servers"));
          LockSupport.parkNanos(RETRY_PAUSE.toNanos());
        }
      }
    } finally {
      try {
        Runtime.getRuntime().removeShutdownHook(onSignal);
      } catch (IllegalStateException stopping) {
        // The interrupt has done its work, and must not cut the shutdown short.
        Thread.interrupted();
      }
    }
  }

  /** Creates or checks a further topic, and gives it at least the partitions of its spec. */
  public void ensure(TopicSpec spec) {
    if (setup.ensure(List.of(spec)).getOrDefault(spec.name(), 0) < spec.partitions()) {
      setup.grow(spec.name(), spec.partitions());
    }
  }

  private void refresh(Collection<String> topics) {
    // A broker that lags may give an old count, and a topic never shrinks.
    setup
        .partitionCounts(topics)
        .forEach((topic, count) -> partitions.merge(topic, count, Math::max));
  }

  /** The id that Kafka gave the topic. A copy on another cluster has another. */
  String topicId(Topic topic) {
    return setup.topicId(name(topic));
  }

  /** The settings of topics, by name. It leaves out a topic whose settings Kafka does not give. */
  public Map<String, Map<String, String>> configs(List<String> topics) {
    return setup.configs(topics);
  }

  /** Asks Kafka how many partitions the topic has now. */
  public int currentPartitions(Topic topic) {
    refresh(List.of(name(topic)));
    return partitions(topic);
  }

  @Override
  public int partitions(Topic topic) {
    return partitions(name(topic));
  }

  int partitions(String topic) {
    return partitions.getOrDefault(topic, 0);
  }

  Supervisor supervisor() {
    return supervisor;
  }

  /**
   * A consumer's settings with the quickest failure detection that the brokers allow, unless they
   * name their own.
   */
  public Map<String, Object> withSessionTimeout(Map<String, Object> own) {
    Map<String, Object> config = config(own);
    if (config.putIfAbsent(
            ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, (int) sessionTimeout.toMillis())
        == null) {
      config.putIfAbsent(
          ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG,
          (int) sessionTimeout.toMillis() / HEARTBEATS_PER_SESSION);
    }
    return config;
  }

  /** The topic's name under this system's prefix. */
  public String name(Topic topic) {
    return requireNonNull(names.get(topic));
  }

  /** A consumer group's name under this system's prefix. */
  public String group(String name) {
    return prefix + "." + name;
  }

  @Override
  public TopicPartition partitionOf(Topic topic, String key) {
    return partitionAfter(topic, key, 0);
  }

  /** The partition that comes some steps after a key's, going round. */
  public TopicPartition partitionAfter(Topic topic, String key, int steps) {
    long place = (long) Utils.toPositive(Utils.murmur2(key.getBytes(UTF_8))) + steps;
    return new TopicPartition(name(topic), Math.floorMod(place, partitions(topic)));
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
    IntStream.range(0, currentPartitions(topic))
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
    tasks.close();
    admin.close(Duration.ofSeconds(1));
  }
}
