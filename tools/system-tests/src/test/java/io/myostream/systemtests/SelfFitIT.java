package io.myostream.systemtests;

import static io.myostream.systemtests.SharedSystem.HTTP;
import static io.myostream.systemtests.SharedSystem.SYSTEM;
import static io.myostream.systemtests.SharedSystem.TOPICS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.myostream.schemas.Codec;
import io.myostream.schemas.Gesture;
import io.myostream.schemas.Topic;
import io.myostream.signal.Signal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real person whose band was turned after training, replayed through Kafka. */
class SelfFitIT {
  private static final String DEVICE = "turned-band";
  private static final double RATE = 200;

  @Test
  void theLiveDecisionsAreThoseOfEvaluateAndTheStatusShowsTheTurn(@TempDir Path folder)
      throws IOException {
    JsonNode offline =
        Command.json(
            "evaluate",
            Program.data("myo-shift"),
            "--subject",
            1,
            "--window",
            40,
            "--hop",
            8,
            "--ring",
            "--adapt",
            "--save",
            folder);
    String model =
        HTTP.ok("POST", "models?subject=turned", Files.readAllBytes(folder.resolve("1-best.onnx")))
            .path("id")
            .asText();
    HTTP.ok(
        "PUT", "deployments/" + DEVICE, Map.of("modelId", model, "control", Controls.NO_TIMEOUTS));
    Signal probe = signalOf(folder, "trial_1").slice(0, 80);
    TOPICS.read(
        Topic.GESTURES,
        DEVICE,
        decided -> {
          send(UUID.randomUUID().toString(), 0, probe);
          return !decided.isEmpty();
        });

    Signal signal = probe;
    String name = "";
    for (JsonNode session : offline.at("/subjects/0/sessions")) {
      name = session.path("session").asText();
      signal = signalOf(folder, name);
      assertThat(replay(name, signal))
          .hasSizeGreaterThan(100)
          .isEqualTo(
              rows(folder.resolve("1-" + name + "-best.decisions.csv")).stream()
                  .map(row -> List.of(row[0], row[2], row[3], row[4]))
                  .toList());
      await().untilAsserted(() -> assertThat(fit().path("state")).isEqualTo(session.path("fit")));
    }
    assertThat(offline.path("meanAccuracy").asDouble())
        .isGreaterThan(offline.path("fixedAccuracy").asDouble() + 0.1);
    assertThat(Math.abs(fit().path("turnDegrees").asDouble())).isBetween(20.0, 80.0);

    SYSTEM.json("reset-fit", DEVICE);
    String session = name;
    AtomicLong sent = new AtomicLong(signal.length());
    await()
        .until(
            () -> {
              send(session, sent.getAndAdd(8), probe.slice(0, 8));
              return fit().path("turnDegrees").asDouble(Double.NaN) == 0;
            });
  }

  private static JsonNode fit() {
    return HTTP.get("/api/v1/devices/" + DEVICE).json().path("fit");
  }

  /** Sends uneven frames, and returns each window's end, top gesture, state and decision. */
  private static List<List<String>> replay(String session, Signal signal) {
    Random cuts = new Random(1);
    for (int from = 0, to; from < signal.length(); from = to) {
      to = Math.min(signal.length(), from + 1 + cuts.nextInt(200));
      send(session, from, signal.slice(from, to));
    }
    Predicate<Gesture> own = gesture -> gesture.getSessionId().equals(session);
    return TOPICS
        .read(
            Topic.GESTURES,
            DEVICE,
            record -> Codec.GESTURE.decode(record.value()),
            all ->
                all.stream().filter(own).anyMatch(last -> last.getEndSample() == signal.length()))
        .stream()
        .filter(own)
        .map(
            one ->
                List.of(
                    String.valueOf(one.getEndSample()),
                    one.getTopGesture(),
                    one.getState().name(),
                    one.getGesture()))
        .toList();
  }

  private static void send(String session, long first, Signal samples) {
    TOPICS.publish(Topic.FRAMES, DEVICE, Armband.frame(DEVICE, session, first, samples, RATE, 0));
  }

  private static Signal signalOf(Path folder, String session) throws IOException {
    List<String[]> rows = rows(folder.resolve("1-" + session + ".csv"));
    float[][] channels = new float[8][rows.size()];
    for (int i = 0; i < rows.size(); i++) {
      for (int c = 0; c < channels.length; c++) {
        channels[c][i] = Float.parseFloat(rows.get(i)[c + 1]);
      }
    }
    return new Signal(channels);
  }

  private static List<String[]> rows(Path file) throws IOException {
    return Files.readAllLines(file).stream().skip(1).map(line -> line.split(",", -1)).toList();
  }
}
