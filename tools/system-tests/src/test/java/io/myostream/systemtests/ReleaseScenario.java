package io.myostream.systemtests;

import static io.myostream.systemtests.ReleaseFolder.CHANNELS;
import static io.myostream.systemtests.ReleaseFolder.DEVICE;
import static io.myostream.systemtests.ReleaseFolder.RATE_HZ;
import static io.myostream.systemtests.ReleaseFolder.SESSION;
import static io.myostream.systemtests.ReleaseFolder.SUBJECT;
import static io.myostream.systemtests.Tools.words;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.myostream.recordings.Recording;
import io.myostream.recordings.RecordingInfo;
import io.myostream.recordings.Span;
import io.myostream.recordings.dataset.DatasetWriter;
import io.myostream.recordings.simulator.SimulatedArm;
import io.myostream.recordings.simulator.SimulatedDataset;
import io.myostream.schemas.Codec;
import io.myostream.schemas.Topic;
import io.myostream.signal.Signal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;

/** Fills a {@link ReleaseFolder} from simulated signal. A new stored format gets a step here. */
final class ReleaseScenario {
  private static final List<String> GESTURES = SimulatedArm.GESTURES.subList(0, 3);

  /** Sentences may be reworded, and the rest changes with time. */
  private static final Set<String> UNSTABLE_KEYS =
      Set.of("message", "waitingFor", "silentMs", "currentSample", "streaming", "measuredRateHz");

  private final Path folder;
  private final ObjectNode expected = Program.JSON.createObjectNode();

  ReleaseScenario(Path folder) {
    this.folder = folder;
  }

  void write() throws Exception {
    writeFiles();
    try (ReleaseFolder system = new ReleaseFolder(folder, expected)) {
      system.json("import", system.file("dataset"));
      String linear = train(system, "ada --model lda --deploy " + DEVICE).path("modelId").asText();
      expected.put("linearModel", linear);
      retrainFromLabels(system);
      expected.put("searchJob", train(system, "ada --model lda --trials 3").path("id").asText());
      expected.put("pooledModel", train(system, "ada bo --pretrain both").path("modelId").asText());
      train(system, "ada --model gru --set units=6 --set epochs=5 --int8");
      String network =
          train(system, "ada --model mlp --set first-units=8 --set second-units=8 --set epochs=5")
              .path("modelId")
              .asText();
      expected.put("network", network);
      system.json("deploy --control-set smoothing=vote --device", DEVICE, network);
      system.json("deploy --shadow --device", DEVICE, linear);
      leaveSessionUnfinished(system, network);
      system.http().ok("POST", "calibrations", Map.of("subject", SUBJECT, "deviceId", DEVICE));
      system
          .http()
          .ok(
              "POST",
              "calibrations",
              Map.of(
                  "subject",
                  SUBJECT,
                  "deviceId",
                  DEVICE,
                  "plan",
                  Map.of("mode", "tracking", "positions", List.of("up"))));
      system.json("import", system.file("tracked"), "--as", "cy");
      system.json("profile", DEVICE, "--wearer", SUBJECT, "--mains", 50);
      system
          .http()
          .ok(
              "POST",
              "wearers/" + SUBJECT + "/target-tests",
              Map.of(
                  "axes",
                  false,
                  "simulated",
                  true,
                  "targets",
                  8,
                  "completion",
                  0.75,
                  "overshoots",
                  1));
      noteAnswers(system);
      expireLiveTopics(system);
    }
    Program.JSON.writeValue(folder.resolve("expected.json").toFile(), expected);
  }

  private void writeFiles() throws IOException {
    Path dataset = folder.resolve("dataset");
    Recording ada = perform(SUBJECT, 1, 1, 6);
    DatasetWriter.write(dataset, Map.of(ada.info(), ada), done -> {});
    Recording bo = perform("bo", 2, 1, 6);
    DatasetWriter.write(folder.resolve("second"), Map.of(bo.info(), bo), done -> {});
    Files.move(folder.resolve("second/bo"), dataset.resolve("bo"));
    Recording tracked =
        new SimulatedDataset(1, 2, 100)
            .of(SimulatedDataset.Content.TRACKING)
            .sources("simulated-1")
            .get(1);
    DatasetWriter.write(folder.resolve("tracked"), Map.of(tracked.info(), tracked), done -> {});
    Files.write(folder.resolve("probe.f32"), perform(SUBJECT, 1, 2, 1).signal().toBytes());
    Path tokens = folder.resolve("tokens.json");
    expected.set(
        "token",
        Command.json(words("tokens create keeper --role operator --file", tokens)).get("token"));
    expected.set(
        "gatewayToken",
        Command.json(words("tokens create ward --role gateway --devices w-* --file", tokens))
            .get("token"));
  }

