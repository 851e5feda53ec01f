package io.myostream.window;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.myostream.platform.kafka.QueuedAt;
import io.myostream.platform.supervision.Fault;
import io.myostream.platform.supervision.Supervisor;
import io.myostream.schemas.Codec;
import io.myostream.schemas.Deployment;
import io.myostream.schemas.EmgFrame;
import io.myostream.schemas.RecipeSpec;
import io.myostream.schemas.Refusal;
import io.myostream.schemas.SampleEncoding;
import io.myostream.schemas.SessionSnapshot;
import io.myostream.schemas.Topic;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Trouble with one device's frames stays with that device, and passes. */
class FrameFaultsTest {
  private static final Instant START = Instant.parse("2026-01-01T00:00:00Z");
  private static final RecipeSpec RAW = new RecipeSpec(1, 100.0, "none", 1, 4, 4, "samples");

  private final MeterRegistry metrics = new SimpleMeterRegistry();
  private final List<String> exits = new CopyOnWriteArrayList<>();
  private final Supervisor supervisor = new Supervisor(metrics, exits::add);
  private final CommitLimits limits = new CommitLimits();
  private final Map<String, Fault> faults = new HashMap<>();

  /** Frames of the device "registered" need this lookup. */
  private final CompletableFuture<Void> lookup = new CompletableFuture<>();

  private final TopologyTestDriver driver =
      new TopologyTestDriver(
          WindowTopology.build(
              Topic::shortName,
              new FrameProcessor.Shared(
                  "frames",
                  decoder(),
                  this::deployment,
                  Duration.ofSeconds(60),
                  new Capacity(50, 1 << 30),
                  limits,
                  supervisor,
                  new WindowMetrics(metrics))),
          START);

  private FrameDecoder decoder() {
    return new FrameDecoder() {
      @Override
      public EmgFrame decode(byte[] bytes) {
        if (lookup(bytes).isPresent()) {
          throw new Refusal(Refusal.Reason.NO_REGISTRY, "the registry is away");
        }
        return Codec.FRAME.decode(bytes);
      }

      @Override
      public Optional<CompletableFuture<Void>> lookup(byte[] bytes) {
        boolean known = lookup.isDone() && !lookup.isCompletedExceptionally();
        return Optional.of(lookup)
            .filter(
                pending -> !known && Codec.FRAME.decode(bytes).getDeviceId().equals("registered"));
      }
    };
  }

  private Optional<Deployment> deployment(String device) {
    Optional.ofNullable(faults.remove(device))
        .ifPresent(fault -> fault.strike(supervisor, FrameProcessor.LOOP));
    return Optional.of(
        Deployment.newBuilder()
            .setDeviceId(device)
            .setModelId("m")
            .setRecipe(RAW)
            .setDeployedAtMicros(0)
            .build());
  }

  @AfterEach
  void close() {
    driver.close();
    supervisor.close();
  }

  private void send(String device, long first) {
    send(device, first, 0, START);
  }

  private void send(String device, long first, long capturedAtMicros, Instant storedAt) {
    EmgFrame frame =
        new EmgFrame(
            device,
            "s",
            first,
            100.0,
            1,
            SampleEncoding.INT8,
            ByteBuffer.wrap(new byte[] {1, 2, 3, 4}),
            1.0,
            "",
            capturedAtMicros);
    driver
        .createInputTopic("frames", new StringSerializer(), new ByteArraySerializer())
        .pipeInput(device, Codec.FRAME.encode(frame), storedAt);
  }

  private List<TestRecord<String, byte[]>> read(Topic topic) {
    return driver
        .createOutputTopic(topic.shortName(), new StringDeserializer(), new ByteArrayDeserializer())
        .readRecordsToList();
  }

  private List<String> windows() {
    return read(Topic.WINDOWS).stream()
        .map(record -> record.key() + "@" + Codec.WINDOW.decode(record.value()).getEndSample())
        .toList();
  }

  private List<String> deadLetters() {
    return read(Topic.DEAD_LETTERS).stream()
        .map(
            record ->
                record.key()
                    + " "
                    + new String(record.headers().lastHeader("reason").value(), UTF_8))
        .toList();
  }

  private String problem() {
    driver.advanceWallClockTime(Duration.ofSeconds(1));
    List<TestRecord<String, byte[]>> all = read(Topic.DEVICE_STATUS);
    return Codec.DEVICE_STATUS.decode(all.get(all.size() - 1).value()).getProblem();
  }

  private long committable(long offset) {
    TopicPartition partition = new TopicPartition("frames", 0);
    return limits.apply(Map.of(partition, new OffsetAndMetadata(offset))).get(partition).offset();
  }

  @ParameterizedTest
  @EnumSource
  void aFrameThatThrowsOrHangsIsADeadLetterAndEveryDeviceGoesOn(Fault fault) {
    faults.put("odd", fault);
    send("odd", 0);
    assertThat(problem()).contains("internal error");
    send("other", 0);
    send("odd", 4);

    assertThat(deadLetters()).containsExactly("odd internal-error");
    assertThat(windows()).containsExactly("other@4", "odd@8");
    assertThat(metrics.counter("myostream.loop.errors", "loop", "frames").count()).isPositive();
    assertThat(Thread.interrupted()).isFalse();
    assertThat(exits).isEmpty();
  }

