package io.myostream.platform.kafka;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.InvalidPartitionsException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.jboss.logging.Logger;

/** Creates missing topics, and checks those that exist against what the code assumes. */
final class TopicSetup {
  private static final Logger LOG = Logger.getLogger(TopicSetup.class);

  private final Admin admin;
  private final Set<String> mismatched = ConcurrentHashMap.newKeySet();

  TopicSetup(Admin admin, MeterRegistry metrics) {
    this.admin = admin;
    Gauge.builder("myostream.topic.mismatches", mismatched::size).register(metrics);
  }

  /** Returns each topic's partition count, or throws {@link Unavailable}. */
  Map<String, Integer> ensure(List<TopicSpec> specs) {
    Set<String> existing = Unavailable.await(admin.listTopics().names(), "list its topics");
    List<NewTopic> missing =
        specs.stream()
            .filter(spec -> !existing.contains(spec.name()))
            .map(TopicSpec::newTopic)
            .toList();
    admin
        .createTopics(missing)
        .values()
        .values()
        .forEach(created -> awaitUnless(TopicExistsException.class, created, "create a topic"));
    Map<String, TopicDescription> found = describe(specs.stream().map(TopicSpec::name).toList());
    check(specs, found);
    return counts(found);
  }

  /** Gives a topic at least this many partitions. */
  void grow(String topic, int partitions) {
    awaitUnless(
        InvalidPartitionsException.class,
        admin.createPartitions(Map.of(topic, NewPartitions.increaseTo(partitions))).all(),
        "add partitions to " + topic);
  }

  /** Another service may have got there first. */
  private static void awaitUnless(
      Class<? extends Exception> alreadyDone, KafkaFuture<Void> answer, String what) {
    try {
      Unavailable.await(answer, what);
    } catch (Unavailable e) {
      if (!alreadyDone.isInstance(e.getCause())) {
        throw e;
      }
    }
  }

  Map<String, Integer> partitionCounts(Collection<String> topics) {
    return counts(describe(topics));
  }

  String topicId(String topic) {
    return requireNonNull(describe(List.of(topic)).get(topic)).topicId().toString();
  }

  Map<String, Map<String, String>> configs(List<String> topics) {
    Map<String, Map<String, String>> configs = new HashMap<>();
    admin
        .describeConfigs(topics.stream().map(TopicSetup::resource).toList())
        .values()
        .forEach(
            (topic, answer) -> {
              try {
                configs.put(
                    topic.name(),
                    Unavailable.await(answer, "give a topic's settings").entries().stream()
                        .filter(entry -> entry.value() != null)
                        .collect(Collectors.toMap(ConfigEntry::name, ConfigEntry::value)));
              } catch (Unavailable e) {
                LOG.warnf("The settings of %s are unknown: %s", topic.name(), e.getMessage());
              }
            });
    return configs;
  }

  private Map<String, TopicDescription> describe(Collection<String> topics) {
    return Unavailable.await(admin.describeTopics(topics).allTopicNames(), "describe the topics");
  }

  private static Map<String, Integer> counts(Map<String, TopicDescription> topics) {
    return topics.values().stream()
        .collect(Collectors.toMap(TopicDescription::name, topic -> topic.partitions().size()));
  }

  private void check(List<TopicSpec> specs, Map<String, TopicDescription> found) {
    Map<ConfigResource, Config> configs;
    try {
      configs =
          Unavailable.await(
              admin
                  .describeConfigs(specs.stream().map(spec -> resource(spec.name())).toList())
                  .all(),
              "give the topics' settings");
    } catch (Unavailable e) {
      if (e.mayPass()) {
        throw e;
      }
      LOG.warnf(
          "The topics' settings are not checked, which needs the DescribeConfigs right: %s",
          e.getMessage());
      return;
    }
    for (TopicSpec spec : specs) {
      int replicas = requireNonNull(found.get(spec.name())).partitions().get(0).replicas().size();
      if (spec.replication().filter(wanted -> replicas < wanted).isPresent()) {
        mismatched.add(spec.name());
        LOG.errorf(
            "The topic %s has %d replicas, fewer than myostream.topics.replication. Add them with"
                + " kafka-reassign-partitions.sh",
            spec.name(), replicas);
      }
      spec.mismatches(requireNonNull(configs.get(resource(spec.name()))), replicas)
          .forEach(this::report);
    }
  }

  private void report(TopicSpec.Mismatch mismatch) {
    if (mismatch.correctable() && correct(mismatch)) {
      LOG.warnf(
          "The topic %s had %s=%s, and now has %s",
          mismatch.topic(), mismatch.setting(), mismatch.found(), mismatch.wanted());
    } else {
      mismatched.add(mismatch.topic() + " " + mismatch.setting());
      LOG.error(mismatch.describe());
    }
  }

  private boolean correct(TopicSpec.Mismatch mismatch) {
    AlterConfigOp set =
        new AlterConfigOp(
            new ConfigEntry(mismatch.setting(), mismatch.wanted()), AlterConfigOp.OpType.SET);
    try {
      Unavailable.await(
          admin.incrementalAlterConfigs(Map.of(resource(mismatch.topic()), List.of(set))).all(),
          "change a topic");
      return true;
    } catch (Unavailable e) {
      if (e.mayPass()) {
        throw e;
      }
      return false;
    }
  }

  /**
   * The least session timeout that the brokers allow a group's member; empty if they do not say.
   */
  Optional<Duration> minSessionTimeout() {
    try {
      String broker =
          Unavailable.await(admin.describeCluster().nodes(), "list its brokers")
              .iterator()
              .next()
              .idString();
      return Unavailable.await(
              admin
                  .describeConfigs(List.of(new ConfigResource(ConfigResource.Type.BROKER, broker)))
                  .all(),
              "give its settings")
          .values()
          .stream()
          .findFirst()
          .map(config -> config.get("group.min.session.timeout.ms"))
          .map(ConfigEntry::value)
          .map(millis -> Duration.ofMillis(Long.parseLong(millis)));
    } catch (Unavailable e) {
      LOG.infof("The brokers' least session timeout is unknown: %s", e.getMessage());
      return Optional.empty();
    }
  }

  private static ConfigResource resource(String topic) {
    return new ConfigResource(ConfigResource.Type.TOPIC, topic);
  }
}
