package io.myostream.inference;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.myostream.platform.wire.GestureJson;
import io.myostream.platform.wire.MqttLink;
import io.myostream.platform.wire.MqttSettings;
import io.myostream.schemas.Gesture;
import io.myostream.schemas.GestureState;
import io.myostream.schemas.Topic;
import io.netty.handler.codec.mqtt.MqttQoS;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.mqtt.MqttClient;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/**
 * Copies gestures to MQTT as JSON. What cannot be sent at once is dropped: late is worse than
 * never.
 */
@Singleton
final class MqttGestures {
  private static final int MAX_UNSENT = 2000;
  private static final int MAX_OWED = 100_000;

  private final @Nullable MqttLink link;
  private final String prefix;
  private final ObjectMapper json;
  private final Counter dropped;
  private final Semaphore room = new Semaphore(MAX_UNSENT);

  /** The latest change of each device that did not get out. */
  private final Map<String, Gesture> owed = new ConcurrentHashMap<>();

  MqttGestures(Vertx vertx, MqttSettings settings, ObjectMapper json, MeterRegistry metrics) {
    link =
        settings.url().isEmpty()
            ? null
            : new MqttLink(vertx, settings, "gestures", false, client -> kept -> settleOwed());
    prefix = settings.prefix();
    this.json = json;
    dropped = metrics.counter("myostream.inference.mqtt.dropped");
  }

  /** A movement is not sent late: the device's next gesture takes its place. */
  private void settleOwed() {
    List.copyOf(owed.values()).stream()
        .filter(change -> change.getState() == GestureState.LOST)
        .forEach(change -> publish(change, true));
  }

  void publish(Gesture gesture, boolean changed) {
    if (link != null) {
      String payload = json.valueToTree(GestureJson.of(gesture)).toString();
      publish(link, Topic.GESTURES, gesture, payload, MqttQoS.AT_MOST_ONCE);
      if (owed.remove(gesture.getDeviceId()) != null || changed) {
        publish(link, Topic.GESTURE_CHANGES, gesture, payload, MqttQoS.AT_LEAST_ONCE);
      }
    }
  }

  private void publish(MqttLink to, Topic topic, Gesture gesture, String payload, MqttQoS quality) {
    Optional<MqttClient> client = to.client();
    Runnable missed =
        () -> {
          dropped.increment();
          if (topic == Topic.GESTURE_CHANGES && owed.size() < MAX_OWED) {
            owed.put(gesture.getDeviceId(), gesture);
          }
        };
    if (client.isEmpty() || !room.tryAcquire()) {
      missed.run();
      return;
    }
    client
        .get()
        .publish(
            prefix + "/" + topic.shortName() + "/" + MqttLink.level(gesture.getDeviceId()),
            Buffer.buffer(payload),
            quality,
            false,
            false)
        .onFailure(failure -> missed.run())
        .onComplete(sent -> room.release());
  }

  @PreDestroy
  void close() {
    if (link != null) {
      link.close();
    }
  }
}
