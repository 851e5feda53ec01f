package io.myostream.systemtests;

import static io.myostream.systemtests.SharedSystem.HTTP;
import static io.myostream.systemtests.SharedSystem.SYSTEM;
import static io.myostream.systemtests.SharedSystem.TOPICS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.myostream.schemas.Codec;
import io.myostream.schemas.Micros;
import io.myostream.schemas.Topic;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Calibrations through the API, as the console makes them. A simulated device follows the prompts
 * in real time.
 */
@Tag("thorough")
class CalibrationIT {
  private String device = "";
  private String path = "";

  @BeforeEach
  void wear() {
    device = HTTP.ok("POST", "simulators", Map.of()).path("deviceId").asText();
  }

  @AfterEach
  void takeOff() {
    HTTP.send("DELETE", "simulators/" + device, "");
    HTTP.send("DELETE", "deployments/" + device, "");
    HTTP.send("DELETE", "profiles/" + device, "");
  }

  private void order(String key, Object value) {
    HTTP.ok("PUT", "simulators/" + device, Map.of(key, value));
  }

  private void start(String subject, String plan) {
    JsonNode body = Program.parse(plan.replace('\'', '"'));
    path =
        "calibrations/"
            + HTTP.ok(
                    "POST",
                    "calibrations",
                    Map.of("subject", subject, "deviceId", device, "plan", body))
                .path("id")
                .asText();
  }

  private JsonNode next(Map<String, Object> report) {
    return await()
        .until(() -> HTTP.send("POST", path + "/next", report), answer -> answer.status() != 409)
        .json();
  }

  private JsonNode follow() {
    JsonNode status = next(Map.of());
    while (status.path("state").asText().matches("RECORDING|CHECKING")) {
      JsonNode prompt = status.path("prompt");
      if (prompt.isObject()) {
        order("prompt", prompt);
      }
      LockSupport.parkNanos((long) (1e9 * prompt.path("seconds").asDouble(0.1)));
      status = next(prompt.isObject() ? Map.of("shown", prompt.path("number")) : Map.of());
    }
    return status;
  }

  /** Follows the prompts, makes up for what a busy machine has spoiled, and trains. */
  private JsonNode record() {
    while (!follow().path("lacking").isEmpty()) {
      HTTP.ok("POST", path + "/redo", Map.of());
    }
    HTTP.ok("POST", path + "/train", "");
    return await()
        .pollInterval(Duration.ofMillis(500))
        .until(() -> next(Map.of()), now -> !now.path("state").asText().equals("TRAINING"));
  }

  private String deploy() {
    return HTTP.ok("POST", path + "/deploy", "").at("/training/modelId").asText();
  }

  private void awaitGate(String gate) {
    await()
        .until(
            () -> HTTP.get("/api/v1/devices/" + device).json().findValuesAsText("gate"),
            gates -> gates.contains(gate));
  }

  @Test
  void aPoorCalibrationIsCuredRefreshedAndGivenAWakeGesture(@TempDir Path folder) {
    HTTP.ok("PUT", "profiles/" + device, Map.of("ring", true));
    order("habits", Map.of("unsteady", List.of("wrist-extension")));
    start("eve", "{'gestures': ['wrist-flexion', 'wrist-extension'], 'restSeconds': 1.5}");
    awaitGate("PAUSED");
    JsonNode poor = follow();
    assertThat(poor.path("coaching").findValuesAsText("code")).contains("unsteady");
    assertThat(poor.path("levels").path("wrist-flexion")).hasSize(8);

    order("habits", Map.of());
    HTTP.ok("POST", path + "/redo", Map.of("gestures", List.of("wrist-extension")));
    JsonNode cured = record();
    assertThat(cured.at("/verdict/grade").asText()).as(cured::toString).isEqualTo("GOOD");
    String first = deploy();
    awaitGate("AWAKE");

    start("eve", "{'mode': 'refresh', 'redoPoor': true}");
    record();
    String refreshed = deploy();
    assertThat(refreshed).isNotEqualTo(first);
    assertThat(HTTP.get("/api/v1/models/" + refreshed).json().at("/card/ring").asBoolean())
        .isTrue();

    start(
        "eve",
        "{'mode': 'brief', 'gestures': ['snap'], 'wake': 'snap', 'activitySeconds': 15, 'redoPoor':"
            + " true}");
    record();
    deploy();
    order("gesture", "rest");
    awaitGate("ASLEEP");
    // A wearer whose snap is missed snaps again.
    await()
        .pollInterval(Duration.ofSeconds(3))
        .until(
            () -> {
              boolean awake =
                  HTTP.get("/api/v1/devices/" + device)
                      .json()
                      .findValuesAsText("gate")
                      .contains("AWAKE");
              order("gesture", awake ? "wrist-extension" : "snap");
              return awake;
            });
    TOPICS.gestures(
        Topic.GESTURE_CHANGES,
        device,
        one -> one.getModelId().equals(refreshed) && one.getGesture().equals("wrist-extension"));

    SYSTEM.json("subjects", "export", "eve", folder);
    SYSTEM.json("import", folder, "--as", "eve-again");
    assertThat(kinds("eve-again")).isEqualTo(kinds("eve")).contains("held", "brief", "background");
  }

  private static List<String> kinds(String subject) {
    return HTTP
        .get("/api/v1/recordings?subject=" + subject)
        .json()
        .findValuesAsText("kind")
        .stream()
        .sorted()
        .toList();
  }

  @Test
  void aWearerWhoCalibratesByTrackingMovesTwoAxesAtOnce() {
    start("flo", "{'mode': 'tracking', 'holdSeconds': 7, 'redoPoor': true}");
    JsonNode trained = record();
    assertThat(trained.at("/verdict/grade").asText()).as(trained::toString).isEqualTo("GOOD");
    String model = deploy();

    for (double[] corner : new double[][] {{1, 1}, {1, -1}, {-1, 1}, {-1, -1}}) {
      long since = Micros.now();
      order("axes", Map.of("wrist", 0.8 * corner[0], "hand", 0.8 * corner[1]));
      TOPICS.read(
          Topic.MOTION,
          device,
          record -> Codec.MOTION.decode(record.value()),
          all ->
              all.stream()
                      .filter(
                          one ->
                              one.getModelId().equals(model) && one.getCapturedAtMicros() > since)
                      .filter(
                          one ->
                              corner[0] * one.getAxes().get("wrist") > 0.3
                                  && corner[1] * one.getAxes().get("hand") > 0.3)
                      .count()
                  >= 20);
    }
  }
}
