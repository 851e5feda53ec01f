package io.myostream.inference;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.myostream.platform.supervision.Supervisor;
import io.myostream.platform.wire.EventJson;
import io.myostream.platform.wire.GestureJson;
import io.myostream.platform.wire.MotionJson;
import io.myostream.platform.wire.MqttConnection;
import io.myostream.platform.wire.MqttLink;
import io.myostream.platform.wire.MqttSettings;
import io.myostream.platform.wire.MqttTopics;
import io.myostream.schemas.Gesture;
import io.myostream.schemas.GestureEvent;
import io.myostream.schemas.GestureState;
import io.myostream.schemas.Micros;
import io.myostream.schemas.Motion;
import io.myostream.schemas.Topic;
import io.netty.handler.codec.mqtt.MqttQoS;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongPredicate;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Copies gestures, events and motions to MQTT as JSON. What cannot be sent at once is dropped,
 * since a late movement is worse than none.
 *
 * <p>A change counts as sent only with the broker's PUBACK. If that does not come, the device's
 * next gesture goes out as a change in its place. No gesture follows {@code LOST}, so that alone is
 * sent again, until it is acknowledged or replaced.
 *
 * <p>Safe for threads. Nothing waits while it holds this object's lock.
 */
@Singleton
final class MqttGestures {
  private static final MqttLink.Purpose PURPOSE =
      new MqttLink.Purpose("gestures", false, Duration.ofSeconds(10));
  private static final String NAME = "mqtt-gestures";
  private static final int MAX_UNCONFIRMED = 100_000;
  private static final int RESENDS_PER_TICK = 500;

  /** The age of the signal at which a robot must rest. */
  private static final long MAX_AGE_MICROS = 500_000;

  /** A deployment may allow older signal. Such a decision still gets this long to go out. */
  private static final long MIN_SEND_MICROS = 100_000;

  /** A device's latest change, and the broker's acknowledgement of it. */
  private record Change(Gesture gesture, CompletableFuture<Void> sent) {}

  private final MqttSettings settings;
  private final boolean enabled;
  private final String prefix;
  private final ObjectMapper json;
  private final Supervisor supervisor;
  private final MeterRegistry metrics;
  private final LongSupplier clockMicros;
  private final Counter dropped;

  /** By device, the oldest first. */
  private final Map<String, Change> unconfirmed = new LinkedHashMap<>();

  private @Nullable MqttLink link;
  private @Nullable MqttConnection connection;

  @Inject
  MqttGestures(
      MqttSettings settings, ObjectMapper json, Supervisor supervisor, MeterRegistry metrics) {
    this(settings, json, supervisor, metrics, Micros::now);
  }

  MqttGestures(
      MqttSettings settings,
      ObjectMapper json,
      Supervisor supervisor,
      MeterRegistry metrics,
      LongSupplier clockMicros) {
    this.settings = settings;
    this.json = json;
    this.supervisor = supervisor;
    this.metrics = metrics;
    this.clockMicros = clockMicros;
    enabled = settings.url().isPresent();
    prefix = settings.prefix();
    dropped = metrics.counter("myostream.inference.mqtt.dropped");
  }

  @PostConstruct
  void start() {
    if (enabled) {
      link = new MqttLink(settings, PURPOSE, supervisor, metrics, this::use);
    }
  }

  /** Publishes on this connection from now on. */
  synchronized MqttConnection.Listener use(MqttConnection next) {
    connection = next;
    return new MqttConnection.Listener() {
      @Override
      public CompletableFuture<?> opened(boolean sessionPresent) {
        resendLost();
        return completedFuture(true);
      }

      @Override
      public void tick() {
        resendLost();
      }
    };
  }

  /** Queues a gesture for the link's thread. It never waits, and never throws. */
  void publish(Gesture gesture, boolean changed) {
    if (enabled) {
      supervisor.guard(NAME, () -> queue(gesture, changed));
    }
  }

  /** Queues an event. It goes out once or not at all, and never after it has expired. */
  void publish(GestureEvent event, long expiresAtMicros) {
    publishUntil(
        expiresAtMicros,
        Topic.EVENTS,
        event.getDeviceId(),
        () -> EventJson.of(event),
        event.getReceivedAtMicros() - event.getDelayMicros());
  }

