package io.myostream.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.myostream.platform.kafka.InMemoryTable;
import io.myostream.platform.supervision.Eventually;
import io.myostream.platform.supervision.Fault;
import io.myostream.platform.supervision.Loop;
import io.myostream.platform.supervision.Supervisor;
import io.myostream.schemas.Codec;
import io.myostream.schemas.Gesture;
import io.myostream.schemas.GestureState;
import java.time.Duration;
import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.MockConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.OffsetCommitCallback;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.MockProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Polling, sending and committing, between Kafka's mock clients. */
class WindowConsumerTest {
  private static final TopicPartition PARTITION = new TopicPartition("windows", 0);
  private static final byte[] MODEL = TestModels.model(40, 400);

  private final MeterRegistry metrics = new SimpleMeterRegistry();
  private final List<String> exits = new CopyOnWriteArrayList<>();
  private final Supervisor supervisor = new Supervisor(metrics, exits::add);
  private final Map<TopicPartition, OffsetAndMetadata> committed = new ConcurrentHashMap<>();

  /** The topics of which the producer has no metadata, and so takes nothing. */
  private final Set<String> unknownTopics = ConcurrentHashMap.newKeySet();

  private final MockProducer<String, byte[]> producer =
      new MockProducer<>(false, null, new StringSerializer(), new ByteArraySerializer()) {
        @Override
        public synchronized Future<RecordMetadata> send(
            ProducerRecord<String, byte[]> record, Callback done) {
          if (!unknownTopics.contains(record.topic())) {
            return super.send(record, done);
          }
          done.onCompletion(null, new TimeoutException("no metadata"));
          return new CompletableFuture<>();
        }
      };
  private final Outbox outbox = new Outbox(producer, supervisor);
  private final LoadedModels models =
      new LoadedModels(id -> MODEL, Duration.ofHours(1), 1L << 40, () -> Instant.EPOCH, supervisor);
  private final Decisions decisions =
      new Decisions(
          DeviceTables.of(TestModels::deployment),
          new GesturesOnly() {
            @Override
            public void gesture(Gesture gesture, boolean changed, PendingAck ack) {
              String text =
                  gesture.getState() == GestureState.LOST
                      ? "lost"
                      : String.valueOf(gesture.getEndSample());
              outbox.send(new ProducerRecord<>("gestures", text, new byte[0]), ack);
            }

            @Override
            public void shadow(boolean agreed) {}
          },
          () -> 0);
  private final DeadLetterSink deadLetters =
      (key, value, refusal, ack) ->
          outbox.send(new ProducerRecord<>("dead", refusal.reason().code(), value), ack);
  private final WindowConsumer.Pipeline pipeline =
      new WindowConsumer.Pipeline(
          "windows",
          new DeployedModels(models, new InMemoryTable<>(), device -> 0),
          new WindowBatcher(models, decisions, deadLetters, 1L << 40, supervisor),
          decisions,
          deadLetters,
          outbox,
          supervisor,
          metrics.timer("stage"));

  @BeforeEach
  void loadTheModel() {
    Eventually.holds(() -> assertThat(models.isSettled("m")).isTrue());
  }

  @AfterEach
  void stop() {
    models.close();
    supervisor.close();
    assertThat(exits).isEmpty();
  }

  /** A consumer that is given the partition at its first poll. */
  private MockConsumer<String, byte[]> consumer() {
    MockConsumer<String, byte[]> consumer =
        new MockConsumer<>("earliest") {
          @Override
          public synchronized void commitAsync(
              Map<TopicPartition, OffsetAndMetadata> offsets, OffsetCommitCallback done) {
            committed.putAll(offsets);
          }

          @Override
          public void commitSync(Map<TopicPartition, OffsetAndMetadata> offsets, Duration timeout) {
            committed.putAll(offsets);
          }
        };
    consumer.updateBeginningOffsets(Map.of(PARTITION, 0L));
    consumer.schedulePollTask(() -> consumer.rebalance(List.of(PARTITION)));
    return consumer;
  }