  /** A second of each gesture, with rest between. Repetitions after the fourth are for testing. */
  private static Recording perform(String subject, int wearer, int wearing, int repetitions) {
    SimulatedArm arm = new SimulatedArm(wearer, wearing, CHANNELS, RATE_HZ);
    int second = (int) RATE_HZ;
    long start = 0;
    List<Signal> parts = new ArrayList<>();
    List<Span> spans = new ArrayList<>();
    for (int repetition = 1; repetition <= repetitions; repetition++) {
      for (int gesture : new int[] {0, 1, 0, 2}) {
        // Scoring control takes rests of over a second.
        int length = gesture == 0 && repetition > 4 ? 2 * second : second;
        arm.begin(GESTURES.get(gesture));
        parts.add(arm.next(length));
        spans.add(
            new Span(
                start + second / 4,
                start + length,
                GESTURES.get(gesture),
                repetition,
                repetition > 4));
        start += length;
      }
    }
    Signal signal = Signal.join(parts);
    // Whole numbers compress to half the size.
    for (int c = 0; c < CHANNELS; c++) {
      for (int i = 0; i < signal.length(); i++) {
        signal.channel(c)[i] = Math.round(signal.channel(c)[i]);
      }
    }
    return new Recording(
        new RecordingInfo(
            subject,
            "first",
            "simulated",
            CHANNELS,
            RATE_HZ,
            SimulatedArm.UNIT,
            SimulatedArm.MAINS_HZ,
            false,
            signal.length(),
            GESTURES,
            spans),
        signal);
  }

  private static JsonNode train(ReleaseFolder system, String options) {
    return system.json("train " + options).at("/jobs/0");
  }

  /** Leaves labels with their results, a verdict on a candidate, and a policy that is not due. */
  private static void retrainFromLabels(ReleaseFolder system) {
    Recording live = perform(SUBJECT, 1, 3, 2);
    List<Span> spans = live.info().spans();
    system.json("policy ada --new-labels", spans.size());
    for (int from = 0; from < live.signal().length(); from += 100) {
      system.send("labelled", live.signal(), from, from + 100);
    }
    for (Span span : spans) {
      system
          .http()
          .ok(
              "POST",
              "labels",
              Map.of(
                  "subject",
                  SUBJECT,
                  "deviceId",
                  DEVICE,
                  "sessionId",
                  "labelled",
                  "startSample",
                  span.start(),
                  "endSample",
                  span.end(),
                  "gesture",
                  span.gesture()));
    }
    await().atMost(Duration.ofMinutes(2)).until(() -> !system.json("policy --history").isEmpty());
    system.json("policy ada --new-labels 1000 --min-gain 0.02 --shadow");
  }

  private static void leaveSessionUnfinished(ReleaseFolder system, String model) {
    Signal probe = system.probe();
    system
        .topics()
        .read(
            Topic.GESTURES,
            DEVICE,
            record -> Codec.GESTURE.decode(record.value()).getModelId(),
            seen -> {
              system.send(UUID.randomUUID().toString(), probe, 0, 50);
              return seen.contains(model);
            });
    int half = probe.length() / 2;
    system.send(SESSION, probe, 0, half);
    await()
        .atMost(Duration.ofMinutes(1))
        .until(() -> system.json("devices").at("/0/sessionId").asText().equals(SESSION));
  }

  private void noteAnswers(ReleaseFolder system) {
    Http http = system.http();
    ObjectNode answers = expected.putObject("answers");
    Stream.concat(
            Stream.of(
                ("subjects recordings labels models deployments jobs policies promotions devices"
                        + " calibrations profiles")
                    .split(" ")),
            http.get("/api/v1/jobs").json().findValuesAsText("id").stream()
                .flatMap(id -> Stream.of("jobs/" + id + "/results", "jobs/" + id + "/trials")))
        .forEach(path -> answers.set(path, stable(http.get("/api/v1/" + path).json())));
    // The rest of a wearer's history grows by the minute.
    answers
        .putObject("wearers/" + SUBJECT)
        .set("targetTests", http.get("/api/v1/wearers/" + SUBJECT).json().required("targetTests"));
    // These come from the topics that expire.
    answers
        .get("devices")
        .forEach(device -> ((ObjectNode) device).remove(List.of("state", "gesture", "drift")));
    ObjectNode probabilities = expected.putObject("probabilities");
    for (JsonNode model : answers.get("models")) {
      String id = model.path("id").asText();
      probabilities.putPOJO(id, system.probabilities(id));
    }
    expected.set("inspection", Command.json("inspect", system.file("dataset")));
    expected.set("journalTrials", system.searchWithJournal().get("trials"));
  }

  private static JsonNode stable(JsonNode answer) {
    if (answer instanceof ObjectNode object) {
      object.remove(UNSTABLE_KEYS);
    }
    answer.forEach(ReleaseScenario::stable);
    return answer;
  }

  /** Does now what retention would do later, so that the folder is the same on any date. */
  private static void expireLiveTopics(ReleaseFolder system) throws Exception {
    List<String> names =
        Stream.of(Topic.values())
            .filter(topic -> topic.retention().isPresent())
            .map(topic -> topic.under("emg"))
            .toList();
    try (Admin admin = Admin.create(system.topics().settings())) {
      Map<TopicPartition, RecordsToDelete> everything =
          admin.describeTopics(names).allTopicNames().get().values().stream()
              .flatMap(
                  topic ->
                      topic.partitions().stream()
                          .map(one -> new TopicPartition(topic.name(), one.partition())))
              .collect(Collectors.toMap(one -> one, one -> RecordsToDelete.beforeOffset(-1)));
      admin.deleteRecords(everything).all().get();
    }
  }
}
