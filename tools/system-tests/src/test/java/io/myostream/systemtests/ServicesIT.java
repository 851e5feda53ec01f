package io.myostream.systemtests;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.myostream.recordings.simulator.SimulatedArm;
import io.myostream.recordings.simulator.SimulatedDataset;
import io.myostream.schemas.Codec;
import io.myostream.schemas.EmgFrame;
import io.myostream.schemas.EmgWindow;
import io.myostream.schemas.Gesture;
import io.myostream.schemas.GestureState;
import io.myostream.schemas.SampleEncoding;
import io.myostream.schemas.Topic;
import io.myostream.signal.Sha256;
import io.myostream.signal.Signal;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The four packaged services, as four processes around an outside broker. */
class ServicesIT {
  private static final Signal SIGNAL =
      SimulatedDataset.DEFAULT.load("simulated-1").get(1).signal().slice(0, 6000);

  private static Broker broker;
  private static Service ingest;
  private static Service window;
  private static Service inference;
  private static Service training;
  private static String model;

  @BeforeAll
  static void start(@TempDir Path folder) throws Exception {
    broker = Broker.start(folder);
    ingest = Service.start("ingest", broker);
    window = Service.start("window", broker);
    inference = Service.start("inference", broker);
    training = Service.start("training", broker);
    Stream.of(ingest, window, inference, training).forEach(Service::ready);
    Program.json(
        "import", "--simulated", "--subject", "simulated-1", "--server", training.http().url());
    model = train("--model", "cov-lda");
  }

  @AfterAll
  static void stop() throws Exception {
    Stream.of(ingest, window, inference, training)
        .filter(Objects::nonNull)
        .parallel()
        .forEach(Service::close);
    broker.close();
  }

  private static String train(String option, String value) {
    return Program.json("train", "simulated-1", option, value, "--server", training.http().url())
        .at("/jobs/0/modelId")
        .asText();
  }

  /** Deploys a model, and sends a session of its own until window-service has seen the change. */
  private static void deploy(String device, String modelId) {
    assertThat(
            training
                .http()
                .send("PUT", "deployments/" + device, "{\"modelId\": \"" + modelId + "\"}")
                .status())
        .isEqualTo(200);
    broker.read(
        Topic.GESTURES,
        device,
        seen -> {
          broker.publish(Topic.FRAMES, device, frame(device, UUID.randomUUID().toString(), 0, 300));
          return seen.stream()
              .anyMatch(
                  record -> Codec.GESTURE.decode(record.value()).getModelId().equals(modelId));
        });
  }

  private static byte[] frame(String device, String session, int from, int to) {
    return Codec.FRAME.encode(
        new EmgFrame(
            device,
            session,
            (long) from,
            1000.0,
            8,
            SampleEncoding.FLOAT32,
            ByteBuffer.wrap(SIGNAL.slice(from, to).toBytes()),
            1.0,
            "uV",
            0L));
  }

  private static void send(String device, int from, int to) {
    for (int at = from; at < to; at += 125) {
      assertThat(ingest.http().send("POST", "frames", frame(device, "main", at, at + 125)).status())
          .isEqualTo(200);
    }
  }

  /** The gestures of a device's main session, once the one that ends at a sample has come. */
  private static List<Gesture> gestures(String device, long lastEnd) {
    Function<List<ConsumerRecord<String, byte[]>>, List<Gesture>> ofMain =
        records ->
            records.stream()
                .map(record -> Codec.GESTURE.decode(record.value()))
                .filter(
                    gesture ->
                        gesture.getSessionId().equals("main")
                            && gesture.getState() != GestureState.LOST)
                .toList();
    return ofMain.apply(
        broker.read(
            Topic.GESTURES,
            device,
            records ->
                ofMain.apply(records).stream()
                    .anyMatch(gesture -> gesture.getEndSample() == lastEnd)));
  }

  private static List<Long> ends(long first, long last) {
    return LongStream.iterate(first, end -> end <= last, end -> end + 40).boxed().toList();
  }

  private static List<String> reasons(Topic topic, String key, int count) {
    return broker.read(topic, key, letters -> letters.size() >= count).stream()
        .map(letter -> new String(letter.headers().lastHeader("reason").value(), UTF_8))
        .toList();
  }

