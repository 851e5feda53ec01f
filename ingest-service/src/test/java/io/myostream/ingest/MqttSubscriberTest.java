package io.myostream.ingest;

import static io.myostream.platform.wire.TestFrames.avro;
import static io.myostream.platform.wire.TestFrames.framed;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.myostream.platform.http.FakeServer.State;
import io.myostream.platform.kafka.QueuedAt;
import io.myostream.platform.supervision.Eventually;
import io.myostream.platform.supervision.Fault;
import io.myostream.platform.supervision.Watch;
import io.myostream.platform.wire.FakeMqttConnection;
import io.myostream.platform.wire.MqttConnection;
import io.myostream.platform.wire.MqttConnection.Message;
import io.myostream.platform.wire.TestSettings;
import io.netty.handler.codec.mqtt.MqttQoS;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.NotEnoughReplicasException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class MqttSubscriberTest {
  private static final String MARKERS = "emg/ingest/one";

  @AutoClose private final IngestFixture ingest = new IngestFixture();
  private final MarkerAttempts attempts = new MarkerAttempts();
  private FakeMqttConnection broker = new FakeMqttConnection();
  private Instant now = Instant.parse("2030-01-01T00:00:00Z");
  private MqttSubscriber subscriber = subscriber();
  private int lastPacketId;

  private MqttSubscriber subscriber() {
    return new MqttSubscriber(
        broker,
        attempts,
        TestSettings.mqtt("mqtt://unused.invalid"),
        ingest.parser,
        ingest.writer,
        ingest.supervisor,
        () -> now);
  }

  /** Opens a new connection, on which the broker grants the markers' topic if it is asked. */
  private void connect(boolean sessionPresent) {
    broker = new FakeMqttConnection();
    subscriber = subscriber();
    subscriber.opened(sessionPresent);
    grantMarkers();
  }

  private void grantMarkers() {
    if (broker.subscriptions.containsKey(MARKERS)) {
      broker.subscriptions.get(MARKERS).complete(MqttQoS.AT_LEAST_ONCE);
    }
  }

  private void connectUntilMarkersPause() {
    for (int i = 0; i < MarkerAttempts.MAX_UNANSWERED; i++) {
      connect(true);
      assertThat(broker.published).isNotEmpty();
    }
    connect(true);
  }

  private boolean publishesAfter(Duration wait) {
    now = now.plus(wait);
    broker.published.clear();
    subscriber.tick();
    grantMarkers();
    return !broker.published.isEmpty();
  }

  private void receive(String level, byte[] payload) {
    subscriber.received(new Message("emg/frames/" + level, payload, ++lastPacketId, false));
  }

  private List<String> deadLetters() {
    return ingest.sentTo("emg.dead-letters").stream()
        .map(
            letter ->
                letter.key()
                    + " "
                    + new String(letter.headers().lastHeader("reason").value(), UTF_8))
        .toList();
  }

  /** The service's latest message to itself at this QoS, as the broker would return it. */
  private Message echo(MqttQoS qos) {
    FakeMqttConnection.Publish last =
        broker.published.stream().filter(one -> one.qos() == qos).reduce((a, b) -> b).orElseThrow();
    return new Message(last.topic(), last.write().orElseThrow(), 0, false);
  }

  /** The wait that window-service would count for a frame that arrives now. */
  private Duration ageOfAFrame() {
    receive("arm", avro("arm", 0));
    List<ProducerRecord<String, byte[]>> frames = ingest.sentTo("emg.frames");
    return Duration.ofMillis(
        QueuedAt.waitedMillis(frames.get(frames.size() - 1).headers(), now.toEpochMilli()));
  }

  @Test
  void messagesAreAcknowledgedInOrderOnceKafkaHasThem() {
    receive("arm", avro("arm", 0));
    subscriber.received(new Message("emg/frames/arm", avro("arm", 2), ++lastPacketId, true));
    receive("arm", avro("leg", 0));
    assertThat(broker.acknowledged).isEmpty();

    ingest.storeAll();
    assertThat(broker.acknowledged).containsExactly(1, 2, 3);
    assertThat(ingest.sentTo("emg.frames")).as("the retained frame is left out").hasSize(1);
    assertThat(deadLetters()).containsExactly("arm key-mismatch");
  }

  @Test
  void afterAFrameThatKafkaDidNotStoreNothingIsAcknowledgedOrTaken() {
    List.of(0, 2, 4).forEach(first -> receive("arm", avro("arm", first)));
    ingest.kafka().completeNext();
    ingest.kafka().errorNext(new NotEnoughReplicasException("one replica"));
    ingest.storeAll();
    receive("arm", avro("arm", 6));

    assertThat(broker.acknowledged).containsExactly(1);
    assertThat(broker.drops).singleElement().asString().contains("one replica");
    assertThat(ingest.sentTo("emg.frames")).hasSize(3);
  }

  @Test
  void anOversizedMessageIsADeadLetterAndTheNextFrameIsStored() {
    receive("big", new byte[MqttConnection.MAX_PAYLOAD_BYTES + 1]);
    receive("arm", avro("arm", 0));
    ingest.storeAll();

    assertThat(deadLetters()).containsExactly("big over-limit");
    assertThat(broker.acknowledged).containsExactly(1, 2);
  }

  @Test
  void whatKafkaWillNeverTakeIsNotSentAgainForEver() {
    receive("arm", avro("arm", 0));
    ingest.kafka().errorNext(new RecordTooLargeException("over max.message.bytes"));
    Eventually.holds(() -> assertThat(deadLetters()).containsExactly("arm over-limit"));
    ingest.kafka().errorNext(new TopicAuthorizationException("no dead letters either"));

    Eventually.holds(() -> assertThat(broker.acknowledged).containsExactly(1));
    assertThat(broker.drops).isEmpty();
  }

  @Test
  void aSchemaThatIsNotKnownYetHoldsUpNoAcknowledgement() {
    ingest.registry.become(State.SILENT);
    receive("a%2Fb", framed(1, "a/b", 0));
    receive("%61", framed(1, "a", 0));
    ingest.registry.become(State.UP);
    receive("a%2Fb", framed(1, "a/b", 2));
    ingest.storeAll();

    assertThat(broker.acknowledged).containsExactly(1, 2, 3);
    assertThat(deadLetters()).containsExactly("%61 key-mismatch");
    assertThat(ingest.sentTo("emg.frames"))
        .allMatch(record -> record.key().equals("a/b"))
        .map(ProducerRecord::value)
        .containsExactly(framed(1, "a/b", 0), avro("a/b", 2));
  }

  @ParameterizedTest
  @EnumSource
  void aMessageThatMeetsABugIsADeadLetterAndOtherDevicesGoOn(Fault fault) {
    ingest.onPoison = () -> fault.strike(ingest.supervisor, MqttSubscriber.NAME);
    // As the link's thread does around every callback.
    try (Watch watch =
        ingest.supervisor.watch(MqttSubscriber.NAME, Duration.ofMinutes(1), () -> {})) {
      watch.enter();
      receive("odd", IngestFixture.POISON);
      watch.leave();
    }
    receive("arm", avro("arm", 0));
    ingest.storeAll();

    assertThat(deadLetters()).containsExactly("odd internal-error");
    assertThat(broker.acknowledged).containsExactly(1, 2);
    assertThat(ingest.errors(MqttSubscriber.NAME)).isPositive();
    assertThat(ingest.exits).isEmpty();
  }

  @Test
  void aRefusedSubscriptionIsNamed() {
    CompletableFuture<?> usable = subscriber.opened(false);
    broker.subscriptions.get("emg/frames/+").complete(MqttQoS.FAILURE);

    assertThatThrownBy(usable::join)
        .hasMessageContaining("refused the subscription to emg/frames/+");
  }

  @Test
  void aBacklogIsOldForAsLongAsItLasts() {
    connect(true);
    Message firstMarker = echo(MqttQoS.AT_LEAST_ONCE);
    subscriber.received(echo(MqttQoS.AT_MOST_ONCE));
    now = now.plusSeconds(600);
    assertThat(ageOfAFrame()).isGreaterThan(Duration.ofDays(1));

    subscriber.received(firstMarker);
    assertThat(ageOfAFrame()).isEqualTo(Duration.ofSeconds(600).minus(MqttConnection.TICK));

    subscriber.tick();
    subscriber.received(echo(MqttQoS.AT_LEAST_ONCE));
    assertThat(ageOfAFrame()).isZero();
  }

  @Test
  void anEarlierConnectionsMarkerDoesNotEndTheBacklog() {
    connect(true);
    Message old = echo(MqttQoS.AT_LEAST_ONCE);
    connect(true);
    subscriber.received(old);

    assertThat(ageOfAFrame()).isGreaterThan(Duration.ofDays(1));
  }

  @Test
  void withoutAKeptSessionThereIsNoBacklog() {
    connect(false);

    assertThat(ageOfAFrame()).isZero();
  }

  @Test
  void ifTheBrokerForbidsMarkersTheBacklogEndsAfterHalfAMinute() {
    connect(true);
    now = now.plusSeconds(30);
    assertThat(ageOfAFrame()).isGreaterThan(Duration.ofDays(1));

    now = now.plusSeconds(1);
    assertThat(ageOfAFrame()).isZero();
  }

  @Test
  void markersThatStopReturningEndTheConnection() {
    connect(false);
    subscriber.received(echo(MqttQoS.AT_LEAST_ONCE));
    now = now.plusSeconds(31);
    subscriber.tick();

    assertThat(broker.drops).singleElement().asString().contains("emg/ingest/one");
  }

  @Test
  void noMarkerIsPublishedUnlessItsTopicIsGranted() {
    subscriber.opened(false);
    subscriber.tick();
    broker.subscriptions.get(MARKERS).complete(MqttQoS.FAILURE);
    subscriber.tick();

    assertThat(broker.published).isEmpty();
  }

  @Test
  void aBrokerThatClosesOnMarkersIsSparedThemForLongerAndLonger() {
    connectUntilMarkersPause();
    assertThat(broker.subscriptions).containsOnlyKeys("emg/frames/+");
    assertThat(ageOfAFrame()).isGreaterThan(Duration.ofDays(1));
    assertThat(publishesAfter(Duration.ofSeconds(59))).isFalse();
    assertThat(ageOfAFrame()).isZero();
    assertThat(publishesAfter(Duration.ofSeconds(1))).isTrue();

    connect(true);
    assertThat(publishesAfter(Duration.ofMinutes(3))).isFalse();
    assertThat(publishesAfter(Duration.ofMinutes(1))).isTrue();
  }

  @Test
  void markersComeBackAfterABadNetwork() {
    connectUntilMarkersPause();
    assertThat(publishesAfter(Duration.ofMinutes(1))).isTrue();
    subscriber.received(echo(MqttQoS.AT_LEAST_ONCE));
    assertThat(publishesAfter(Duration.ofSeconds(1))).isTrue();

    connect(true);
    assertThat(broker.published).isNotEmpty();
  }

  @Test
  void connectionsThatEndForKafkaOrAfterAPubackDoNotPauseMarkers() {
    for (int i = 0; i <= MarkerAttempts.MAX_UNANSWERED; i++) {
      connect(true);
      assertThat(broker.published).isNotEmpty();
      receive("arm", avro("arm", 0));
      ingest.kafka().errorNext(new NotEnoughReplicasException("one replica"));
      assertThat(broker.drops).hasSize(1);
    }
    for (int i = 0; i <= MarkerAttempts.MAX_UNANSWERED; i++) {
      connect(true);
      assertThat(broker.published).isNotEmpty();
      broker.published.forEach(message -> message.sent().complete(null));
    }
  }
}
