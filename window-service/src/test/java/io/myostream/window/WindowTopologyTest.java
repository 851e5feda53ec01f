package io.myostream.window;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.myostream.platform.supervision.Supervisor;
import io.myostream.schemas.Codec;
import io.myostream.schemas.Deployment;
import io.myostream.schemas.DeviceStatus;
import io.myostream.schemas.EmgFrame;
import io.myostream.schemas.EmgWindow;
import io.myostream.schemas.Frames;
import io.myostream.schemas.RecipeSpec;
import io.myostream.schemas.SampleEncoding;
import io.myostream.schemas.Topic;
import io.myostream.signal.Signal;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WindowTopologyTest {
  private static final Instant START = Instant.parse("2026-01-01T00:00:00Z");
  private static final int MAX_SESSIONS = 50;
  private static final RecipeSpec RAW = new RecipeSpec(1, 100.0, "none", 1, 4, 2, "samples");

  private final Map<String, Deployment> deployments =
      new HashMap<>(Map.of("arm", deployment("m1", RAW).build()));
  private final MeterRegistry metrics = new SimpleMeterRegistry();
  private final Supervisor supervisor = new Supervisor(metrics, reason -> {});
  private final TopologyTestDriver driver = driver();

  private static Deployment.Builder deployment(String model, RecipeSpec recipe) {
    return Deployment.newBuilder()
        .setDeviceId("arm")
        .setModelId(model)
        .setRecipe(recipe)
        .setDeployedAtMicros(0);
  }

  private TopologyTestDriver driver() {
    return new TopologyTestDriver(
        WindowTopology.build(
            Topic::shortName,
            new FrameProcessor.Shared(
                "frames",
                Codec.FRAME::decode,
                id -> Optional.ofNullable(deployments.get(id)),
                Duration.ofSeconds(60),
                new Capacity(MAX_SESSIONS, 1 << 30),
                new CommitLimits(),
                supervisor,
                new WindowMetrics(metrics))),
        START);
  }

  @AfterEach
  void close() {
    driver.close();
    supervisor.close();
  }

  /** A frame of one channel whose values are their own indices. */
  private static EmgFrame frame(String device, String session, int from, int to) {
    byte[] samples = new byte[to - from];
    IntStream.range(from, to).forEach(i -> samples[i - from] = (byte) i);
    return new EmgFrame(
        device,
        session,
        (long) from,
        100.0,
        1,
        SampleEncoding.INT8,
        ByteBuffer.wrap(samples),
        1.0,
        "",
        7L);
  }

  private void send(String key, byte[] value) {
    driver
        .createInputTopic("frames", new StringSerializer(), new ByteArraySerializer())
        .pipeInput(key, value, START);
  }

  private void send(EmgFrame frame) {
    send(frame.getDeviceId(), Codec.FRAME.encode(frame));
  }

  private List<TestRecord<String, byte[]>> read(Topic topic) {
    return driver
        .createOutputTopic(topic.shortName(), new StringDeserializer(), new ByteArrayDeserializer())
        .readRecordsToList();
  }

  private List<String> windows() {
    return read(Topic.WINDOWS).stream()
        .map(record -> Codec.WINDOW.decode(record.value()))
        .map(WindowTopologyTest::describe)
        .toList();
  }

  private static String describe(EmgWindow window) {
    return window.getModelId()
        + " "
        + window.getSessionId()
        + "@"
        + window.getEndSample()
        + " "
        + Arrays.toString(Signal.fromBytes(window.getTensor(), 1).channel(0)).replace(".0", "");
  }

  private DeviceStatus status() {
    driver.advanceWallClockTime(Duration.ofSeconds(1));
    List<TestRecord<String, byte[]>> all = read(Topic.DEVICE_STATUS);
    return Codec.DEVICE_STATUS.decode(all.get(all.size() - 1).value());
  }

  @Test
  void repeatedSamplesAreDroppedAndCounted() {
    send(frame("arm", "s", 0, 3));
    send(frame("arm", "s", 0, 3));
    send(frame("arm", "s", 2, 7));

    assertThat(windows()).containsExactly("m1 s@4 [0, 1, 2, 3]", "m1 s@6 [2, 3, 4, 5]");
    assertThat(status().getRepeatedSamples()).isEqualTo(4);
    assertThat(
            metrics
                .get("myostream.window.dropped.samples")
                .tag("reason", "repeated")
                .counter()
                .count())
        .isEqualTo(4);
  }

  @Test
  void noWindowSpansAGap() {
    send(frame("arm", "s", 0, 5));
    send(frame("arm", "s", 7, 11));
    send(frame("arm", "s", 5, 7));

    assertThat(windows()).containsExactly("m1 s@4 [0, 1, 2, 3]", "m1 s@11 [7, 8, 9, 10]");
    assertThat(status().getGaps()).isEqualTo(1);
  }

  @Test
  void aNewSessionStartsAfreshAndTheOldOneCannotComeBack() {
    send(frame("arm", "old", 0, 3));
    send(frame("arm", "between", 0, 3));
    send(frame("arm", "new", 0, 3));
    send(frame("arm", "old", 3, 9));
    send(frame("arm", "new", 3, 4));

    assertThat(windows()).containsExactly("m1 new@4 [0, 1, 2, 3]");
  }

  @Test
  void aNewModelTakesOverWithoutAGap() {
    send(frame("arm", "s", 0, 5));
    deployments.put("arm", deployment("m2", RecipeSpec.newBuilder(RAW).build()).build());
    send(frame("arm", "s", 5, 6));
    deployments.put(
        "arm", deployment("m3", new RecipeSpec(1, 100.0, "none", 1, 5, 3, "features:MAV")).build());
    send(frame("arm", "s", 6, 9));
    send(frame("arm", "s", 9, 14));

    assertThat(windows())
        .containsExactly(
            "m1 s@4 [0, 1, 2, 3]",
            "m2 s@6 [2, 3, 4, 5]",
            "m2 s@8 [4, 5, 6, 7]",
            "m2 s@10 [6, 7, 8, 9]",
            "m3 s@11 [8]",
            "m3 s@14 [11]");
  }

  private List<EmgWindow> decoded() {
    return read(Topic.WINDOWS).stream().map(record -> Codec.WINDOW.decode(record.value())).toList();
  }

  @Test
  void historySurvivesAModelSwapAndNeverSpansAGap() {
    RecipeSpec history = new RecipeSpec(1, 100.0, "none", 1, 3, 2, "history:4:MAV");
    deployments.put("arm", deployment("m1", history).build());
    send(frame("arm", "s", 0, 7));
    deployments.put("arm", deployment("m2", history).build());
    send(frame("arm", "s", 7, 9));
    send(frame("arm", "s", 20, 25));
    assertThat(windows())
        .containsExactly(
            "m1 s@3 [1, 1]",
            "m1 s@5 [1, 3]",
            "m1 s@7 [1, 5]",
            "m2 s@9 [3, 7]",
            "m2 s@23 [21, 21]",
            "m2 s@25 [21, 23]");
  }

  @Test
  void aShadowGetsWindowsOfItsOwn() {
    deployments.put(
        "arm",
        deployment("m1", RAW)
            .setShadowModelId("m2")
            .setShadowRecipe(new RecipeSpec(1, 100.0, "none", 1, 5, 5, "samples"))
            .build());
    send(frame("arm", "s", 0, 5));

    assertThat(decoded())
        .extracting(EmgWindow::getModelId, EmgWindow::getEndSample, EmgWindow::getShadow)
        .containsExactly(tuple("m1", 4L, false), tuple("m2", 5L, true));
  }

  @Test
  void aRestartUnderTheSameSessionIdIsNamedAndJoinsNoWindow() {
    send(frame("arm", "s", 0, 7));
    windows();
    send(EmgFrame.newBuilder(frame("arm", "s", 50, 55)).setFirstSample(0).build());
    assertThat(status().getProblem()).contains("same session id");
    send(EmgFrame.newBuilder(frame("arm", "s", 55, 61)).setFirstSample(5).build());

    assertThat(windows()).containsExactly("m1 s@11 [57, 58, 59, 60]");
    assertThat(status().getProblem()).isEmpty();
  }

  @Test
  void aChangedChannelCountStopsTheWindowsUntilItChangesBack() {
    send(frame("arm", "s", 0, 3));
    send(EmgFrame.newBuilder(frame("arm", "s", 3, 11)).setChannels(2).build());
    send(frame("arm", "s", 7, 11));

    assertThat(windows()).containsExactly("m1 s@11 [7, 8, 9, 10]");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 5, -5})
  void aFrameHeldUpByItsGatewayIsLateWhateverTheGatewaysClockSays(int hoursOff) {
    long[] receivedMs = {0, 20, 2040, 2041, 2100};
    long[] capturedMs = {0, 20, 40, 39, 2100};
    for (int i = 0; i < receivedMs.length; i++) {
      EmgFrame frame =
          EmgFrame.newBuilder(frame("arm", "s", i == 0 ? 0 : 2 * i + 2, 2 * i + 4))
              .setCapturedAtMicros(
                  1000 * (START.plus(Duration.ofHours(hoursOff)).toEpochMilli() + capturedMs[i]))
              .build();
      driver
          .createInputTopic("frames", new StringSerializer(), new ByteArraySerializer())
          .pipeInput("arm", Codec.FRAME.encode(frame), START.plusMillis(receivedMs[i]));
    }

    assertThat(decoded())
        .map(window -> Math.round(window.getDelayMicros() / 1e3))
        .containsExactly(0L, 0L, 2000L, 2001L, 0L);
  }

  @Test
  void theEarlyWindowsOfALongFrameAreOld() {
    send(frame("arm", "s", 0, 8));

    assertThat(decoded())
        .extracting(EmgWindow::getDelayMicros)
        .containsExactly(40_000L, 20_000L, 0L);
  }

  @Test
  void aFullReplicaRefusesNewDevicesUntilAnotherFallsSilent() {
    IntStream.range(0, MAX_SESSIONS).forEach(i -> send(frame("other-" + i, "s", 0, 1)));
    send(frame("arm", "s", 0, 4));
    assertThat(read(Topic.DEAD_LETTERS))
        .map(letter -> new String(letter.headers().lastHeader("reason").value(), UTF_8))
        .containsExactly("over-limit");

    driver.advanceWallClockTime(Duration.ofSeconds(3));
    send(frame("arm", "s", 0, 4));
    assertThat(windows()).containsExactly("m1 s@4 [0, 1, 2, 3]");
    assertThat(metrics.get("myostream.window.sessions").gauge().value()).isEqualTo(MAX_SESSIONS);
  }

  @Test
  void aDeviceWithNoModelGetsTheDefaultWindows() {
    send(frame("new", "s", 0, 25));

    assertThat(read(Topic.WINDOWS))
        .map(record -> Codec.WINDOW.decode(record.value()))
        .extracting(EmgWindow::getEndSample, EmgWindow::getModelId, EmgWindow::getShape)
        .containsExactly(tuple(20L, "", List.of(1, 20)), tuple(24L, "", List.of(1, 20)));
    assertThat(status().getProblem()).isEqualTo("no model is deployed");
  }

  @Test
  void aSignalThatDoesNotFitItsModelIsNeverWindowed() {
    send(EmgFrame.newBuilder(frame("arm", "s", 0, 40)).setChannels(2).build());

    assertThat(windows()).isEmpty();
    assertThat(status().getProblem())
        .isEqualTo(
            "the device sends 2 channels at 100 Hz, but its model needs 1 channel at 100 Hz");
  }

  @Test
  void badRecordsAreDeadLetteredAndDisturbNobody() {
    send(frame("arm", "s", 0, 3));
    send("arm", new byte[] {1, 2, 3});
    send("arm", null);
    send("other", Codec.FRAME.encode(frame("arm", "s", 3, 9)));
    send(null, Codec.FRAME.encode(frame("arm", "s", 3, 9)));
    send(frame("arm", "s", 3, 4));

    List<TestRecord<String, byte[]>> letters = read(Topic.DEAD_LETTERS);
    assertThat(letters)
        .map(letter -> new String(letter.headers().lastHeader("reason").value(), UTF_8))
        .containsExactly("undecodable", "undecodable", "key-mismatch", "key-mismatch");
    assertThat(letters.get(0).value()).containsExactly(1, 2, 3);
    assertThat(windows()).containsExactly("m1 s@4 [0, 1, 2, 3]");
  }

  @Test
  void framesThatComeAgainAfterACrashMeetTheSnapshotFromBeforeThem() {
    send(frame("arm", "s", 0, 5));
    send(frame("arm", "s", 5, 6));
    Snapshots snapshots = new Snapshots(driver.getKeyValueStore(WindowTopology.SESSIONS));
    assertThat(snapshots.before("arm", 2).orElseThrow().snapshot().getStatus().getNextSample())
        .isEqualTo(6);
    DeviceSession restored =
        DeviceSession.restore(
            snapshots.before("arm", 1).orElseThrow().snapshot(),
            new CompiledRecipes(),
            new WindowMetrics(metrics));

    List<String> windows = new ArrayList<>();

    EmgFrame next = frame("arm", "s", 4, 6);
    restored.accept(
        next,
        new Signal(Frames.values(next)),
        0,
        0,
        deployments.get("arm"),
        window -> windows.add(describe(window)));

    assertThat(windows).containsExactly("m1 s@6 [2, 3, 4, 5]");
  }

  @Test
  void anEndedSessionIsForgotten() {
    send(frame("arm", "s", 0, 5));

    driver.advanceWallClockTime(Duration.ofSeconds(61));

    assertThat(status().getStreaming()).isFalse();
    assertThat(driver.getKeyValueStore(WindowTopology.SESSIONS).approximateNumEntries()).isZero();
    assertThat(metrics.get("myostream.window.sessions").gauge().value()).isZero();
  }

  private static long heapMegabytes() {
    System.gc();
    return (Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory()) >> 20;
  }

  @Test
  void aHundredThousandShortSessionsLeaveNothingBehind() {
    long before = 0;
    int windows = 0;
    for (int i = 1; i <= 102_000; i++) {
      send(frame("device-" + i / 2, "session-" + i, 0, 20));
      if (i % MAX_SESSIONS == 0) {
        driver.advanceWallClockTime(Duration.ofSeconds(61));
        windows += read(Topic.WINDOWS).size();
        driver
            .producedTopicNames()
            .forEach(
                topic ->
                    driver
                        .createOutputTopic(
                            topic, new ByteArrayDeserializer(), new ByteArrayDeserializer())
                        .readRecordsToList());
      }
      before = i == 2000 ? heapMegabytes() : before;
    }

    assertThat(windows).isEqualTo(102_000);
    assertThat(driver.getKeyValueStore(WindowTopology.SESSIONS).approximateNumEntries()).isZero();
    assertThat(metrics.get("myostream.window.sessions").gauge().value()).isZero();
    assertThat(heapMegabytes()).isLessThanOrEqualTo(before + 3);
  }

  @Test
  void aFloodOfFramesIsRefusedWhileOthersCarryOn() {
    byte[] same = Codec.FRAME.encode(frame("flood", "s", 0, 1));
    IntStream.rangeClosed(0, Frames.MAX_BURST).forEach(i -> send("flood", same));
    send(frame("arm", "s", 0, 4));

    assertThat(read(Topic.DEAD_LETTERS)).map(TestRecord::key).containsExactly("flood");
    assertThat(windows()).containsExactly("m1 s@4 [0, 1, 2, 3]");
  }
}