  @Test
  void aSlowRegistryHoldsUpOnlyItsOwnDeviceAndTheCommit() {
    send("other", 0);
    send("registered", 0);
    send("other", 4);
    send("registered", 4);
    assertThat(windows()).containsExactly("other@4", "other@8");
    assertThat(committable(4)).isEqualTo(1);

    lookup.complete(null);
    send("registered", 8);

    assertThat(windows()).containsExactly("registered@4", "registered@8", "registered@12");
    assertThat(committable(5)).isEqualTo(5);
  }

  @Test
  void framesWhoseLookupFailsAreDeadLettersEvenIfNoOtherFrameComes() {
    send("registered", 0);
    lookup.completeExceptionally(new Refusal(Refusal.Reason.NO_REGISTRY, "away"));
    driver.advanceWallClockTime(Duration.ofMillis(100));

    assertThat(deadLetters()).containsExactly("registered no-registry");
  }

  @Test
  void wildSampleIndicesAreUndoneByTheNextSoundFrame() {
    LongStream.of(0, 1_000_000, 9_000_000, 12, 16).forEach(first -> send("arm", first));
    LongStream.of(1L << 40, 4).forEach(first -> send("new", first));

    assertThat(windows())
        .containsExactly(
            "arm@4",
            "arm@1000004",
            "arm@9000004",
            "arm@16",
            "arm@20",
            "new@" + ((1L << 40) + 4),
            "new@8");
  }

  @Test
  void aLateFrameFromBeforeARealGapStaysDropped() {
    send("paused", 0, 0, START);
    send("paused", 3000, 0, START.plusSeconds(30));
    send("paused", 4, 0, START.plusSeconds(30));
    send("backlog", 0, 1_000_000, START);
    send("backlog", 3000, 31_000_000, START);
    send("backlog", 4, 1_040_000, START);

    assertThat(windows()).containsExactly("paused@4", "paused@3004", "backlog@4", "backlog@3004");
  }

  private void sendQueued(String session, long first, Instant queuedAt) {
    EmgFrame frame =
        new EmgFrame(
            "arm",
            session,
            first,
            100.0,
            1,
            SampleEncoding.INT8,
            ByteBuffer.wrap(new byte[4]),
            1.0,
            "",
            0L);
    driver
        .createInputTopic("frames", new StringSerializer(), new ByteArraySerializer())
        .pipeInput(
            new TestRecord<>(
                "arm", Codec.FRAME.encode(frame), QueuedAt.of(queuedAt.toEpochMilli()), START));
  }

  @Test
  void longQueuedFramesOfAnotherSessionEndNoLiveOne() {
    sendQueued("backlog", 100, Instant.EPOCH);
    sendQueued("next-backlog", 200, Instant.EPOCH);
    sendQueued("live", 0, START);
    sendQueued("forgotten", 300, Instant.EPOCH);
    sendQueued("live", 4, START);

    assertThat(windows()).containsExactly("arm@104", "arm@204", "arm@4", "arm@8");
  }

  @Test
  void aDeviceWhoseFramesAreLateByItsOwnClockIsToldSo() {
    send("arm", 0, 1_000_000, START);
    send("arm", 4, 1_040_000, START.plusMillis(20_540));

    assertThat(problem()).contains("20 s late", "new session id");
  }

  @Test
  void aDeviceThatSendsOnlyRepeatsIsToldSo() {
    send("arm", 100);
    send("arm", 104);
    send("arm", 100, 0, START.plusSeconds(3));
    assertThat(problem()).contains("dropped as repeats", "sample 107");

    send("arm", 108, 0, START.plusSeconds(3));
    assertThat(problem()).doesNotContain("repeats");
  }

  @Test
  void aSnapshotStaysWithinKafkasLimit() {
    Snapshots snapshots = new Snapshots(driver.getKeyValueStore(WindowTopology.SESSIONS));
    send("arm", 0);
    SessionSnapshot huge = snapshots.before("arm", Long.MAX_VALUE).orElseThrow().snapshot();
    huge.setPath(ByteBuffer.allocate(2_000_000));
    huge.setOffset(5);
    snapshots.save("arm", 0, huge);

    SessionSnapshot kept = snapshots.before("arm", 6).orElseThrow().snapshot();
    assertThat(kept.getOffset()).isEqualTo(5);
    assertThat(kept.getStatus().getNextSample()).isEqualTo(4);
    assertThat(Codec.SESSION.encode(kept)).hasSizeLessThan(1_000_000);
  }

  @Test
  void aDeadStreamThreadIsReplacedAfterARepairAndStreamsGivingUpEndsTheProcess() {
    AtomicInteger repairs = new AtomicInteger();
    StreamThreads threads = new StreamThreads(supervisor, repairs::incrementAndGet);

    assertThat(threads.handle(new StackOverflowError()))
        .isEqualTo(StreamThreadExceptionResponse.REPLACE_THREAD);
    assertThat(repairs).hasValue(1);
    assertThat(metrics.counter("myostream.loop.restarts", "loop", "stream-thread").count())
        .isEqualTo(1);
    assertThat(exits).isEmpty();

    threads.onChange(KafkaStreams.State.PENDING_ERROR, KafkaStreams.State.RUNNING);
    assertThat(exits).hasSize(1);
  }
}
