package io.myostream.systemtests;

import static io.myostream.systemtests.SharedSystem.HTTP;
import static io.myostream.systemtests.SharedSystem.TOPICS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.myostream.schemas.Codec;
import io.myostream.schemas.Gesture;
import io.myostream.schemas.GestureState;
import io.myostream.schemas.Micros;
import io.myostream.schemas.Topic;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Whatever goes wrong with a signal, a robot ends at rest. */
class ControlIT {
  private static final List<String> MODELS = new ArrayList<>();
  private static final List<Integer> WINDOWS = List.of(200, 120, 300);

  @BeforeAll
  static void train() {
    SharedSystem.importAs("steady");
    WINDOWS.forEach(
        window ->
            MODELS.add(
                SharedSystem.train(
                    "steady",
                    "{\"model\": \"lda\", \"recipe\": {\"window\": \"" + window + "\"}}")));
  }

  /** An armband whose movement has been decided. */
  private static Armband gripping(String device) {
    SharedSystem.deploy(device, MODELS.get(0), Controls.NEVER_STALE);
    Armband band = new Armband(TOPICS, device);
    band.arm.begin("wrist-flexion");
    band.sendUntil(g -> g.getGesture().equals("wrist-flexion") && g.getIntensity() > 0);
    return band;
  }

  /** Both topics show the state, and from then on nothing but rest. */
  private static void assertEndsInRest(Armband band, long after, GestureState state) {
    for (Topic topic : List.of(Topic.GESTURES, Topic.GESTURE_CHANGES)) {
      List<Gesture> all =
          TOPICS.gestures(
              topic,
              band.device,
              g ->
                  g.getState() == GestureState.LOST
                      && g.getEndSample() == band.sent + 1
                      && g.getSessionId().equals("main"));
      assertThat(all)
          .anyMatch(
              g ->
                  g.getGesture().equals("wrist-flexion")
                      && g.getIntensity() > 0
                      && g.getGestureIndex() == 3);
      assertThat(
              all.stream()
                  .dropWhile(
                      g ->
                          !(g.getSessionId().equals("main")
                              && g.getEndSample() > after
                              && g.getState() == state)))
          .isNotEmpty()
          .allMatch(
              g ->
                  g.getState() != GestureState.OK
                      && g.getGesture().equals("rest")
                      && g.getIntensity() == 0);
      if (topic == Topic.GESTURE_CHANGES) {
        List<String> changes = all.stream().map(g -> g.getState() + g.getGesture()).toList();
        assertThat(IntStream.range(1, changes.size()))
            .noneMatch(i -> changes.get(i).equals(changes.get(i - 1)));
      }
    }
  }

  @Test
  void silenceEndsInRest() {
    Armband band = gripping("silent");

    assertEndsInRest(band, band.sent, GestureState.LOST);
  }

  @Test
  void aBacklogEndsInRest() {
    Armband band = gripping("backlog");
    long before = band.sent;
    long captured = Micros.now();
    HTTP.control("backlog", Collections.singletonMap("max-age", null));
    await("the signal is old").until(() -> Micros.now() - captured > 1_200_000);
    TOPICS.read(
        Topic.GESTURES,
        "backlog",
        record -> Codec.GESTURE.decode(record.value()),
        all -> {
          band.send(400, captured + band.sent);
          return all.stream()
              .anyMatch(g -> g.getEndSample() > before && g.getState() == GestureState.STALE);
        });

    assertEndsInRest(band, before, GestureState.STALE);
  }

  @Test
  void aDeadElectrodeEndsInRestAndIsNamed() {
    Armband band = gripping("dead");
    long before = band.sent;
    band.fault = samples -> Arrays.fill(samples.channel(2), 0);
    IntStream.range(0, 25).forEach(frame -> band.send(40, Micros.now()));

    assertEndsInRest(band, before, GestureState.BAD_SIGNAL);
    await()
        .untilAsserted(
            () ->
                assertThat(HTTP.get("/api/v1/devices/dead").json().path("problem").asText())
                    .isEqualTo("channel 3 is flat"));
  }

  @Test
  void theSettingsBelongToTheDeployment() {
    Armband band = gripping("gentle");
    SharedSystem.SYSTEM.json("deploy", "--device", "gentle", "--control-set", "intensity-gain=0");
    long before = band.sent;

    band.sendUntil(
        g ->
            g.getEndSample() > before
                && g.getGesture().equals("wrist-flexion")
                && g.getIntensity() == 0);
    assertThat(
            HTTP.send("PUT", "deployments/gentle", Map.of("control", Map.of("votes", "many")))
                .body())
        .contains("votes must be a number");
  }

  @Test
  void swapsLeaveNoGap() {
    assertSwapsLeaveNoGap(1, 10);
  }

  @Test
  @Tag("thorough")
  void aHundredSwapsUnderLoadLeaveNoGap() {
    assertSwapsLeaveNoGap(4, 100);
  }

  /** Swaps made while the pipeline lags merge into one, so rounds go on until enough have shown. */
  private static void assertSwapsLeaveNoGap(int devices, int swapsPerRound) {
    List<Armband> bands =
        IntStream.range(0, devices)
            .mapToObj(i -> new Armband(TOPICS, "swap-" + swapsPerRound + "-" + i))
            .toList();
    bands.forEach(band -> SharedSystem.deploy(band.device, MODELS.get(0), Controls.NO_TIMEOUTS));
    Random random = new Random(1);
    await()
        .until(
            () -> {
              bands.parallelStream().forEach(band -> swap(band, swapsPerRound, random));
              return bands.stream().allMatch(band -> swapsWithNoGap(band) > 0.3 * swapsPerRound);
            });
  }

  private static void swap(Armband band, int times, Random random) {
    for (int swap = 1; swap <= times; swap++) {
      HTTP.ok(
          "PUT", "deployments/" + band.device, Map.of("modelId", MODELS.get(swap % MODELS.size())));
      IntStream.range(0, 1 + random.nextInt(5)).forEach(frame -> band.send(100, 0));
    }
  }

  /** Checks that a device's windows have no gap, and counts how often their model changes. */
  private static long swapsWithNoGap(Armband band) {
    List<Gesture> all =
        TOPICS.gestures(Topic.GESTURES, band.device, band::isLatest).stream()
            .filter(g -> g.getSessionId().equals("main") && g.getState() != GestureState.LOST)
            .toList();
    assertThat(
            IntStream.range(1, all.size())
                .mapToLong(i -> all.get(i).getEndSample() - all.get(i - 1).getEndSample()))
        .allMatch(step -> step > 0 && step <= 40);
    return IntStream.range(1, all.size())
        .filter(i -> !all.get(i).getModelId().equals(all.get(i - 1).getModelId()))
        .count();
  }
}
