package io.myostream.systemtests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.myostream.recordings.simulator.SimulatedArm;
import io.myostream.schemas.Codec;
import io.myostream.schemas.Gesture;
import io.myostream.schemas.GestureEvent;
import io.myostream.schemas.GestureState;
import io.myostream.schemas.Micros;
import io.myostream.schemas.Topic;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A simulated wearer's day with a wake gesture, through services that are processes of their own.
 */
@Tag("thorough")
class WakeIT {
  private static final String DEVICE = "arm";
  private static final String GRIP = "close-hand";

  private final Map<String, Service> services = new HashMap<>();
  private Broker broker;
  private Http api;
  private BriefWearer wearer;

  @BeforeEach
  void start(@TempDir Path folder) throws Exception {
    broker = Broker.start(folder);
    Stream.of("window", "inference", "training")
        .forEach(name -> services.put(name, Service.start(name, broker)));
    services.values().forEach(Service::ready);
    api = services.get("training").http();
    api.ok(
        "PUT",
        "deployments/" + DEVICE,
        Map.of(
            "modelId", BriefWearer.upload(api, BriefWearer.HELD_MODEL),
            "eventsModelId", BriefWearer.upload(api, BriefWearer.EVENTS_MODEL),
            "control", Controls.NO_TIMEOUTS));
    wearer = new BriefWearer(broker, DEVICE, "day");
    BriefWearer.awaitEvent(broker, DEVICE);
    api.control(DEVICE, Map.of("wake", "snap", "sleep-after", "30s"));
    awaitGate("ASLEEP");
  }

  @AfterEach
  void stop() throws Exception {
    services.values().parallelStream().forEach(Service::close);
    broker.close();
  }

  @Test
  void theRobotMovesOnlyWhileItsWearerHasWokenIt() {
    assertIgnored(wearer.perform(SimulatedArm.EVERYDAY, 30));
    assertAsleep();

    snap();
    assertAwake();
    snap();
    assertAsleep();
    assertIgnored(wearer.perform(SimulatedArm.EVERYDAY, 10));

    snap();
    assertAwake();
    wearer.perform("rest", 32);
    assertAsleep();

    snap();
    assertAwake();
    pauseAndResume();

    snap();
    assertAwake();
    killInferenceDuringAGrip();

    snap();
    assertAwake();
    // A flick followed every check. Only the five that were made while awake may have left.
    assertThat(wearer.events(5))
        .map(GestureEvent::getGesture)
        .containsExactly("flick", "flick", "flick", "flick", "flick");
  }

  private void pauseAndResume() {
    api.ok("POST", "controls/" + DEVICE + "/pause", Map.of());
    awaitGate("PAUSED");
    snap();
    assertAsleep();
    api.ok("POST", "controls/" + DEVICE + "/resume", Map.of());
    awaitGate("ASLEEP");
    assertAsleep();
  }

  private void killInferenceDuringAGrip() {
    assertThat(wearer.perform(GRIP, 2)).map(Gesture::getGesture).endsWith(GRIP);
    long killedAt = wearer.sent();
    services.get("inference").program().kill();
    // What the next process reads again is as stale as it would be under the default settings.
    api.control(DEVICE, Map.of("max-age", "500ms"));
    wearer.send(GRIP, 2);
    services.put("inference", Service.start("inference", broker).ready());
    assertThat(wearer.decisionsAfter(killedAt))
        .allMatch(one -> one.getState() == GestureState.STALE && one.getGesture().equals("rest"))
        .isNotEmpty();

    api.control(DEVICE, Controls.NEVER_STALE);
    await()
        .until(
            () ->
                wearer.perform("rest", 2).stream()
                    .noneMatch(one -> one.getState() == GestureState.STALE));
    assertAsleep();
  }

  private void snap() {
    wearer.send("rest", 2);
    wearer.perform("snap", 1.5);
  }

  private void assertAwake() {
    assertThat(wearer.perform(GRIP, 3)).map(Gesture::getGesture).endsWith(GRIP);
    wearer.send("rest", 2);
    wearer.perform("flick", 1.5);
  }

  private void assertAsleep() {
    List<Gesture> grip = wearer.perform(GRIP, 3);
    assertThat(grip).map(Gesture::getTopGesture).contains(GRIP);
    assertIgnored(grip);
    wearer.send("rest", 2);
    assertIgnored(wearer.perform("flick", 1.5));
  }

  /** The model saw movements in fresh signal, and the robot got none. */
  private static void assertIgnored(List<Gesture> decisions) {
    assertThat(decisions)
        .anyMatch(
            one -> !one.getTopGesture().equals("rest") && one.getState() != GestureState.STALE)
        .allMatch(one -> one.getGesture().equals("rest") && one.getIntensity() == 0);
  }

  /** Rests until the status shows this state, as of now. */
  private void awaitGate(String state) {
    long since = Micros.now();
    broker.read(
        Topic.CONTROL_STATUS,
        DEVICE,
        record -> Codec.CONTROL_STATUS.decode(record.value()),
        all -> {
          wearer.send("rest", 0.2);
          return all.stream()
              .anyMatch(one -> one.getGate().equals(state) && one.getUpdatedAtMicros() >= since);
        });
  }
}
