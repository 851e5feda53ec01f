package io.myostream.ingest;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.MeterRegistry;
import io.myostream.platform.kafka.Cluster;
import io.myostream.platform.kafka.DeadLetters;
import io.myostream.platform.kafka.Publisher;
import io.myostream.platform.supervision.BackgroundTasks;
import io.myostream.platform.supervision.Supervisor;
import io.myostream.platform.wire.MqttLink;
import io.myostream.platform.wire.MqttSettings;
import io.myostream.schemas.EmgFrame;
import io.myostream.schemas.Frames;
import io.myostream.schemas.Refusal;
import io.myostream.schemas.Topic;
import io.netty.handler.codec.mqtt.MqttQoS;
import io.quarkus.runtime.Startup;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.mqtt.MqttClient;
import io.vertx.mqtt.messages.MqttPublishMessage;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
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

  /** How long a backlog is taken to last if its end cannot be marked. */
  private static final Duration MAX_BACKLOG = Duration.ofSeconds(30);

  private final Ingest ingest;
  private final Cluster cluster;
  private final Publisher publisher;
  private final MeterRegistry metrics;
  private final String topics;
  private final String ownTopic;
  private final BackgroundTasks checker;
  private final Semaphore room = new Semaphore(MAX_UNCHECKED_BYTES);
  private final @Nullable MqttLink link;

  MqttFrames(
      Ingest ingest,
      Cluster cluster,
      Publisher publisher,
      Vertx vertx,
      MqttSettings settings,
      MeterRegistry metrics,
      Supervisor supervisor) {
    checker = supervisor.tasks("mqtt-frames");
    this.ingest = ingest;
    this.cluster = cluster;
    this.publisher = publisher;
    this.metrics = metrics;
    topics = settings.prefix() + "/frames/";
    ownTopic = settings.prefix() + "/ingest/" + MqttLink.level(settings.replica());
    link =
        settings.url().isEmpty()
            ? null
            : new MqttLink(
                vertx, settings, "frames", true, client -> new Connection(client)::begin);
  }

  private final class Connection {
    private final MqttClient client;
    private final Ingest.Sequence sequence = ingest.begin();
    private CompletableFuture<Boolean> allSettled = CompletableFuture.completedFuture(true);
    private boolean overrun;

    private final Buffer marker = Buffer.buffer(UUID.randomUUID().toString());
    private Instant backlogUntil = Instant.MAX;

    Connection(MqttClient client) {
      this.client = client;
      client.publishHandler(this::take);
    }

    /** What the broker kept is of unknown age. A message to itself comes after all of it. */
    void begin(boolean hasBacklog) {
      backlogUntil = hasBacklog ? Instant.now().plus(MAX_BACKLOG) : Instant.MIN;
      client.subscribe(
          Map.of(
              topics + "+",
              MqttQoS.AT_LEAST_ONCE.value(),
              ownTopic,
              MqttQoS.AT_LEAST_ONCE.value()));
      client.publish(ownTopic, marker, MqttQoS.AT_LEAST_ONCE, false, false);
    }

    void take(MqttPublishMessage message) {
      backlogUntil = message.payload().equals(marker) ? Instant.MIN : backlogUntil;
      long sinceMillis = Instant.now().isBefore(backlogUntil) ? 0 : System.currentTimeMillis();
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
                message.isRetain() || message.topicName().equals(ownTopic)
                    ? CompletableFuture.completedFuture(true)
                    : store(message.topicName(), payload, sinceMillis);
            allSettled =
                allSettled.thenCombine(
                    settled, (before, own) -> acknowledge(message, before && own));
          });
    }

    private CompletableFuture<Boolean> store(String topic, byte[] payload, long sinceMillis) {
      try {
        EmgFrame frame = checked(topic, payload);
        return sequence
            .accept(() -> frame, sinceMillis)
            .thenApply(done -> done.status() == FrameResult.STORED);
      } catch (Refusal refusal) {
        return deadLetter(topic, payload, refusal);
      }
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
