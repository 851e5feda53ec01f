package io.myostream.platform.wire;

import io.netty.handler.codec.mqtt.MqttQoS;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;

/** A connection that records what it is asked, and answers when a test says so. */
public final class FakeMqttConnection implements MqttConnection {
  /** A message that waits to be written. */
  public record Publish(
      String topic, MqttQoS qos, Supplier<Optional<byte[]>> payload, CompletableFuture<Void> sent) {
    /** Writes it now. One that is withdrawn fails, as on a real connection. */
    public Optional<byte[]> write() {
      Optional<byte[]> bytes = payload.get();
      if (bytes.isEmpty()) {
        fail();
      }
      return bytes;
    }

    public void fail() {
      sent.completeExceptionally(new IOException("not sent"));
    }
  }

  public final List<Publish> published = new CopyOnWriteArrayList<>();
  public final Map<String, CompletableFuture<MqttQoS>> subscriptions = new ConcurrentHashMap<>();
  public final List<Integer> acknowledged = new CopyOnWriteArrayList<>();
  public final List<String> drops = new CopyOnWriteArrayList<>();

  @Override
  public CompletableFuture<Void> publish(
      String topic, MqttQoS qos, Supplier<Optional<byte[]>> payload) {
    Publish message = new Publish(topic, qos, payload, new CompletableFuture<>());
    published.add(message);
    return message.sent();
  }

  @Override
  public CompletableFuture<MqttQoS> subscribe(String filter) {
    return subscriptions.computeIfAbsent(filter, unused -> new CompletableFuture<>());
  }

  @Override
  public void acknowledge(Message message) {
    acknowledged.add(message.packetId());
  }

  @Override
  public void drop(String why) {
    drops.add(why);
  }
}
