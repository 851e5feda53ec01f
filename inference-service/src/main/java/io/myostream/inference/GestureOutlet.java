package io.myostream.inference;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.myostream.classifier.Decision;
import io.myostream.platform.kafka.Cluster;
import io.myostream.platform.kafka.DeadLetters;
import io.myostream.platform.metrics.Latency;
import io.myostream.platform.wire.WireFormat;
import io.myostream.schemas.Codec;
import io.myostream.schemas.ControlStatus;
import io.myostream.schemas.Gesture;
import io.myostream.schemas.GestureEvent;
import io.myostream.schemas.GestureState;
import io.myostream.schemas.Micros;
import io.myostream.schemas.Motion;
import io.myostream.schemas.Refusal;
import io.myostream.schemas.Topic;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** Publishes and counts gestures, their changes, events, motions, statuses and dead letters. */
final class GestureOutlet implements Decisions.Outlet, DeadLetterSink {

  private final Cluster cluster;
  private final Outbox outbox;
  private final MeterRegistry metrics;
  private final Map<GestureState, Counter> byState = new EnumMap<>(GestureState.class);
  private final Counter changes;
  private final Counter agreed;
  private final Counter disagreed;
  private final DistributionSummary confidence;
  private final DistributionSummary movementConfidence;
  private final Timer latency;

  private final MqttGestures mqtt;
  private final Function<Gesture, byte[]> gestureEncoder;
  private final Function<Gesture, byte[]> changeEncoder;
  private final Function<GestureEvent, byte[]> eventEncoder;
  private final Function<Motion, byte[]> motionEncoder;
  private final Counter events;
  private final Counter motions;

  GestureOutlet(
      Cluster cluster, Outbox outbox, WireFormat wire, MqttGestures mqtt, MeterRegistry metrics) {
    this.mqtt = mqtt;
    gestureEncoder =
        wire.encoder(Codec.GESTURE, Gesture.getClassSchema(), cluster.name(Topic.GESTURES));
    changeEncoder =
        wire.encoder(Codec.GESTURE, Gesture.getClassSchema(), cluster.name(Topic.GESTURE_CHANGES));
    eventEncoder =
        wire.encoder(Codec.EVENT, GestureEvent.getClassSchema(), cluster.name(Topic.EVENTS));
    motionEncoder = wire.encoder(Codec.MOTION, Motion.getClassSchema(), cluster.name(Topic.MOTION));
    events = metrics.counter("myostream.inference.events");
    motions = metrics.counter("myostream.inference.motions");
    this.cluster = cluster;
    this.outbox = outbox;
    this.metrics = metrics;

    for (GestureState state : GestureState.values()) {
      byState.put(state, metrics.counter("myostream.inference.gestures", "state", state.name()));
    }
    changes = metrics.counter("myostream.inference.changes");
    agreed = metrics.counter("myostream.inference.shadow.windows", "agreed", "true");
    disagreed = metrics.counter("myostream.inference.shadow.windows", "agreed", "false");
    confidence = probabilities(metrics, "myostream.inference.confidence");
    movementConfidence = probabilities(metrics, "myostream.inference.movement.confidence");
    latency = Latency.timer(metrics, "myostream.frame.to.gesture");
  }

  private static DistributionSummary probabilities(MeterRegistry metrics, String name) {
    return DistributionSummary.builder(name)
        .serviceLevelObjectives(0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.99, 1)
        .register(metrics);
  }

  @Override
  public void gesture(Gesture gesture, boolean changed, @Nullable PendingAck ack) {
    outbox.send(
        new ProducerRecord<>(
            cluster.name(Topic.GESTURES), gesture.getDeviceId(), gestureEncoder.apply(gesture)),
        ack);
    if (changed) {
      outbox.send(
          new ProducerRecord<>(
              cluster.name(Topic.GESTURE_CHANGES),
              gesture.getDeviceId(),
              changeEncoder.apply(gesture)),
          ack);
      changes.increment();
    }
    mqtt.publish(gesture, changed);
    requireNonNull(byState.get(gesture.getState())).increment();
    if (gesture.getState() != GestureState.LOST) {
      confidence.record(gesture.getConfidence());
      // Rest stays easy however the armband sits, and would hide a drift.
      if (!Decision.isRest(gesture.getTopGesture())) {
        movementConfidence.record(gesture.getConfidence());
      }
      latency.record(
          Math.max(0, gesture.getDecidedAtMicros() - gesture.getReceivedAtMicros()),
          TimeUnit.MICROSECONDS);
    }
  }

  @Override
  public void event(GestureEvent event, long expiresAtMicros, PendingAck ack) {
    outbox.send(
        new ProducerRecord<>(
            cluster.name(Topic.EVENTS), event.getDeviceId(), eventEncoder.apply(event)),
        ack,
        () -> Micros.now() > expiresAtMicros);
    mqtt.publish(event, expiresAtMicros);
    events.increment();
  }

  @Override
  public void motion(Motion motion, long expiresAtMicros, @Nullable PendingAck ack) {
    outbox.send(
        new ProducerRecord<>(
            cluster.name(Topic.MOTION), motion.getDeviceId(), motionEncoder.apply(motion)),
        ack);
    mqtt.publish(motion, expiresAtMicros);
    motions.increment();
  }

  @Override
  public void status(ControlStatus status) {
    outbox.send(
        new ProducerRecord<>(
            cluster.name(Topic.CONTROL_STATUS),
            status.getDeviceId(),
            Codec.CONTROL_STATUS.encode(status)),
        null);
  }

  @Override
  public void shadow(boolean same) {
    (same ? agreed : disagreed).increment();
  }

  @Override
  public void deadLetter(
      @Nullable String key, byte @Nullable [] value, Refusal refusal, PendingAck ack) {
    DeadLetters.count(metrics, refusal);
    byte[] kept = DeadLetters.key(key == null ? null : key.getBytes(UTF_8));
    outbox.send(
        new ProducerRecord<>(
            cluster.name(Topic.DEAD_LETTERS),
            null,
            kept == null ? null : new String(kept, UTF_8),
            DeadLetters.value(value),
            DeadLetters.headers(refusal, cluster.name(Topic.WINDOWS))),
        ack);
  }
}
