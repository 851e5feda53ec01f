package io.myostream.ingest;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.myostream.platform.supervision.Supervisor;
import io.myostream.platform.wire.MqttConnection;
import io.myostream.platform.wire.MqttConnection.Message;
import io.myostream.platform.wire.MqttSettings;
import io.myostream.platform.wire.MqttTopics;
import io.myostream.schemas.EmgFrame;
import io.myostream.schemas.Identifiers;
import io.myostream.schemas.Refusal;
import io.netty.handler.codec.mqtt.MqttQoS;
import java.time.InstantSource;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jboss.logging.Logger;

/**
 * The frames of one MQTT connection.
 *
 * <p>A message is acknowledged only once Kafka has its frame or its dead letter, and only after all
 * messages before it. Say Kafka stores 1 and 3, but 2 times out. Then 1 is acknowledged and the
 * connection is dropped. The broker sends 2 and 3 again, and window-service drops the repeat.
 *
 * <p>A broker sends only a few messages ahead of the acknowledgements, so a message that waited for
 * anything but Kafka would hold up every device. That is why a frame whose schema is not known yet
 * goes to Kafka as it is: window-service can let one device wait.
 *
 * <p>The link's thread calls the listener's methods. Acknowledgements come from the producer's.
 */
final class MqttSubscriber implements MqttConnection.Listener {
  static final String NAME = "mqtt-frames";

  private static final Logger LOG = Logger.getLogger(MqttSubscriber.class);
  private static final int MOSQUITTO_DEFAULT_QUEUE = 1000;

  /** Room for the longest id with every character escaped. */
  private static final int MAX_KEY_LENGTH = 1200;

  /** The state of the subscription to the markers' topic. */
  private enum Markers {
    UNTRIED,
    REQUESTED,
    GRANTED,
    REFUSED
  }

  private final MqttConnection connection;
  private final MarkerAttempts attempts;
  private final AtomicBoolean attemptOpen = new AtomicBoolean();
  private final FrameParser parser;
  private final FrameWriter writer;
  private final Supervisor supervisor;
  private final InstantSource clock;
  private final String frameTopics;
  private final String markerTopic;
  private BrokerBacklog backlog;
  private Markers markers = Markers.UNTRIED;
  private long triedAtMillis;
  private long keptFrames;
  private boolean warnedOfMarkers;

  /** Completes with whether every message so far has been acknowledged. */
  private CompletableFuture<Boolean> acknowledged = completedFuture(true);

  /** Once a frame must be sent again, no later one may overtake it. */
  private volatile boolean broken;

  MqttSubscriber(
      MqttConnection connection,
      MarkerAttempts attempts,
      MqttSettings settings,
      FrameParser parser,
      FrameWriter writer,
      Supervisor supervisor,
      InstantSource clock) {
    this.connection = connection;
    this.attempts = attempts;
    this.parser = parser;
    this.writer = writer;
    this.supervisor = supervisor;
    this.clock = clock;
    frameTopics = settings.prefix() + "/frames/";
    markerTopic = settings.prefix() + "/ingest/" + MqttTopics.level(settings.replica());
    backlog = new BrokerBacklog(true, clock.millis());
  }

  @Override
  public CompletableFuture<?> opened(boolean sessionPresent) {
    backlog = new BrokerBacklog(sessionPresent, clock.millis());
    CompletableFuture<MqttQoS> granted = connection.subscribe(frameTopics + "+");
    tick();
    return granted.thenAccept(
        qos -> {
          if (qos == MqttQoS.FAILURE) {
            cancelAttempt();
            throw new IllegalStateException(
                "the broker refused the subscription to " + frameTopics + "+");
          }
          if (qos == MqttQoS.AT_MOST_ONCE) {
            LOG.warn("The MQTT broker grants only QoS 0, so an outage loses frames");
          }
        });
  }

