package io.myostream.console;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.myostream.platform.kafka.Table;
import io.myostream.platform.wire.EventJson;
import io.myostream.platform.wire.GestureJson;
import io.myostream.platform.wire.MotionJson;
import io.myostream.schemas.Deployment;
import io.myostream.schemas.Gesture;
import io.myostream.schemas.GestureEvent;
import io.myostream.schemas.GestureState;
import io.myostream.schemas.Motion;
import io.myostream.schemas.Motions;
import io.myostream.signal.Choices;
import jakarta.inject.Singleton;
import java.util.Map;
import java.util.Optional;

/**
 * Checks an output's age once more as it leaves, since it may have waited in Kafka or for a reader.
 */
@Singleton
final class AgeLimits {
  /**
   * A gesture, and the server's time at which its signal is older than its device's {@code
   * max-age}.
   */
  public record Outgoing(@JsonUnwrapped GestureJson fields, long expiresAtMicros) {}

  /** The same for an event. */
  public record OutgoingEvent(@JsonUnwrapped EventJson fields, long expiresAtMicros) {}

  /** The same for a motion. */
  public record OutgoingMotion(@JsonUnwrapped MotionJson fields, long expiresAtMicros) {}

  private final Table<Deployment> deployments;

  AgeLimits(Table<Deployment> deployments) {
    this.deployments = deployments;
  }

  /** The gesture as it may leave now. One that was {@code OK} and has expired is {@code STALE}. */
  Outgoing apply(Gesture gesture, long nowMicros) {
    long expiresAt =
        gesture.getReceivedAtMicros()
            - gesture.getDelayMicros()
            + maxAgeMicros(gesture.getDeviceId());
    boolean expired = gesture.getState() == GestureState.OK && nowMicros > expiresAt;
    return new Outgoing(GestureJson.of(expired ? stale(gesture) : gesture), expiresAt);
  }

  /** The event, unless it has expired. */
  Optional<OutgoingEvent> apply(GestureEvent event, long nowMicros) {
    long expiresAt =
        event.getReceivedAtMicros() - event.getDelayMicros() + maxAgeMicros(event.getDeviceId());
    return nowMicros > expiresAt
        ? Optional.empty()
        : Optional.of(new OutgoingEvent(EventJson.of(event), expiresAt));
  }

  /**
   * The motion as it may leave now. One that has expired gives 0 for each speed, and no position.
   */
  OutgoingMotion apply(Motion motion, long nowMicros) {
    long expiresAt =
        motion.getReceivedAtMicros() - motion.getDelayMicros() + maxAgeMicros(motion.getDeviceId());
    if (nowMicros <= expiresAt) {
      return new OutgoingMotion(MotionJson.of(motion), expiresAt);
    }
    Map<String, Float> speeds = Motions.still(motion);
    motion.getPositions().forEach(speeds::remove);
    GestureState state =
        motion.getState() == GestureState.OK ? GestureState.STALE : motion.getState();
    return new OutgoingMotion(
        MotionJson.of(Motion.newBuilder(motion).setState(state).setAxes(speeds).build()),
        expiresAt);
  }

  private long maxAgeMicros(String deviceId) {
    Map<String, String> control =
        deployments.get(deviceId).map(Deployment::getControl).orElse(Map.of());
    return Math.round(1000 * new Choices(control).millis("max-age", "500ms", "The age limit"));
  }

  private static Gesture stale(Gesture gesture) {
    return Gesture.newBuilder(gesture)
        .setState(GestureState.STALE)
        .setGesture("rest")
        .setGestureIndex(-1)
        .setIntensity(0)
        .build();
  }
}
