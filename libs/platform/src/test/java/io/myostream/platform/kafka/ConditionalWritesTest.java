package io.myostream.platform.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;

class ConditionalWritesTest {
  private final List<ConsumerRecord<String, byte[]>> log = new ArrayList<>();
  private long end;

  /** One table over the log, which reads only when told to. */
  private final class Replica {
    final ConditionalWrites conditions;
    final Map<String, String> values = new HashMap<>();
    long readTo;

    Replica(String topicId) {
      conditions = new ConditionalWrites(topicId);
    }

    Replica catchUp() {
      for (ConsumerRecord<String, byte[]> record : log) {
        if (record.offset() >= readTo && conditions.accepts(record)) {
          values.compute(
              record.key(),
              (key, old) -> record.value() == null ? null : new String(record.value(), UTF_8));
        }
      }
      readTo = end;
      return this;
    }

    boolean write(String key, String value) {
      return conditions.write(
          record(key, value),
          readTo,
          sent -> {
            append(sent);
            catchUp();
          });
    }
  }

  private final Replica one = new Replica("topic");
  private final Replica other = new Replica("topic");

  private static ProducerRecord<String, byte[]> record(String key, String value) {
    return new ProducerRecord<>("table", 0, key, value == null ? null : value.getBytes(UTF_8));
  }

  private void append(ProducerRecord<String, byte[]> sent) {
    ConsumerRecord<String, byte[]> stored =
        new ConsumerRecord<>("table", 0, end++, sent.key(), sent.value());
    sent.headers().forEach(stored.headers()::add);
    log.add(stored);
  }

  @Test
  void ofTwoWritesFromOneStateOnlyTheFirstCountsForAnyReader() {
    assertThat(one.write("arm", "rollback")).isTrue();
    assertThat(other.write("arm", "promotion")).isFalse();

    for (Replica reader : List.of(one, other, new Replica("topic"))) {
      assertThat(reader.catchUp().values).containsExactly(Map.entry("arm", "rollback"));
    }
  }

  @Test
  void writesToOtherKeysDoNotConflict() {
    one.write("left", "a");

    assertThat(other.write("right", "b")).isTrue();
  }

  @Test
  void aLateWriteDoesNotBringBackADeletedKey() {
    one.write("job", "running");
    append(record("job", null));

    assertThat(one.write("job", "half done")).isFalse();
    assertThat(other.catchUp().values).isEmpty();
  }

  @Test
  void aKeyIsContestedUntilItsTrueValueIsItsLastRecord() {
    one.write("arm", "rollback");
    other.write("arm", "promotion");
    assertThat(one.catchUp().conditions.contested()).containsOnlyKeys("arm");

    assertThat(one.write("arm", one.values.get("arm"))).isTrue();
    log.subList(0, log.size() - 1).clear();

    assertThat(one.conditions.contested()).isEmpty();
    assertThat(new Replica("topic").catchUp().values).containsEntry("arm", "rollback");
  }

  @Test
  void aWriterFurtherBehindThanReadersRememberLoses() {
    one.write("arm", "rollback");
    for (int i = 0; i < 2 * ConditionalWrites.MAX_LAG; i++) {
      append(record("leg", "busy"));
    }

    assertThat(other.write("arm", "promotion")).isFalse();
  }

  @Test
  void aRecordThatIsDeliveredAgainGetsTheSameVerdict() {
    one.write("arm", "rollback");
    other.write("arm", "promotion");

    assertThat(log.stream().map(other.conditions::accepts)).containsExactly(true, false);
  }

  @Test
  void aCopyOfTheTopicWithOtherOffsetsShowsTheLastValue() {
    one.write("arm", "first");
    one.write("arm", "second");
    List<ConsumerRecord<String, byte[]>> originals = List.copyOf(log);
    log.clear();
    originals.forEach(
        old -> append(new ProducerRecord<>("table", 0, old.key(), old.value(), old.headers())));

    assertThat(new Replica("copy").catchUp().values).containsEntry("arm", "second");
  }

  @Test
  void noIncrementIsLostHoweverReplicasInterleave() {
    Random random = new Random(1);
    List<Replica> replicas = List.of(one, other, new Replica("topic"));
    int counted = 0;
    for (int turn = 0; turn < 500; turn++) {
      Replica replica = replicas.get(random.nextInt(replicas.size()));
      if (random.nextBoolean()) {
        replica.catchUp();
      } else {
        int seen = Integer.parseInt(replica.values.getOrDefault("n", "0"));
        counted += replica.write("n", String.valueOf(seen + 1)) ? 1 : 0;
      }
    }

    assertThat(counted).isStrictlyBetween(0, log.size());
    assertThat(one.catchUp().values).containsEntry("n", String.valueOf(counted));
  }
}
