package io.myostream.platform.wire;

import io.myostream.platform.log.Failures;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.mqtt.MqttConnAckMessage;
import io.netty.handler.codec.mqtt.MqttConnectMessage;
import io.netty.handler.codec.mqtt.MqttConnectReturnCode;
import io.netty.handler.codec.mqtt.MqttDecoder;
import io.netty.handler.codec.mqtt.MqttEncoder;
import io.netty.handler.codec.mqtt.MqttMessage;
import io.netty.handler.codec.mqtt.MqttMessageBuilders;
import io.netty.handler.codec.mqtt.MqttPubAckMessage;
import io.netty.handler.codec.mqtt.MqttPublishMessage;
import io.netty.handler.codec.mqtt.MqttQoS;
import io.netty.handler.codec.mqtt.MqttSubAckMessage;
import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The client's side of MQTT 3.1.1 on one channel, from CONNECT to its end.
 *
 * <p>All state belongs to the channel's event loop. The methods of {@link MqttConnection} only
 * queue work for it, so none of them can race a disconnect. Time is counted in ticks, so a process
 * that was paused does not blame the broker.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A write that fails closes the channel.
final class MqttSession implements MqttConnection {
  /** After a second without a byte, a message would only wait in a buffer and arrive late. */
  static final int SUSPECT_TICKS = 4;

  static final int SILENCE_TICKS = 20;
  static final int ACKNOWLEDGEMENT_TICKS = 40;
  static final int MAX_OPEN_PUBLISHES = 2000;

  /** With room for the longest topic, so a payload that is cut is still over its own limit. */
  private static final int MAX_PACKET_BYTES = MAX_PAYLOAD_BYTES + (1 << 17);

  private static final int MAX_PACKET_ID = 0xFFFF;

  /** A PUBLISH or SUBSCRIBE that the broker has not answered. */
  private record Request(String type, long sentAtTick, CompletableFuture<MqttQoS> answer) {}

  private final Channel channel;
  private final Executor guard;
  private final Function<MqttConnection, Listener> listeners;
  private final CompletableFuture<Void> ready = new CompletableFuture<>();
  private final CompletableFuture<String> ended = new CompletableFuture<>();
  private final Semaphore room = new Semaphore(MAX_OPEN_PUBLISHES);

  /** By packet id, the oldest first. */
  private final Map<Integer, Request> requests = new LinkedHashMap<>();

  private @Nullable Listener listener;
  private long ticks;
  private long heardAtTick;
  private int lastPacketId;

  /**
   * Sends CONNECT on a channel that has just been connected.
   *
   * @param guard runs a callback at once, and deals with whatever it throws
   */
  MqttSession(
      Channel channel,
      MqttConnectMessage connect,
      Executor guard,
      Function<MqttConnection, Listener> listeners) {
    this.channel = channel;
    this.guard = guard;
    this.listeners = listeners;
    channel
        .pipeline()
        .addLast(
            new Activity(),
            new MqttPacketLimiter(MAX_PACKET_BYTES),
            new MqttDecoder(2 * MAX_PACKET_BYTES),
            MqttEncoder.INSTANCE,
            new Packets());
    send(connect);
  }

  /** Completes once the listener has found the connection usable. */
  CompletableFuture<Void> ready() {
    return ready;
  }

  /** Completes with the reason once the connection has ended. */
  CompletableFuture<String> ended() {
    return ended;
  }

  /** Pings even while it writes, since writes succeed for a long time after a broker has frozen. */
  void tick() {
    ticks++;
    Request oldest = requests.isEmpty() ? null : requests.values().iterator().next();
    if (ticks - heardAtTick > SILENCE_TICKS) {
      end("the broker has not answered for " + TICK.multipliedBy(SILENCE_TICKS).toSeconds() + " s");
    } else if (oldest != null && ticks - oldest.sentAtTick() > ACKNOWLEDGEMENT_TICKS) {
      end("the broker did not acknowledge a " + oldest.type());
    } else if (listener != null && !ended.isDone()) {
      send(MqttMessage.PINGREQ);
      listener.tick();
    }
  }

  @Override
  public CompletableFuture<Void> publish(
      String topic, MqttQoS qos, Supplier<Optional<byte[]>> payload) {
    if (!room.tryAcquire()) {
      return CompletableFuture.failedFuture(new IOException("too many messages are waiting"));
    }
    CompletableFuture<MqttQoS> sent = new CompletableFuture<>();
    sent.whenComplete((done, failure) -> room.release());
    later(sent, () -> write(topic, qos, payload, sent));
    return sent.thenRun(() -> {});
  }

  private void write(
      String topic,
      MqttQoS qos,
      Supplier<Optional<byte[]>> payload,
      CompletableFuture<MqttQoS> sent) {
    Optional<byte[]> bytes =
        ticks - heardAtTick > SUSPECT_TICKS || !channel.isWritable()
            ? Optional.empty()
            : payload.get();
    if (bytes.isEmpty()) {
      sent.completeExceptionally(new IOException("the message would be late"));
      return;
    }
    send(
        MqttMessageBuilders.publish()
            .topicName(topic)
            .qos(qos)
            .messageId(qos == MqttQoS.AT_MOST_ONCE ? 0 : expect("PUBLISH", sent))
            .payload(Unpooled.wrappedBuffer(bytes.get()))
            .build());
    if (ended.isDone()) {
      sent.completeExceptionally(new IOException("the connection has ended"));
    } else if (qos == MqttQoS.AT_MOST_ONCE) {
      sent.complete(qos);
    }
  }

