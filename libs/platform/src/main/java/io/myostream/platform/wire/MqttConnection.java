package io.myostream.platform.wire;

import io.netty.handler.codec.mqtt.MqttQoS;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/**
 * One connection to an MQTT broker. Any thread may call it, and no call waits or throws. Calls take
 * effect in the order that they were made. When the connection ends, every open result fails.
 */
public interface MqttConnection {
  /** The time between two calls of {@link Listener#tick}. */
  Duration TICK = Duration.ofMillis(250);

  /** A larger payload is cut short as it arrives. */
  int MAX_PAYLOAD_BYTES = 4 << 20;

  /**
   * A message from the broker.
   *
   * @param packetId what its acknowledgement must name; 0 at QoS 0
   */
  @SuppressWarnings("ArrayRecordComponent") // Handed on once, and never compared.
  record Message(String topic, byte[] payload, int packetId, boolean retained) {
    /** Whether the payload is over the limit, and so may have been cut short. */
    public boolean isTooLarge() {
      return payload.length > MAX_PAYLOAD_BYTES;
    }
  }

  /** What a service does with a connection. It is called on the link's one thread. */
  interface Listener {
    /**
     * The broker has accepted the connection. The link counts as up once the result completes.
     *
     * @param sessionPresent whether the broker kept a session, and so may have old messages
     */
    CompletableFuture<?> opened(boolean sessionPresent);

    /** A message has come. The broker sends it again unless it is acknowledged. */
    default void received(Message message) {}

    /** Called regularly while the connection lasts. */
    default void tick() {}
  }

  /**
   * Publishes a message, or fails if it cannot be written at once. The result completes with the
   * broker's PUBACK at QoS 1, and with the write at QoS 0.
   *
   * @param payload asked just before the write, and may then withdraw the message
   */
  CompletableFuture<Void> publish(String topic, MqttQoS qos, Supplier<Optional<byte[]>> payload);

  /** Subscribes at QoS 1. The result is what the broker granted, or {@link MqttQoS#FAILURE}. */
  CompletableFuture<MqttQoS> subscribe(String filter);

  /** Tells the broker that it may forget a message. */
  void acknowledge(Message message);

  /** Ends the connection. The link makes a new one, and logs the reason. */
  void drop(String why);
}