  @Test
  void framesComeOutAsTheRightGesturesInOrder() {
    deploy("arm", model);

    send("arm", 0, 6000);

    List<Gesture> gestures = gestures("arm", 6000);
    assertThat(gestures).extracting(Gesture::getEndSample).isEqualTo(ends(200, 6000));
    assertThat(gestures)
        .filteredOn(gesture -> gesture.getEndSample() % 1000 == 0)
        .extracting(Gesture::getTopGesture)
        .containsExactly("rest", "close-hand", "close-hand", "rest", "open-hand", "open-hand");
    assertThat(gestures)
        .allSatisfy(
            gesture -> {
              assertThat(gesture.getProbabilities())
                  .containsOnlyKeys(SimulatedArm.GESTURES)
                  .containsEntry(gesture.getTopGesture(), gesture.getConfidence());
              if (gesture.getState() != GestureState.OK) {
                assertThat(gesture.getGesture()).isEqualTo("rest");
              }
            });
    assertThat(inference.http().get("/q/metrics").body())
        .containsPattern("myostream_frame_to_gesture_seconds_count [1-9]");
    assertThat(window.http().get("/q/metrics").body())
        .containsPattern("myostream_window_windows_total [1-9]");
    assertThat(ingest.http().get("/q/metrics").body())
        .containsPattern("myostream_ingest_frames_total [1-9]");
    assertThat(training.http().get("/q/metrics").body())
        .contains("myostream_training_jobs_total{state=\"SUCCEEDED\"}");
    assertThat(ingest.http().get("/q/openapi").body()).contains("/api/v1/frames");
  }

