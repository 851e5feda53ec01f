package io.myostream.ingest;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.MeterRegistry;
import io.myostream.platform.Chores;
import io.myostream.platform.kafka.Cluster;
import io.myostream.platform.kafka.DeadLetters;
import io.myostream.platform.kafka.Publisher;
import io.myostream.platform.wire.MqttLink;
import io.myostream.platform.wire.MqttSettings;
import io.myostream.schemas.EmgFrame;
import io.myostream.schemas.Frames;
import io.myostream.schemas.Refusal;
import io.myostream.schemas.Topic;
import io.netty.handler.codec.mqtt.MqttQoS;
import io.quarkus.runtime.Startup;
import io.vertx.core.Vertx;
import io.vertx.mqtt.MqttClient;
import io.vertx.mqtt.messages.MqttPublishMessage;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Takes frames from an MQTT broker, and acknowledges each only once Kafka has it or its refusal.
 */
@Startup
@Singleton
final class MqttFrames {
  /** More than a broker sends unacknowledged, so only QoS 0 gets here. */
  private static final int MAX_UNCHECKED_BYTES = 16 << 20;

  private final Ingest ingest;
  private final Cluster cluster;
  private final Publisher publisher;
  private final MeterRegistry metrics;
  private final String topics;
  private final Chores checker = new Chores("mqtt-frames", 1);
  private final Semaphore room = new Semaphore(MAX_UNCHECKED_BYTES);
  private final @Nullable MqttLink link;

  MqttFrames(
      Ingest ingest,
      Cluster cluster,
      Publisher publisher,
      Vertx vertx,
      MqttSettings settings,
      MeterRegistry metrics) {
    this.ingest = ingest;
    this.cluster = cluster;
    this.publisher = publisher;
    this.metrics = metrics;
    topics = settings.prefix() + "/frames/";
    link =
        settings.url().isEmpty()
            ? null
            : new MqttLink(
                vertx,
                settings,
                "frames",
                true,
                client -> client.publishHandler(new Connection(client)::take),
                client -> client.subscribe(topics + "+", MqttQoS.AT_LEAST_ONCE.value()));
  }

  private final class Connection {
    private final MqttClient client;
    private final Ingest.Sequence sequence = ingest.begin();
    private CompletableFuture<Boolean> allSettled = CompletableFuture.completedFuture(true);
    private boolean overrun;

    Connection(MqttClient client) {
      this.client = client;
    }

    void take(MqttPublishMessage message) {
      byte[] payload = message.payload().getBytes();
      int size = payload.length + message.topicName().length();
      overrun = overrun || !room.tryAcquire(size);
      if (overrun) {
        metrics.counter("myostream.ingest.refused", "reason", "unavailable").increment();
        requireNonNull(link).reconnect(client);
        return;
      }
      checker.once(
          () -> {
            room.release(size);
            // A retained message is old, and old signal must not move a robot.
            CompletableFuture<Boolean> settled =
                message.isRetain()
                    ? CompletableFuture.completedFuture(true)
                    : store(message.topicName(), payload);
            allSettled =
                allSettled.thenCombine(
                    settled, (before, own) -> acknowledge(message, before && own));
          });
    }

    private CompletableFuture<Boolean> store(String topic, byte[] payload) {
      AtomicReference<Refusal> refused = new AtomicReference<>();
      CompletableFuture<FrameResult> result =
          sequence.accept(
              () -> {
                try {
                  return checked(topic, payload);
                } catch (Refusal refusal) {
                  refused.set(refusal);
                  throw refusal;
                }
              });
      Refusal refusal = refused.get();
      return refusal == null || refusal.reason() == Refusal.Reason.NO_REGISTRY
          ? result.thenApply(done -> done.status() == FrameResult.STORED)
          : deadLetter(topic, payload, refusal);
    }

    private boolean acknowledge(MqttPublishMessage message, boolean settled) {
      if (!settled) {
        requireNonNull(link).reconnect(client);
      } else if (message.qosLevel() != MqttQoS.AT_MOST_ONCE && client.isConnected()) {
        message.ack();
      }
      return settled;
    }
  }

  /** The topic must name the device, so that the broker's own rules decide who may send as it. */
  private EmgFrame checked(String topic, byte[] payload) {
    EmgFrame frame = ingest.parse(payload);
    Frames.values(frame);
    if (!topic.equals(topics + MqttLink.level(frame.getDeviceId()))) {
      throw new Refusal(
          Refusal.Reason.KEY_MISMATCH,
          "a frame of this device belongs on " + topics + MqttLink.level(frame.getDeviceId()));
    }
    return frame;
  }

  private CompletableFuture<Boolean> deadLetter(String topic, byte[] payload, Refusal refusal) {
    DeadLetters.count(metrics, refusal);
    return publisher
        .send(
            new ProducerRecord<>(
                cluster.name(Topic.DEAD_LETTERS),
                null,
                topic.substring(topic.lastIndexOf('/') + 1),
                DeadLetters.value(payload),
                DeadLetters.headers(refusal, "mqtt")))
        .handle((stored, failure) -> failure == null);
  }

  @PreDestroy
  void close() {
    checker.close();
    if (link != null) {
      link.close();
    }
  }
}
