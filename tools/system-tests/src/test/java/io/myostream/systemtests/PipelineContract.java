package io.myostream.systemtests;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.myostream.recordings.simulator.SimulatedArm;
import io.myostream.recordings.simulator.SimulatedDataset;
import io.myostream.schemas.Codec;
import io.myostream.schemas.EmgFrame;
import io.myostream.schemas.EmgWindow;
import io.myostream.schemas.Gesture;
import io.myostream.schemas.GestureState;
import io.myostream.schemas.Topic;
import io.myostream.signal.Sha256;
import io.myostream.signal.Signal;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What holds from frame to gesture, whether the services share a JVM or each has its own. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class PipelineContract {
  private static final String SUBJECT = "piped";
  private static final Signal SIGNAL =
      SimulatedDataset.DEFAULT.load("simulated-1").get(1).signal().slice(0, 6000);

  String model;

  private Topics broker;

  /** The API of the service with this name, such as {@code ingest}. */
  abstract Http http(String service);

  /** Trains the tests' model on a system that is ready. */
  void prepare(Topics topics) {
    broker = topics;
    Command.json(
        "import",
        "--simulated",
        "--subject",
        "simulated-1",
        "--as",
        SUBJECT,
        "--server",
        http("training").url());
    model = train("--model", "cov-lda");
  }

  private String train(String option, String value) {
    return Command.json("train", SUBJECT, option, value, "--server", http("training").url())
        .at("/jobs/0/modelId")
        .asText();
  }

  void deploy(String device, String modelId) {
    http("training").ok("PUT", "deployments/" + device, Map.of("modelId", modelId));
    Armband.awaitModel(broker, device, modelId);
  }

  private static byte[] frame(String device, String session, int from, int to) {
    return Armband.frame(device, session, from, SIGNAL.slice(from, to), Armband.RATE, 0);
  }

  void send(String device, int from, int to) {
    for (int at = from; at < to; at += 125) {
      assertThat(
              http("ingest").send("POST", "frames", frame(device, "main", at, at + 125)).status())
          .isEqualTo(200);
    }
  }

  /** The gestures of a device's main session, once the one that ends at a sample has come. */
  List<Gesture> gestures(String device, long lastEnd) {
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

  static List<Long> ends(long first, long last) {
    return LongStream.iterate(first, end -> end <= last, end -> end + 40).boxed().toList();
  }

  private List<String> reasons(Topic topic, String key, int count) {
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
    assertThat(http("inference").get("/q/metrics").body())
        .containsPattern("myostream_frame_to_gesture_seconds_count [1-9]");
    assertThat(http("window").get("/q/metrics").body())
        .containsPattern("myostream_window_windows_total [1-9]");
    assertThat(http("ingest").get("/q/metrics").body())
        .containsPattern("myostream_ingest_frames_total [1-9]");
    assertThat(http("training").get("/q/metrics").body())
        .contains("myostream_training_jobs_total{state=\"SUCCEEDED\"}");
    assertThat(http("ingest").get("/q/openapi").body()).contains("/api/v1/frames");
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
          Http.Answer answer = http("ingest").send("POST", "frames", bytes);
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
        http("ingest")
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
  void aCancelledJobFreesItsWorkerAndAFailedOneSaysWhy() {
    String url = http("training").url();
    String endless =
        Command.json(
                "train",
                SUBJECT,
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
    await()
        .until(
            () ->
                http("training")
                    .get("/api/v1/jobs/" + endless)
                    .json()
                    .path("message")
                    .asText()
                    .contains("epoch"));

    assertThat(Command.json("jobs", "--cancel", endless, "--server", url).path("state").asText())
        .isEqualTo("CANCELLED");

    Program tooLong = Program.myostream("train", SUBJECT, "--window", "5s", "--server", url);
    assertThat(tooLong.exitCode()).isEqualTo(1);
    assertThat(tooLong.err()).contains("choose a shorter window");
    assertThat(Program.failure("train", "nobody", "--server", url))
        .contains("no recordings of 'nobody'");
  }

  @Test
  void aSearchRunsItsTrialsAndGivesAModel() {
    String job =
        Command.json(
                "train",
                SUBJECT,
                "--model",
                "mlp",
                "--features",
                "HTD",
                "--set",
                "epochs=1",
                "--strategy",
                "random",
                "--trials",
                2,
                "--server",
                http("training").url())
            .at("/jobs/0/id")
            .asText();

    assertThat(http("training").get("/api/v1/jobs/" + job + "/trials").json()).hasSize(2);
    assertThat(http("training").get("/api/v1/jobs/" + job).json().path("modelId").asText())
        .isNotEmpty();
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
            + http("training").send("POST", "recordings", announcement).json().path("id").asText();

    assertThat(http("training").send("POST", path + "/complete", "{}").body())
        .contains("chunk 0 of the samples of a has not been uploaded");
    assertThat(http("training").send("PUT", path + "/chunks/0", new byte[3]).status())
        .isEqualTo(400);
    http("training").send("PUT", path + "/chunks/0", new byte[] {0, 0, 0, 1});
    assertThat(http("training").send("POST", path + "/complete", "{}").body())
        .contains("do not match the announced SHA-256");
    assertThat(http("training").get("/api/v1/subjects").body()).doesNotContain("partial");
  }
}
