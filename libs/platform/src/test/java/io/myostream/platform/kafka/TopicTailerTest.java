package io.myostream.platform.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.myostream.platform.supervision.Fault;
import io.myostream.platform.supervision.Supervisor;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.MockConsumer;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class TopicTailerTest {
  private static final TopicPartition FIRST = new TopicPartition("emg.deployments", 0);
  private static final String LOOP = "tail-deployments";

  private final MeterRegistry metrics = new SimpleMeterRegistry();
  private final List<String> exits = new CopyOnWriteArrayList<>();
  private final Supervisor supervisor = new Supervisor(metrics, exits::add);
  private final List<String> read = new CopyOnWriteArrayList<>();

  @AfterEach
  void stop() {
    supervisor.close();
    assertThat(exits).isEmpty();
  }

  /** Delivers records at one poll. Each key is its partition and offset, such as "0:1". */
  private static void deliver(MockConsumer<String, byte[]> consumer, String... keys) {
    consumer.schedulePollTask(
        () ->
            Stream.of(keys)
                .forEach(
                    key ->
                        consumer.addRecord(
                            new ConsumerRecord<>(
                                FIRST.topic(),
                                key.charAt(0) - '0',
                                key.charAt(2) - '0',
                                key,
                                null))));
  }

  @ParameterizedTest
  @EnumSource
  void aPollThatThrowsOrHangsGoesOnWithANewConsumerFromWhereItWas(Fault fault) {
    MockConsumer<String, byte[]> first = new MockConsumer<>("earliest");
    deliver(first, "0:0");
    first.schedulePollTask(() -> fault.strike(supervisor, LOOP));
    MockConsumer<String, byte[]> second = new MockConsumer<>("earliest");
    deliver(second, "0:0", "0:1");

    try (TopicTailer tailer =
        new TopicTailer(
            supervisor,
            List.of(first, second).iterator()::next,
            Map.of(FIRST, 0L),
            topic -> 1,
            record -> read.add(record.key()))) {
      tailer.awaitOffsets(Map.of(FIRST, 2L));
    }
    assertThat(read).containsExactly("0:0", "0:1");
    assertThat(metrics.counter("myostream.loop.restarts", "loop", LOOP).count()).isEqualTo(1);
  }

  @ParameterizedTest
  @EnumSource
  void aRecordThatThrowsOrHangsIsCountedAndTheNextIsRead(Fault fault) {
    MockConsumer<String, byte[]> consumer = new MockConsumer<>("earliest");
    deliver(consumer, "0:0", "0:1");

    try (TopicTailer tailer =
        new TopicTailer(
            supervisor,
            () -> consumer,
            Map.of(FIRST, 0L),
            topic -> 1,
            record -> {
              if (record.offset() == 0) {
                fault.strike(supervisor, LOOP);
              }
              read.add(record.key());
            })) {
      tailer.awaitOffsets(Map.of(FIRST, 2L));
    }
    assertThat(read).containsExactly("0:1");
    assertThat(metrics.counter("myostream.loop.errors", "loop", LOOP).count()).isPositive();
  }

  @Test
  void aPartitionThatTheTopicGainsIsReadFromItsStart() {
    MockConsumer<String, byte[]> consumer = new MockConsumer<>("earliest");
    AtomicInteger partitions = new AtomicInteger(1);
    consumer.schedulePollTask(partitions::incrementAndGet);
    deliver(consumer, "1:0");

    try (TopicTailer tailer =
        new TopicTailer(
            supervisor,
            () -> consumer,
            Map.of(FIRST, 0L),
            topic -> partitions.get(),
            record -> read.add(record.key()))) {
      tailer.awaitOffsets(Map.of(new TopicPartition(FIRST.topic(), 1), 1L));
    }
    assertThat(read).containsExactly("1:0");
  }
}
