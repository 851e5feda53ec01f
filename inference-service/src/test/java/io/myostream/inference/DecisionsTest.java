package io.myostream.inference;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.myostream.classifier.ChainModel;
import io.myostream.classifier.ModelCard;
import io.myostream.platform.supervision.Eventually;
import io.myostream.platform.supervision.Fault;
import io.myostream.platform.supervision.Loop;
import io.myostream.platform.supervision.Supervisor;
import io.myostream.schemas.Gesture;
import io.myostream.schemas.GestureState;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.MockProducer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class DecisionsTest {
  private static final ModelCard CARD = TestModels.card(40);

  private final MeterRegistry metrics = new SimpleMeterRegistry();
  private final List<String> exits = new CopyOnWriteArrayList<>();
  private final Supervisor supervisor = new Supervisor(metrics, exits::add);
  private final Queue<Gesture> gestures = new ConcurrentLinkedQueue<>();
  private final Map<String, Fault> faults = new ConcurrentHashMap<>();
  private final AtomicLong nowMicros = new AtomicLong();
  private final Decisions decisions =
      new Decisions(
          DeviceTables.of(TestModels::deployment),
          new GesturesOnly() {
            @Override
            public void gesture(Gesture gesture, boolean changed, PendingAck ack) {
              Optional.ofNullable(faults.remove(gesture.getDeviceId()))
                  .ifPresent(fault -> fault.strike(supervisor, Inference.LOST_LOOP));
              gestures.add(gesture);
            }

            @Override
            public void shadow(boolean agreed) {}
          },
          nowMicros::get);

  @AfterEach
  void stop() {
    supervisor.close();
  }

  private void decide(String device) {
    decisions.decide(
        new Arrival(TestModels.window(device, "m", 1, 40, 0), 0, new PendingAck()),
        ChainModel.of(CARD),
        new float[] {1, 0});
  }

  @Test
  void windowsThatOvertakeTheirDeploymentMoveNothing() {
    for (String device : List.of(TestModels.NOT_DEPLOYED, "arm")) {
      for (int end = 40; end < 100; end += 8) {
        decisions.decide(
            new Arrival(TestModels.window(device, "m", 1, end, 0), 0, new PendingAck()),
            ChainModel.of(CARD),
            new float[] {0, 1});
      }
    }
    assertThat(gestures)
        .filteredOn(one -> !one.getGesture().equals("rest"))
        .map(Gesture::getDeviceId)
        .containsOnly("arm");
  }

  @Test
  void aSilentDeviceIsLostOnceAndThenForgotten() {
    IntStream.range(0, 100_000).forEach(i -> decide("arm-" + i));
    gestures.clear();

    for (long ms : new long[] {300, 301, 302}) {
      nowMicros.set(1000 * ms);
      decisions.watch();
      assertThat(gestures.size()).isEqualTo(ms == 300 ? 0 : 100_000);
    }
    assertThat(gestures)
        .allMatch(lost -> lost.getState() == GestureState.LOST && lost.getEndSample() == 41);
    nowMicros.set(61_000_000);
    decisions.watch();
    assertThat(decisions.count(last -> true)).isZero();
  }

  @ParameterizedTest
  @EnumSource
  void everySilentDeviceIsCalledLostThoughOneThrowsOrHangs(Fault fault) {
    List.of("a", "b", "c").forEach(this::decide);
    gestures.clear();
    faults.put("b", fault);
    nowMicros.set(1_000_000);

    try (Loop loop =
        Inference.watchForSilence(
            supervisor, decisions, new Outbox(new MockProducer<>(), supervisor))) {
      Eventually.holds(
          () -> assertThat(gestures).map(Gesture::getDeviceId).containsExactly("a", "c", "b"));
    }
    assertThat(gestures).allMatch(lost -> lost.getState() == GestureState.LOST);
    assertThat(metrics.counter("myostream.loop.restarts", "loop", "lost-devices").count())
        .isEqualTo(1);
    assertThat(exits).isEmpty();
  }
}
