package io.myostream.systemtests;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Gestures on their way to a real Mosquitto that is killed and frozen under them. */
@Tag("thorough")
class MosquittoGesturesIT {
  private static final int DEVICES = 4;
  private static final int KILLS = 5;

  /** The first message with this topic and text, once it has come. */
  private static JsonNode awaitMessage(Program robot, String topic, String text) {
    Supplier<Optional<String>> line =
        () ->
            robot
                .out()
                .lines()
                .filter(
                    one -> one.startsWith(topic + " ") && one.contains(text) && one.endsWith("}"))
                .findFirst();
    robot.awaitThat(() -> line.get().isPresent());
    return Program.parse(line.get().orElseThrow().substring(topic.length()));
  }

  @Test
  void gesturesResumeAfterEveryOutageAndLostIsNotMissed(@TempDir Path folder) {
    try (Mosquitto mosquitto = new Mosquitto(folder).start(List.of());
        RunningSystem system =
            RunningSystem.start(
                folder.resolve("data"), "--mqtt", "mqtt://127.0.0.1:" + mosquitto.port)) {
      Http http = system.http();
      system.json("import", "--simulated", "--subject", "simulated-1");
      String model = http.train("{\"subject\": \"simulated-1\"}");
      String device = "";
      for (int n = 0; n < DEVICES; n++) {
        device = http.ok("POST", "simulators", Map.of()).path("deviceId").asText();
        http.ok(
            "PUT",
            "deployments/" + device,
            Map.of("modelId", model, "control", Controls.NEVER_STALE));
      }

      for (int kill = 0; kill < KILLS; kill++) {
        try (Program robot = mosquitto.start(List.of()).subscribe("emg/gestures/+")) {
          JsonNode gesture = awaitMessage(robot, "emg/gestures/" + device, "\"OK\"");
          assertThat(gesture.path("ageMicros").asLong())
              .isGreaterThanOrEqualTo(
                  gesture.path("decidedAtMicros").asLong()
                      - gesture.path("receivedAtMicros").asLong()
                      + gesture.path("delayMicros").asLong());
        }
      }

      String stopped = device;
      try (Program robot = mosquitto.subscribe("emg/#")) {
        awaitMessage(robot, "emg/gestures/" + stopped, "");
        Signals.whileFrozen(
            mosquitto.program(),
            () -> {
              system
                  .program()
                  .awaitThat(
                      () ->
                          http.get("/q/metrics")
                              .body()
                              .contains("mqtt_connected{link=\"gestures\"} 0"));
              http.ok("DELETE", "simulators/" + stopped, "");
              system
                  .program()
                  .awaitThat(
                      () ->
                          http.get("/api/v1/devices/" + stopped)
                              .json()
                              .path("state")
                              .asText()
                              .equals("LOST"));
            });
        robot.awaitThat(
            () ->
                robot
                    .out()
                    .lines()
                    .filter(line -> line.startsWith("emg/gesture-changes/" + stopped + " "))
                    .reduce("", (before, last) -> last)
                    .contains("\"LOST\""));
      }
      assertThat(http.get("/q/metrics").body())
          .contains("myostream_loop_errors_total{loop=\"mqtt-gestures\"} 0.0");
    }
  }
}