  /** A write that fails ends the connection with its own reason, and not as a silent broker. */
  private void send(MqttMessage packet) {
    channel
        .writeAndFlush(packet)
        .addListener(
            write -> {
              if (write.cause() instanceof ClosedChannelException) {
                guard.execute(() -> end("the connection closed"));
              } else if (!write.isSuccess()) {
                String why = Failures.describe(write.cause());
                guard.execute(() -> end("a packet could not be sent: " + why));
              }
            });
  }

  @Override
  public CompletableFuture<MqttQoS> subscribe(String filter) {
    CompletableFuture<MqttQoS> granted = new CompletableFuture<>();
    later(
        granted,
        () ->
            send(
                MqttMessageBuilders.subscribe()
                    .messageId(expect("SUBSCRIBE", granted))
                    .addSubscription(MqttQoS.AT_LEAST_ONCE, filter)
                    .build()));
    return granted;
  }

  @Override
  public void acknowledge(Message message) {
    if (message.packetId() != 0) {
      later(
          new CompletableFuture<>(),
          () -> send(MqttMessageBuilders.pubAck().packetId(message.packetId()).build()));
    }
  }

  @Override
  public void drop(String why) {
    later(new CompletableFuture<>(), () -> end(why));
  }

  /** Queues work for the event loop. If it cannot be done, the result fails. */
  private void later(CompletableFuture<?> result, Runnable work) {
    Runnable unlessEnded =
        () -> {
          boolean done = false;
          try {
            if (!ended.isDone()) {
              work.run();
              done = true;
            }
          } finally {
            if (!done) {
              result.completeExceptionally(new IOException("the connection has ended"));
            }
          }
        };
    try {
      channel.eventLoop().execute(() -> guard.execute(unlessEnded));
    } catch (RejectedExecutionException stopped) {
      result.completeExceptionally(stopped);
    }
  }

  private int expect(String type, CompletableFuture<MqttQoS> answer) {
    do {
      lastPacketId = lastPacketId % MAX_PACKET_ID + 1;
    } while (requests.containsKey(lastPacketId));
    requests.put(lastPacketId, new Request(type, ticks, answer));
    return lastPacketId;
  }

  private void receive(MqttMessage packet) {
    if (ended.isDone()) {
      return;
    }
    if (packet.decoderResult().isFailure()) {
      end("a packet was malformed: " + Failures.describe(packet.decoderResult().cause()));
    } else if (packet instanceof MqttConnAckMessage answer) {
      open(answer.variableHeader().connectReturnCode(), answer.variableHeader().isSessionPresent());
    } else if (packet instanceof MqttPubAckMessage answer) {
      settle(answer.variableHeader().messageId(), MqttQoS.AT_LEAST_ONCE);
    } else if (packet instanceof MqttSubAckMessage answer) {
      settle(
          answer.variableHeader().messageId(),
          MqttQoS.valueOf(answer.payload().grantedQoSLevels().get(0)));
    } else if (packet instanceof MqttPublishMessage message && listener != null) {
      listener.received(
          new Message(
              message.variableHeader().topicName(),
              ByteBufUtil.getBytes(message.payload()),
              Math.max(0, message.variableHeader().packetId()),
              message.fixedHeader().isRetain()));
    }
  }

  private void open(MqttConnectReturnCode code, boolean sessionPresent) {
    if (code != MqttConnectReturnCode.CONNECTION_ACCEPTED) {
      end("the broker answered " + code);
      return;
    }
    listener = listeners.apply(this);
    listener
        .opened(sessionPresent)
        .whenComplete(
            (usable, failure) -> {
              if (failure == null) {
                ready.complete(null);
              } else {
                drop(Failures.describe(failure));
              }
            });
  }

  private void settle(int packetId, MqttQoS granted) {
    Request request = requests.remove(packetId);
    if (request != null) {
      request.answer().complete(granted);
    }
  }

  /** Resets the connection, so that what is still in its buffers is not delivered late. */
  void end(String why) {
    if (ended.complete(why)) {
      if (channel.isOpen()) {
        channel.config().setOption(ChannelOption.SO_LINGER, 0);
      }
      channel.close();
      List<Request> unanswered = List.copyOf(requests.values());
      requests.clear();
      unanswered.forEach(request -> request.answer().completeExceptionally(new IOException(why)));
    }
  }

  /** Says goodbye, so that the broker logs no error. */
  void disconnect() {
    channel.writeAndFlush(MqttMessage.DISCONNECT);
    channel.close();
  }

  /** Any byte shows that the broker lives, even one in the middle of a long packet. */
  private final class Activity extends ChannelInboundHandlerAdapter {
    @Override
    public void channelRead(ChannelHandlerContext context, Object bytes) {
      heardAtTick = ticks;
      context.fireChannelRead(bytes);
    }
  }

  private final class Packets extends SimpleChannelInboundHandler<MqttMessage> {
    @Override
    protected void channelRead0(ChannelHandlerContext context, MqttMessage packet) {
      guard.execute(() -> receive(packet));
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
      guard.execute(() -> end("the connection closed"));
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable failure) {
      guard.execute(() -> end(Failures.describe(failure)));
    }
  }
}
