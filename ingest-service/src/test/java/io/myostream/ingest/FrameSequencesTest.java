package io.myostream.ingest;

import static io.myostream.ingest.IngestFixture.GATEWAY;
import static io.myostream.ingest.IngestFixture.POISON;
import static io.myostream.platform.wire.TestFrames.avro;
import static io.myostream.platform.wire.TestFrames.framed;
import static org.assertj.core.api.Assertions.assertThat;

import io.myostream.platform.http.FakeServer.State;
import io.myostream.platform.log.CapturedLog;
import io.myostream.platform.supervision.Eventually;
import io.myostream.platform.supervision.Fault;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class FrameSequencesTest {
  @AutoClose private final IngestFixture ingest = new IngestFixture();

  private static List<CompletableFuture<FrameResult>> submit(IngestFixture to, byte[]... frames) {
    return to.sequences.begin(GATEWAY).submit(List.of(frames)).join();
  }

  private static List<Integer> statuses(List<CompletableFuture<FrameResult>> results) {
    return results.stream().map(result -> result.join().status()).toList();
  }

  @Test
  void aFrameIsAcknowledgedOnlyOnceKafkaHasIt() {
    CompletableFuture<FrameResult> result = submit(ingest, avro("arm", 10)).get(0);
    assertThat(result).isNotDone();

    ingest.storeAll();
    assertThat(result).isCompletedWithValue(new FrameResult(200, "arm", 12L, null, null));
    assertThat(ingest.sentTo("emg.frames")).singleElement().returns("arm", ProducerRecord::key);
    assertThat(ingest.metrics.counter("myostream.ingest.frames").count()).isOne();
  }

  @Test
  void aRefusedFrameStopsNoOther() {
    var results = submit(ingest, new byte[0], avro("leg", 0), avro("arm", -1), avro("arm", 0));
    ingest.storeAll();

    assertThat(statuses(results)).containsExactly(400, 403, 400, 200);
    assertThat(ingest.sentTo("emg.frames")).hasSize(1);
  }

  @Test
  void noFrameOvertakesOneThatMustBeSentAgain() {
    try (IngestFixture small = new IngestFixture(600, Duration.ofMinutes(1))) {
      FrameSequences.Sequence sequence = small.sequences.begin(GATEWAY);
      var first = sequence.submit(List.of(avro("arm", 0), avro("arm", 2))).join();
      small.storeAll();
      var later = sequence.submit(List.of(avro("arm", 4))).join();

      assertThat(statuses(first)).containsExactly(200, 503);
      assertThat(first.get(1).join().detail()).contains("queue for Kafka is full");
      assertThat(statuses(later)).containsExactly(503);
      assertThat(small.sentTo("emg.frames")).hasSize(1);
    }
  }

  @Test
  void aFrameThatTimedOutKeepsItsPlaceInTheQueueUntilItIsStored() {
    try (IngestFixture hasty = new IngestFixture(600, Duration.ofMillis(1))) {
      assertThat(submit(hasty, avro("arm", 0)).get(0).join().detail()).contains("in time");
      assertThat(submit(hasty, avro("arm", 0)).get(0).join().detail()).contains("is full");

      hasty.storeAll();
      assertThat(hasty.metrics.get("myostream.ingest.queue.bytes").gauge().value()).isZero();
    }
  }

  @Test
  void kafkasOwnErrorReachesTheSenderAndTheLog() {
    try (CapturedLog log = new CapturedLog(FrameQueue.class)) {
      var results = submit(ingest, avro("arm", 0), avro("arm", 2));
      ingest.kafka().errorNext(new RecordTooLargeException("over max.message.bytes"));
      ingest.kafka().errorNext(new TopicAuthorizationException("Not authorized to access topics"));

      assertThat(statuses(results)).containsExactly(400, 503);
      assertThat(results.get(1).join().detail()).contains("Not authorized to access topics");
      assertThat(log.lines())
          .last()
          .asString()
          .contains("emg.frames", "TopicAuthorizationException");
    }
  }

  @Test
  void aLookupHoldsUpOnlyItsOwnSenderAndKeepsThatSendersOrder() {
    ingest.registry.become(State.SILENT);
    FrameSequences.Sequence waiting = ingest.sequences.begin(GATEWAY);
    var first = waiting.submit(List.of(framed(1, "arm-1", 0)));
    var second = waiting.submit(List.of(avro("arm-1", 2)));
    submit(ingest, avro("arm-2", 0));
    assertThat(List.of(first, second)).noneMatch(CompletableFuture::isDone);

    ingest.registry.become(State.UP);
    assertThat(ingest.sentTo("emg.frames"))
        .map(ProducerRecord::value)
        .containsExactly(avro("arm-2", 0), avro("arm-1", 0), avro("arm-1", 2));
  }

  @Test
  void whileTheRegistryIsAwayANewSchemaMustBeSentAgain() {
    ingest.registry.become(State.DEAD);

    assertThat(submit(ingest, framed(1, "arm", 0)).get(0).join())
        .returns(503, FrameResult::status)
        .returns("no-registry", FrameResult::reason);
  }

  @ParameterizedTest
  @EnumSource
  void aFrameThatMeetsABugIsA500AndHarmsNoOther(Fault fault) {
    ingest.onPoison = () -> fault.strike(ingest.supervisor, FrameSequences.NAME);
    var results = submit(ingest, avro("arm", 0), POISON, avro("arm", 2));
    ingest.storeAll();

    assertThat(statuses(results)).containsExactly(200, 500, 200);
    assertThat(ingest.errors(FrameSequences.NAME)).isPositive();
    assertThat(ingest.exits).isEmpty();
    assertThat(Thread.interrupted()).isFalse();
  }

  @ParameterizedTest
  @EnumSource
  void aFaultInKafkasClientIsA503AndTheFrameIsTakenWhenSentAgain(Fault fault) {
    ingest.onSend = () -> fault.strike(ingest.supervisor, FrameSequences.NAME);
    assertThat(statuses(submit(ingest, avro("arm", 0)))).containsExactly(503);
    assertThat(ingest.errors(FrameQueue.NAME)).isPositive();

    ingest.onSend = () -> {};
    Eventually.holds(
        () -> {
          var again = submit(ingest, avro("arm", 0));
          ingest.kafka().completeNext();
          assertThat(again.get(0)).isCompletedWithValueMatching(result -> result.status() == 200);
        });
    assertThat(ingest.exits).isEmpty();
  }
}