  @Override
  public void tick() {
    long now = clock.millis();
    if (backlog.hasLostMarkers(now)) {
      drop("the broker no longer returns the messages on " + markerTopic);
    } else if (markers == Markers.UNTRIED && attempts.tryStart(now)) {
      subscribeToMarkers(now);
    } else if (markers == Markers.GRANTED
        && (backlog.topicWorks() || now - triedAtMillis <= BrokerBacklog.TIMEOUT_MILLIS)) {
      publishMarker();
    } else if (markers != Markers.REQUESTED && !warnedOfMarkers) {
      warnedOfMarkers = true;
      LOG.warnf(
          "The time that frames wait in the MQTT broker cannot be measured, so old ones may look"
              + " new; let this service publish and subscribe to %s",
          markerTopic);
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // It fails only when the connection ends.
  private void subscribeToMarkers(long nowMillis) {
    markers = Markers.REQUESTED;
    triedAtMillis = nowMillis;
    attemptOpen.set(true);
    connection
        .subscribe(markerTopic)
        .thenAccept(
            qos -> {
              if (qos == MqttQoS.FAILURE) {
                markers = Markers.REFUSED;
                attemptAnswered();
              } else {
                markers = Markers.GRANTED;
                publishMarker();
              }
            });
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The next marker makes up for one that is lost.
  private void publishMarker() {
    if (!backlog.topicWorks()) {
      connection.publish(markerTopic, MqttQoS.AT_MOST_ONCE, () -> Optional.of(backlog.probe()));
    }
    connection
        .publish(
            markerTopic, MqttQoS.AT_LEAST_ONCE, () -> Optional.of(backlog.marker(clock.millis())))
        .thenRun(this::attemptAnswered);
  }

  private void attemptAnswered() {
    if (attemptOpen.getAndSet(false)) {
      attempts.answered();
    }
  }

  private void cancelAttempt() {
    if (attemptOpen.getAndSet(false)) {
      attempts.cancel();
    }
  }

  private void drop(String why) {
    cancelAttempt();
    connection.drop(why);
  }

  @Override
  public void received(Message message) {
    if (broken) {
      return;
    }
    CompletableFuture<Optional<String>> obstacle = take(message);
    // A frame that was not even queued must stop the next one before that is taken.
    if (obstacle.getNow(Optional.empty()).isPresent()) {
      broken = true;
    }
    acknowledged =
        acknowledged
            .thenCombine(obstacle, (before, own) -> before && settle(message, own))
            .exceptionally(this::fail);
  }

  private boolean fail(Throwable bug) {
    broken = true;
    supervisor.failed(NAME, bug);
    drop("the service failed; see the error before this line");
    return false;
  }

  private boolean settle(Message message, Optional<String> obstacle) {
    if (obstacle.isPresent()) {
      broken = true;
      drop(obstacle.get());
    } else {
      connection.acknowledge(message);
    }
    return obstacle.isEmpty();
  }

  /** Completes with the reason why the broker must send the message again, or with none. */
  private CompletableFuture<Optional<String>> take(Message message) {
    if (message.topic().equals(markerTopic)) {
      backlog.returned(message.payload(), clock.millis());
      if (backlog.topicWorks()) {
        attemptAnswered();
      }
      return completedFuture(Optional.empty());
    }
    // A retained message is old, and old signal must not move a robot.
    if (message.retained()) {
      return completedFuture(Optional.empty());
    }
    try {
      return write(message, waitingSince()).thenCompose(result -> conclude(message, result));
    } catch (Refusal refusal) {
      return deadLetter(message, refusal);
    } catch (RuntimeException | Error bug) {
      supervisor.failed(NAME, bug);
      // If it was a hang, the supervisor's interrupt must not reach the producer.
      Thread.interrupted();
      return deadLetter(message, FrameWriter.internalError());
    }
  }

  private long waitingSince() {
    long since = backlog.waitingSince(clock.millis());
    if (since == BrokerBacklog.UNKNOWN_AGE && ++keptFrames == MOSQUITTO_DEFAULT_QUEUE) {
      LOG.warnf(
          "The MQTT broker kept %d frames or more while this service was away. Any beyond its limit"
              + " are lost; for Mosquitto that is max_queued_messages, by default %<d",
          MOSQUITTO_DEFAULT_QUEUE);
    }
    return since;
  }

  /** The topic must name the device, so that the broker's own rules decide who may send as it. */
  private CompletableFuture<FrameResult> write(Message message, long sinceMillis) {
    if (message.isTooLarge()) {
      throw new Refusal(
          Refusal.Reason.OVER_LIMIT,
          "a message may have up to " + (MqttConnection.MAX_PAYLOAD_BYTES >> 20) + " MiB");
    }
    if (parser.lookup(message.payload()).isPresent()) {
      String deviceId =
          MqttTopics.deviceId(level(message))
              .filter(id -> message.topic().equals(topicOf(id)))
              .orElseThrow(
                  () -> new Refusal(Refusal.Reason.KEY_MISMATCH, "the topic names no device"));
      return writer.writeUndecoded(
          Identifiers.require(deviceId, "deviceId"), message.payload(), sinceMillis);
    }
    EmgFrame frame = parser.parse(message.payload());
    String topic = topicOf(Identifiers.require(frame.getDeviceId(), "deviceId"));
    if (!message.topic().equals(topic)) {
      throw new Refusal(Refusal.Reason.KEY_MISMATCH, "a frame of this device belongs on " + topic);
    }
    return writer.write(frame, sinceMillis);
  }

  private CompletableFuture<Optional<String>> conclude(Message message, FrameResult result) {
    String detail = String.valueOf(result.detail());
    return switch (result.status()) {
      case FrameResult.STORED -> completedFuture(Optional.empty());
      case FrameResult.RETRY -> completedFuture(Optional.of(detail));
      // The only frame that Kafka refuses for good is one that is too large for it. This may be
      // the producer's own thread, which must not wait for the dead letters' metadata.
      default ->
          completedFuture(new Refusal(Refusal.Reason.OVER_LIMIT, detail))
              .thenComposeAsync(refusal -> deadLetter(message, refusal));
    };
  }

  private CompletableFuture<Optional<String>> deadLetter(Message message, Refusal refusal) {
    String level = level(message);
    return writer
        .writeDeadLetter(
            level.substring(0, Math.min(level.length(), MAX_KEY_LENGTH)),
            message.payload(),
            refusal,
            "mqtt")
        .thenApply(
            done -> done ? Optional.empty() : Optional.of("Kafka did not store a dead letter"));
  }

  private String topicOf(String deviceId) {
    return frameTopics + MqttTopics.level(deviceId);
  }

  private static String level(Message message) {
    return message.topic().substring(message.topic().lastIndexOf('/') + 1);
  }
}
