package io.myostream.platform.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import io.myostream.schemas.Topic;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.ConfigEntry.ConfigSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class TopicSpecTest {
  private record Settings(
      String prefix,
      int partitions,
      Optional<Short> replication,
      Map<String, Duration> retention,
      Duration erasureLag)
      implements TopicSettings {}

  private static TopicSpec spec(Topic topic, int replication) {
    return TopicSpec.of(
        topic,
        new Settings("emg", 2, Optional.of((short) replication), Map.of(), Duration.ofDays(1)));
  }

  private static Config config(ConfigSource source, Map<String, String> values) {
    return new Config(
        values.entrySet().stream()
            .map(
                value ->
                    new ConfigEntry(
                        value.getKey(),
                        value.getValue(),
                        source,
                        false,
                        false,
                        List.of(),
                        ConfigEntry.ConfigType.STRING,
                        null))
            .toList());
  }

  private static List<String> cures(List<TopicSpec.Mismatch> mismatches) {
    return mismatches.stream()
        .map(
            one -> one.setting() + "=" + one.wanted() + (one.correctable() ? " applied" : " named"))
        .toList();
  }

  @ParameterizedTest
  @EnumSource
  void aTopicAsItIsCreatedHasNoMismatch(Topic topic) {
    Map<String, String> created = spec(topic, 3).newTopic().configs();

    assertThat(created).containsEntry("min.insync.replicas", "2");
    assertThat(spec(topic, 3).mismatches(config(ConfigSource.DYNAMIC_TOPIC_CONFIG, created), 3))
        .isEmpty();
  }

  @Test
  void aTopicThatAClientMadeWithKafkasDefaultsIsCorrected() {
    Config defaults =
        config(
            ConfigSource.DEFAULT_CONFIG,
            Map.of(
                "cleanup.policy",
                "delete",
                "message.timestamp.type",
                "CreateTime",
                "min.insync.replicas",
                "1"));

    assertThat(cures(spec(Topic.MODELS, 1).mismatches(defaults, 1)))
        .containsExactly("cleanup.policy=compact applied");
    assertThat(cures(spec(Topic.FRAMES, 3).mismatches(defaults, 3)))
        .containsExactlyInAnyOrder(
            "message.timestamp.type=LogAppendTime applied", "min.insync.replicas=2 applied");
  }

  @Test
  void whatSomeoneChoseOrWouldDeleteRecordsIsOnlyNamedWithItsCure() {
    List<TopicSpec.Mismatch> chosen =
        spec(Topic.MODELS, 1)
            .mismatches(
                config(
                    ConfigSource.DYNAMIC_TOPIC_CONFIG, Map.of("cleanup.policy", "compact,delete")),
                1);

    assertThat(cures(chosen)).containsExactly("cleanup.policy=compact named");
    assertThat(chosen.get(0).describe())
        .contains("--topic emg.models --add-config cleanup.policy=compact");
    assertThat(
            cures(
                spec(Topic.FRAMES, 1)
                    .mismatches(
                        config(
                            ConfigSource.STATIC_BROKER_CONFIG, Map.of("cleanup.policy", "compact")),
                        1)))
        .containsExactly("cleanup.policy=delete named");
  }
}
