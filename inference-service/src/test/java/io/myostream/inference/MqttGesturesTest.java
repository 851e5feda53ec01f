package io.myostream.inference;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.myostream.platform.supervision.Supervisor;
import io.myostream.platform.wire.FakeMqttConnection;
import io.myostream.platform.wire.FakeMqttConnection.Publish;
import io.myostream.platform.wire.MqttConnection;
import io.myostream.platform.wire.TestSettings;
import io.myostream.schemas.Gesture;
import io.myostream.schemas.GestureEvent;
import io.myostream.schemas.GestureState;
import io.myostream.schemas.Motion;
import io.netty.handler.codec.mqtt.MqttQoS;
import io.vertx.core.json.JsonObject;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class MqttGesturesTest {
  private static final long DECIDED_AT = 10_000_000;

  private final MeterRegistry metrics = new SimpleMeterRegistry();
  @AutoClose private final Supervisor supervisor = new Supervisor(metrics, reason -> {});
  private final FakeMqttConnection broker = new FakeMqttConnection();
  private long nowMicros = DECIDED_AT;
  private final MqttGestures mqtt =
      new MqttGestures(
          TestSettings.mqtt("mqtt://unused.invalid"),
          new ObjectMapper(),
          supervisor,
          metrics,
          () -> nowMicros);

  /** A decision on signal that Kafka had held for 100 ms, and that was delayed before that. */
  private static Gesture gesture(long endSample, GestureState state, long delayMicros) {
    String name = state == GestureState.OK ? "grip" : "rest";
    return new Gesture(
        "a/b",
        "s",
        endSample,
        "m",
        name,
        1f,
        Map.of(),
        name,
        0f,
        state,
        0L,
        DECIDED_AT - 100_000,
        DECIDED_AT,
        delayMicros,
        0,
        false);
  }

  private static Gesture grip(long endSample) {
    return gesture(endSample, GestureState.OK, 200_000);
  }

  private static JsonObject written(Publish message) {
    return new JsonObject(new String(message.write().orElseThrow(), UTF_8));
  }

  private List<Publish> changes() {
    return broker.published.stream().filter(one -> one.qos() == MqttQoS.AT_LEAST_ONCE).toList();
  }

  private List<Long> changedAt() {
    return changes().stream().map(change -> written(change).getLong("endSample")).toList();
  }

  @Test
  void everyGestureGoesOutAndAChangeGoesOutTwice() {
    mqtt.use(broker);
    mqtt.publish(grip(1), true);
    mqtt.publish(grip(2), false);

    assertThat(broker.published)
        .map(message -> message.topic() + " " + message.qos().value())
        .containsExactly(
            "emg/gestures/a%2Fb 0", "emg/gesture-changes/a%2Fb 1", "emg/gestures/a%2Fb 0");
  }

  @Test
  void aChangeWithoutAPubackIsReplacedByTheNextGesture() {
    MqttConnection.Listener link = mqtt.use(broker);
    mqtt.publish(grip(1), true);
    changes().get(0).fail();
    link.tick();
    assertThat(changedAt()).as("a movement is never sent again").containsExactly(1L);

    mqtt.publish(grip(2), false);
    changes().get(1).sent().complete(null);
    mqtt.publish(grip(3), false);
    assertThat(changedAt()).containsExactly(1L, 2L);
    assertThat(metrics.counter("myostream.inference.mqtt.dropped").count()).isOne();
  }

  @Test
  void lostIsSentUntilItIsAcknowledged() {
    mqtt.publish(gesture(1, GestureState.LOST, 0), true);
    nowMicros += 3_600_000_000L;
    MqttConnection.Listener link = mqtt.use(broker);
    link.opened(false);
    link.tick();
    assertThat(changedAt()).containsExactly(1L);

    changes().get(0).fail();
    link.tick();
    changes().get(1).sent().complete(null);
    link.tick();
    assertThat(changedAt()).containsExactly(1L, 1L);
  }

  @Test
  void anOldLostDoesNotFollowANewerChange() {
    MqttConnection.Listener link = mqtt.use(broker);
    mqtt.publish(gesture(1, GestureState.LOST, 0), true);
    mqtt.publish(grip(2), true);
    changes().get(0).fail();
    link.tick();

    assertThat(changedAt()).containsExactly(1L, 2L);
  }

  @Test
  void theAgeIsCountedFromTheSignalToTheMomentOfWriting() {
    mqtt.use(broker);
    mqtt.publish(grip(1), false);

    nowMicros += 200_000;
    assertThat(written(broker.published.get(0)).getLong("ageMicros")).isEqualTo(500_000);
    nowMicros += 1;
    assertThat(broker.published.get(0).write()).isEmpty();
  }

  @Test
  void aDeploymentThatAllowsOlderSignalStillGetsItsGestures() {
    mqtt.use(broker);
    mqtt.publish(gesture(1, GestureState.OK, 900_000), false);

    assertThat(written(broker.published.get(0)).getLong("ageMicros")).isEqualTo(1_000_000);
  }

  @Test
  void aGestureThatThrowsIsCountedAndNeverReachesTheCaller() {
    mqtt.use(broker);
    Gesture noDevice = grip(1);
    noDevice.setDeviceId(null);
    Gesture noProbabilities = grip(2);
    noProbabilities.setProbabilities(null);
    List.of(noDevice, noProbabilities, grip(3)).forEach(gesture -> mqtt.publish(gesture, false));

    assertThat(broker.published)
        .map(message -> message.write().isPresent())
        .containsExactly(false, true);
    assertThat(metrics.counter("myostream.loop.errors", "loop", "mqtt-gestures").count())
        .isEqualTo(2);
  }

  @Test
  void anEventOrAMotionThatExpiresWhileItWaitsIsNeverWritten() {
    mqtt.use(broker);
    mqtt.publish(
        GestureEvent.newBuilder()
            .setDeviceId("a")
            .setSessionId("s")
            .setEndSample(1)
            .setModelId("m")
            .setGesture("snap")
            .setConfidence(1)
            .setIntensity(1)
            .setCapturedAtMicros(0)
            .setReceivedAtMicros(DECIDED_AT)
            .setDecidedAtMicros(DECIDED_AT)
            .setDelayMicros(0)
            .build(),
        DECIDED_AT + 5);
    for (GestureState state : List.of(GestureState.OK, GestureState.LOST)) {
      mqtt.publish(
          Motion.newBuilder()
              .setDeviceId("a")
              .setSessionId("s")
              .setEndSample(1)
              .setModelId("m")
              .setAxes(Map.of("wrist", 0f))
              .setPositions(List.of())
              .setState(state)
              .setCapturedAtMicros(0)
              .setReceivedAtMicros(DECIDED_AT)
              .setDecidedAtMicros(DECIDED_AT)
              .setDelayMicros(0)
              .build(),
          DECIDED_AT + 5);
    }

    assertThat(broker.published)
        .map(Publish::topic)
        .containsExactly("emg/events/a", "emg/motion/a", "emg/motion/a");
    assertThat(written(broker.published.get(0)).getString("gesture")).isEqualTo("snap");
    assertThat(written(broker.published.get(1)).getJsonObject("axes").fieldNames())
        .containsExactly("wrist");
    nowMicros += 6;
    assertThat(broker.published)
        .as("only the order to hold still is left")
        .map(message -> message.write().isPresent())
        .containsExactly(false, false, true);
  }
}
