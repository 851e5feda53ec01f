package io.myostream.platform.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.mqtt.MqttMessageBuilders;
import io.netty.handler.codec.mqtt.MqttQoS;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The broker's packets are written in hexadecimal, from the MQTT 3.1.1 standard. */
class MqttSessionTest {
  private static final String CONNACK = "20020000";
  private static final String PINGREQ = "c000";
  private static final String PINGRESP = "d000";

  private final EmbeddedChannel channel = new EmbeddedChannel();
  private final List<MqttConnection.Message> received = new ArrayList<>();
  private final CompletableFuture<Void> usable = new CompletableFuture<>();
  private final MqttSession session =
      new MqttSession(
          channel,
          MqttMessageBuilders.connect().clientId("test").build(),
          Runnable::run,
          connection ->
              new MqttConnection.Listener() {
                @Override
                public CompletableFuture<?> opened(boolean sessionPresent) {
                  return usable;
                }

                @Override
                public void received(MqttConnection.Message message) {
                  received.add(message);
                }
              });

  private void brokerSends(String hex) {
    channel.writeInbound(Unpooled.wrappedBuffer(HexFormat.of().parseHex(hex)));
  }

  /** The packets written since the last call. */
  private List<String> written() {
    channel.runPendingTasks();
    List<String> packets = new ArrayList<>();
    for (ByteBuf packet; (packet = channel.readOutbound()) != null; packet.release()) {
      packets.add(ByteBufUtil.hexDump(packet));
    }
    return packets;
  }

  private void connect() {
    brokerSends(CONNACK);
    assertThat(written()).singleElement().asString().startsWith("10");
  }

  private CompletableFuture<Void> publish(MqttQoS qos) {
    return session.publish("t", qos, () -> Optional.of("x".getBytes(UTF_8)));
  }

  @Test
  void aQos1MessageIsSentOnlyWithItsPuback() {
    connect();
    CompletableFuture<Void> sent = publish(MqttQoS.AT_LEAST_ONCE);

    assertThat(written()).containsExactly("3206000174000178");
    assertThat(sent).isNotDone();
    brokerSends("40020001");
    assertThat(sent).isCompleted();
  }

  @Test
  void aMissingPubackEndsTheConnectionEvenIfPingsAreAnswered() {
    connect();
    CompletableFuture<Void> sent = publish(MqttQoS.AT_LEAST_ONCE);
    for (int tick = 0; tick < MqttSession.ACKNOWLEDGEMENT_TICKS; tick++) {
      channel.runPendingTasks();
      session.tick();
      brokerSends(PINGRESP);
    }
    assertThat(sent).isNotDone();

    session.tick();
    assertThat(sent).isCompletedExceptionally();
    assertThat(session.ended()).isCompletedWithValue("the broker did not acknowledge a PUBLISH");
  }

  @Test
  void aSilentBrokerIsNoticedWhileMessagesAreBeingWritten() {
    connect();
    List<CompletableFuture<Void>> sent = new ArrayList<>();
    for (int tick = 0; tick < MqttSession.SILENCE_TICKS; tick++) {
      session.tick();
      sent.add(publish(MqttQoS.AT_MOST_ONCE));
      assertThat(written()).contains(PINGREQ);
    }
    session.tick();

    assertThat(session.ended()).isCompletedWithValue("the broker has not answered for 5 s");
    assertThat(channel.isOpen()).isFalse();
    assertThat(sent.subList(0, 4)).allSatisfy(early -> assertThat(early).isCompleted());
    assertThat(sent.subList(4, sent.size())).allMatch(CompletableFuture::isCompletedExceptionally);
  }

  @Test
  void aServerThatNeverAnswersConnectIsLeft() {
    IntStream.rangeClosed(0, MqttSession.SILENCE_TICKS).forEach(tick -> session.tick());

    assertThat(session.ended()).isDone();
    assertThat(session.ready()).isNotDone();
  }

  @Test
  void aPublishThatRacesADisconnectFailsAndDoesNotThrow() {
    connect();
    session.drop("gone");
    CompletableFuture<Void> queued = publish(MqttQoS.AT_MOST_ONCE);
    assertThat(written()).isEmpty();
    CompletableFuture<Void> afterwards = publish(MqttQoS.AT_LEAST_ONCE);
    assertThat(written()).isEmpty();

    assertThat(List.of(queued, afterwards)).allMatch(CompletableFuture::isCompletedExceptionally);
  }

  @Test
  void unacknowledgedMessagesAreBounded() {
    connect();
    for (int n = 0; n < MqttSession.MAX_OPEN_PUBLISHES; n++) {
      publish(MqttQoS.AT_LEAST_ONCE);
      assertThat(written()).hasSize(1);
    }

    assertThat(publish(MqttQoS.AT_LEAST_ONCE)).isCompletedExceptionally();
    brokerSends("40020001");
    assertThat(publish(MqttQoS.AT_LEAST_ONCE)).isNotDone();
  }

  @Test
  void aRefusedSubscriptionIsNotReady() {
    connect();
    CompletableFuture<MqttQoS> granted = session.subscribe("t");
    assertThat(written()).containsExactly("8206000100017401");
    brokerSends("9003000180");
    assertThat(granted).isCompletedWithValue(MqttQoS.FAILURE);

    usable.completeExceptionally(new IllegalStateException("refused"));
    channel.runPendingTasks();
    assertThat(session.ready()).isNotDone();
    assertThat(session.ended()).isCompletedWithValue("refused");
  }

  @Test
  void aRefusedLoginIsNamed() {
    brokerSends("20020005");

    assertThat(session.ended().getNow("")).contains("NOT_AUTHORIZED");
  }

  @Test
  void anOversizedMessageIsCutShortAndTheNextOneArrives() {
    connect();
    // The length 80 80 80 08 is 16 MiB: the topic "t", the packet id 7, and then the payload.
    brokerSends("3280808008" + "000174" + "0007");
    byte[] piece = new byte[1 << 16];
    for (int left = (16 << 20) - 5; left > 0; left -= piece.length) {
      channel.writeInbound(Unpooled.wrappedBuffer(piece, 0, Math.min(left, piece.length)));
    }
    List.of("32", "06", "0001", "7400", "08", "78").forEach(this::brokerSends);

    assertThat(received).map(MqttConnection.Message::isTooLarge).containsExactly(true, false);
    assertThat(received.get(0).payload().length).isLessThan(5 << 20);
    assertThat(received.get(1).payload()).asString().isEqualTo("x");
    received.forEach(session::acknowledge);
    assertThat(written()).containsExactly("40020007", "40020008");
  }

  @Test
  void aWriteThatFailsEndsTheConnectionWithItsCause() {
    MqttSession unsendable =
        new MqttSession(
            new EmbeddedChannel(),
            MqttMessageBuilders.connect().clientId("test").password(new byte[] {1}).build(),
            Runnable::run,
            connection -> sessionPresent -> usable);

    assertThat(unsendable.ended().getNow("open"))
        .startsWith("a packet could not be sent")
        .contains("username");
  }
}