  /** Queues a motion. One that could move a robot never goes out after it has expired. */
  void publish(Motion motion, long expiresAtMicros) {
    publishUntil(
        motion.getState() == GestureState.OK ? expiresAtMicros : Long.MAX_VALUE,
        Topic.MOTION,
        motion.getDeviceId(),
        () -> MotionJson.of(motion),
        motion.getReceivedAtMicros() - motion.getDelayMicros());
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A failure is counted where it happens.
  private void publishUntil(
      long expiresAtMicros,
      Topic topic,
      String deviceId,
      Supplier<Object> fields,
      long sampledAtMicros) {
    if (enabled) {
      LongPredicate expired = now -> now > expiresAtMicros;
      supervisor.guard(
          NAME,
          () ->
              send(
                  topic,
                  MqttQoS.AT_MOST_ONCE,
                  deviceId,
                  () -> payload(fields, sampledAtMicros, expired)));
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A failure is counted where it happens.
  private synchronized void queue(Gesture gesture, boolean changed) {
    send(Topic.GESTURES, MqttQoS.AT_MOST_ONCE, gesture);
    Change before = unconfirmed.get(gesture.getDeviceId());
    if (changed || (before != null && before.sent().isCompletedExceptionally())) {
      sendChange(gesture);
    }
  }

  private synchronized void resendLost() {
    unconfirmed.values().stream()
        .filter(change -> change.sent().isCompletedExceptionally())
        .map(Change::gesture)
        .filter(gesture -> gesture.getState() == GestureState.LOST)
        .limit(RESENDS_PER_TICK)
        .toList()
        .forEach(this::sendChange);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A change that fails stays in the map.
  private void sendChange(Gesture gesture) {
    Change change =
        new Change(gesture, send(Topic.GESTURE_CHANGES, MqttQoS.AT_LEAST_ONCE, gesture));
    unconfirmed.remove(gesture.getDeviceId());
    unconfirmed.put(gesture.getDeviceId(), change);
    if (unconfirmed.size() > MAX_UNCONFIRMED) {
      unconfirmed.remove(unconfirmed.keySet().iterator().next());
    }
    change.sent().thenRun(() -> confirm(change));
  }

  private synchronized void confirm(Change change) {
    unconfirmed.remove(change.gesture().getDeviceId(), change);
  }

  private CompletableFuture<Void> send(Topic topic, MqttQoS qos, Gesture gesture) {
    long sampledAt = gesture.getReceivedAtMicros() - gesture.getDelayMicros();
    LongPredicate expired =
        now ->
            gesture.getState() == GestureState.OK
                && now - sampledAt > MAX_AGE_MICROS
                && now - gesture.getDecidedAtMicros() > MIN_SEND_MICROS;
    return send(
        topic,
        qos,
        gesture.getDeviceId(),
        () -> payload(() -> GestureJson.of(gesture), sampledAt, expired));
  }

  private synchronized CompletableFuture<Void> send(
      Topic topic, MqttQoS qos, String deviceId, Supplier<Optional<byte[]>> payload) {
    CompletableFuture<Void> sent =
        connection == null
            ? failedFuture(new IOException("not connected yet"))
            : connection.publish(
                prefix + "/" + topic.shortName() + "/" + MqttTopics.level(deviceId), qos, payload);
    return sent.whenComplete(
        (done, failure) -> {
          if (failure != null) {
            dropped.increment();
          }
        });
  }

  /** The JSON at the moment of writing, or none if the signal has grown too old while it waited. */
  private Optional<byte[]> payload(
      Supplier<Object> record, long sampledAtMicros, LongPredicate expired) {
    try {
      long now = clockMicros.getAsLong();
      if (expired.test(now)) {
        return Optional.empty();
      }
      ObjectNode fields = json.valueToTree(record.get());
      return Optional.of(
          fields.put("ageMicros", Math.max(0, now - sampledAtMicros)).toString().getBytes(UTF_8));
    } catch (RuntimeException | Error e) {
      // Caught here, so that one device's gesture cannot end the connection of all.
      supervisor.failed(NAME, e);
      return Optional.empty();
    }
  }

  @PreDestroy
  void close() {
    if (link != null) {
      link.close();
    }
  }
}