  @Test
  void badFramesAreRefusedOrDeadLetteredWhileOthersCarryOn() {
    deploy("steady", model);
    EmgFrame good = Codec.FRAME.decode(frame("faulty", "s", 0, 1));
    Map<String, byte[]> bad = new LinkedHashMap<>();
    bad.put("undecodable", "garbage bytes".getBytes(UTF_8));
    bad.put(
        "bad-length",
        Codec.FRAME.encode(EmgFrame.newBuilder(good).setSamples(ByteBuffer.allocate(31)).build()));
    bad.put(
        "bad-value",
        Codec.FRAME.encode(
            EmgFrame.newBuilder(good)
                .setSamples(ByteBuffer.allocate(32).order(LITTLE_ENDIAN).putFloat(8, Float.NaN))
                .build()));

    send("steady", 0, 500);
    bad.forEach(
        (reason, bytes) -> {
          Http.Answer answer = ingest.http().send("POST", "frames", bytes);
          assertThat(List.of(answer.status(), answer.type(), answer.json().path("reason").asText()))
              .containsExactly(400, "application/problem+json", reason);
          broker.publish(Topic.FRAMES, "faulty", bytes);
        });
    broker.publish(Topic.WINDOWS, "lost", "garbage bytes".getBytes(UTF_8));
    broker.publish(
        Topic.WINDOWS,
        "lost",
        Codec.WINDOW.encode(
            new EmgWindow(
                "lost",
                "s",
                1L,
                "no-such-model",
                List.of(1),
                ByteBuffer.allocate(4),
                1f,
                0L,
                0L,
                0L,
                false,
                false)));
    broker.publish(
        Topic.WINDOWS,
        "lost",
        Codec.WINDOW.encode(
            new EmgWindow(
                "lost",
                "s",
                1L,
                model,
                List.of(1),
                ByteBuffer.allocate(4),
                1f,
                0L,
                0L,
                0L,
                false,
                false)));
    send("steady", 500, 1000);

    assertThat(reasons(Topic.DEAD_LETTERS, "faulty", 3)).containsExactlyElementsOf(bad.keySet());
    assertThat(reasons(Topic.DEAD_LETTERS, "lost", 3))
        .containsExactlyInAnyOrder("undecodable", "unusable-model", "bad-length");
    assertThat(gestures("steady", 1000))
        .extracting(Gesture::getEndSample)
        .isEqualTo(ends(200, 1000));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"samples\": [[1, 2], [3, 4]]|200|\"nextSample\":2",
        "\"samples\": [[1, 2]], \"encoding\": \"INT16\", \"channels\": 2, \"scale\": 0.5, \"unit\":"
            + " \"mV\"|200|\"nextSample\":1",
        "\"samples\": [[1, 2], [3]]|400|row 1 of samples must have 2 values",
        "\"samples\": [[1, \"NaN\"]]|400|bad-value",
        "\"samples\": [[1, null]]|400|bad-value",
        "\"samples\": [[300]], \"encoding\": \"INT8\"|400|does not fit INT8",
        "\"samples\": []|400|bad-length",
        "\"samples\": [1, 2]|400|body.samples[0]",
        "\"sample\": [[1]]|400|unknown field 'sample'",
        "\"unit\": \"mV\"|400|samples is missing",
        "\"samples\": [[1, NaN]]|400|not valid JSON"
      })
  void aJsonFrameIsStoredOrExplained(String fields, int status, String said) {
    Http.Answer answer =
        ingest
            .http()
            .send(
                "POST",
                "frames",
                "{\"deviceId\": \"json\", \"sessionId\": \"s\", \"firstSample\": 0,"
                    + " \"sampleRateHz\": 200, "
                    + fields
                    + "}");

    assertThat(answer.body()).contains(said);
    assertThat(answer.status()).isEqualTo(status);
  }

  @Test
  void aNewDeploymentTakesOverWithoutARestart() {
    deploy("swapped", model);
    String other = train("--window", "120ms");

    deploy("swapped", other);
    send("swapped", 0, 1000);

    assertThat(gestures("swapped", 1000))
        .allMatch(gesture -> gesture.getModelId().equals(other))
        .extracting(Gesture::getEndSample)
        .isEqualTo(ends(120, 1000));
  }

  @Test
  void aRestartOfWindowServiceChangesNoResultAndTheBacklogIsStale() {
    deploy("disturbed", model);
    deploy("undisturbed", model);
    send("undisturbed", 0, 3000);
    send("disturbed", 0, 1375);
    gestures("disturbed", 1360);

    window.close();
    send("disturbed", 1375, 3000);
    window = Service.start("window", broker).ready();

    List<Gesture> expected = gestures("undisturbed", 3000);
    List<Gesture> actual = gestures("disturbed", 3000);
    assertThat(actual).extracting(Gesture::getEndSample).isEqualTo(ends(200, 3000));
    for (int i = 0; i < actual.size(); i++) {
      assertThat(actual.get(i).getConfidence())
          .isCloseTo(expected.get(i).getConfidence(), within(1e-4f));
    }
    assertThat(actual)
        .filteredOn(gesture -> gesture.getEndSample() > 1375)
        .extracting(Gesture::getState, Gesture::getGesture, Gesture::getIntensity)
        .containsOnly(tuple(GestureState.STALE, "rest", 0f));
  }

  @Test
  void aCancelledJobFreesItsWorkerAndAFailedOneSaysWhy() {
    String url = training.http().url();
    String endless =
        Program.json(
                "train",
                "simulated-1",
                "--model",
                "mlp",
                "--set",
                "epochs=10000",
                "--set",
                "patience=0",
                "--no-wait",
                "--server",
                url)
            .at("/jobs/0/id")
            .asText();
    training
        .program()
        .awaitThat(
            () ->
                training
                    .http()
                    .get("/api/v1/jobs/" + endless)
                    .json()
                    .path("message")
                    .asText()
                    .contains("epoch"));

    assertThat(Program.json("jobs", "--cancel", endless, "--server", url).path("state").asText())
        .isEqualTo("CANCELLED");

    Program tooLong = Program.myostream("train", "simulated-1", "--window", "5s", "--server", url);
    assertThat(tooLong.exitCode()).isEqualTo(1);
    assertThat(tooLong.err()).contains("choose a shorter --window");
    assertThat(Program.failure("train", "nobody", "--server", url))
        .contains("no recordings of 'nobody'");
  }

  @Test
  void anUploadCountsOnlyOnceItsSamplesAreWhatWasAnnounced() {
    String announcement =
        """
        {"sha256": "%s", "recording": {"subject": "partial", "session": "1", "name": "a", "channels": 1,
         "sampleRateHz": 200, "samples": 1, "gestures": [], "spans": []}}\
        """
            .formatted(Sha256.of(new byte[4]));
    String path =
        "recordings/"
            + training.http().send("POST", "recordings", announcement).json().path("id").asText();

    assertThat(training.http().send("POST", path + "/complete", "{}").body())
        .contains("chunk 0 of a has not been uploaded");
    assertThat(training.http().send("PUT", path + "/chunks/0", new byte[3]).status())
        .isEqualTo(400);
    training.http().send("PUT", path + "/chunks/0", new byte[] {0, 0, 0, 1});
    assertThat(training.http().send("POST", path + "/complete", "{}").body())
        .contains("do not match the announced SHA-256");
    assertThat(training.http().get("/api/v1/subjects").body()).doesNotContain("partial");
  }
}
