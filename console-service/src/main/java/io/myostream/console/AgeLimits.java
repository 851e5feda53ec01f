package io.myostream.console;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.myostream.platform.kafka.Table;
import io.myostream.platform.wire.GestureJson;
import io.myostream.schemas.Deployment;
import io.myostream.schemas.Gesture;
import io.myostream.schemas.GestureState;
import io.myostream.signal.Choices;
import jakarta.inject.Singleton;
import java.util.Map;

/**
 * Checks a gesture's age once more as it leaves, since it may have waited in Kafka or for a reader.
 */
@Singleton
final class AgeLimits {
  /**
   * A gesture, and the server's time at which its signal is older than its device's {@code
   * max-age}.
   */
  public record Outgoing(@JsonUnwrapped GestureJson fields, long expiresAtMicros) {}

  private final Table<Deployment> deployments;

  AgeLimits(Table<Deployment> deployments) {
    this.deployments = deployments;
  }

  /** The gesture as it may leave now. One that was {@code OK} and has expired is {@code STALE}. */
  Outgoing apply(Gesture gesture, long nowMicros) {
    Map<String, String> control =
        deployments.get(gesture.getDeviceId()).map(Deployment::getControl).orElse(Map.of());
    long maxAgeMicros =
        Math.round(1000 * new Choices(control).millis("max-age", "500ms", "The age limit"));
    long expiresAt = gesture.getReceivedAtMicros() - gesture.getDelayMicros() + maxAgeMicros;
    boolean expired = gesture.getState() == GestureState.OK && nowMicros > expiresAt;
    return new Outgoing(GestureJson.of(expired ? stale(gesture) : gesture), expiresAt);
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