  private static void deliver(MockConsumer<String, byte[]> consumer, long offset, byte[] value) {
    consumer.schedulePollTask(
        () -> consumer.addRecord(new ConsumerRecord<>("windows", 0, offset, "arm", value)));
  }

  private static byte[] window(long end) {
    return Codec.WINDOW.encode(TestModels.window("arm", "m", 40, end, 0));
  }

  private WindowConsumer afterPolling(MockConsumer<String, byte[]> consumer, byte[]... values) {
    WindowConsumer step = new WindowConsumer(consumer, pipeline);
    step.run();
    for (int offset = 0; offset < values.length; offset++) {
      deliver(consumer, offset, values[offset]);
      step.run();
    }
    return step;
  }

  private List<String> sent() {
    return producer.history().stream().map(ProducerRecord::key).toList();
  }

  @Test
  void onlyWindowsWhoseGesturesAreStoredAreCommittedAndItsDevicesAreLeftAtRest() {
    WindowConsumer step = afterPolling(consumer(), window(40), new byte[] {1}, window(48));
    producer.completeNext();
    producer.completeNext();
    step.close();

    assertThat(sent()).containsExactly("40", "undecodable", "48", "lost");
    assertThat(committed.get(PARTITION).offset()).isEqualTo(2);
  }

  @Test
  void aLaterPollIsNotCommittedBeforeAnEarlierOne() {
    PendingCommits commits = new PendingCommits();
    PendingAck first = commits.add(PARTITION, 10);
    commits.add(PARTITION, 20).release();
    assertThat(commits.takeDone()).isEmpty();

    first.release();
    assertThat(commits.takeDone()).containsExactly(Map.entry(PARTITION, new OffsetAndMetadata(20)));
  }

  @Test
  void whileKafkaIsAwayNothingBlocksAndAfterwardsEverythingGoesOutInOrder() {
    unknownTopics.addAll(List.of("gestures", "dead"));
    MockConsumer<String, byte[]> consumer = consumer();
    WindowConsumer step =
        afterPolling(consumer, window(40), new byte[(int) Outbox.MAX_UNSTORED_BYTES]);
    decisions.handOver(Set.of(0));
    step.run();
    assertThat(consumer.paused()).containsExactly(PARTITION);
    assertThat(sent()).isEmpty();

    unknownTopics.clear();
    step.run();
    producer.flush();
    step.run();

    assertThat(sent()).hasSize(3).containsSubsequence("40", "lost");
    assertThat(consumer.paused()).isEmpty();
  }

  @Test
  void aMissingDeadLetterTopicHoldsUpNoGesture() {
    unknownTopics.add("dead");
    afterPolling(consumer(), new byte[] {1}, window(40));

    assertThat(sent()).containsExactly("40");
  }

  @Test
  void aGestureThatKafkaRefusesEndsTheConsumerWithoutACommit() {
    WindowConsumer step = afterPolling(consumer(), window(40));
    producer.errorNext(new TopicAuthorizationException("no right to write"));

    assertThatThrownBy(step::run).hasMessageContaining("no right to write");
    step.close();
    assertThat(committed).isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void aPollThatThrowsOrHangsIsFollowedByANewConsumer(Fault fault) {
    MockConsumer<String, byte[]> first = consumer();
    first.schedulePollTask(() -> fault.strike(supervisor, WindowConsumer.LOOP));
    MockConsumer<String, byte[]> second = consumer();
    deliver(second, 0, window(40));
    Iterator<MockConsumer<String, byte[]>> consumers = List.of(first, second).iterator();

    try (Loop loop =
        supervisor.loop(
            WindowConsumer.LOOP,
            WindowConsumer.STALL_TIMEOUT,
            () -> new WindowConsumer(consumers.next(), pipeline))) {
      Eventually.holds(() -> assertThat(sent()).containsExactly("40"));
    }
    assertThat(first.closed()).isTrue();
    assertThat(metrics.counter("myostream.loop.restarts", "loop", "windows").count()).isEqualTo(1);
  }
}
