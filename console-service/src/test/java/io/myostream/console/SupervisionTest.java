package io.myostream.console;

import static io.myostream.console.Samples.NOW;
import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.myostream.platform.kafka.InMemoryTable;
import io.myostream.platform.supervision.Eventually;
import io.myostream.platform.supervision.Fault;
import io.myostream.platform.supervision.Supervisor;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Each of the service's timers meets an exception, an Error and a hang, and goes on. */
class SupervisionTest {
  private static final Duration INTERVAL = Duration.ofMillis(1);

  private final MeterRegistry metrics = new SimpleMeterRegistry();
  private final List<String> exits = new CopyOnWriteArrayList<>();
  private final Supervisor supervisor = new Supervisor(metrics, exits::add);
  private final AtomicBoolean struck = new AtomicBoolean();

  @AfterEach
  void theProcessNeedNotExit() {
    supervisor.close();
    assertThat(exits).isEmpty();
  }

  private void strikeOnce(Fault fault, String loop) {
    if (!struck.getAndSet(true)) {
      fault.strike(supervisor, loop);
    }
  }

  private double errors(String loop) {
    return metrics.get("myostream.loop.errors").tag("loop", loop).counter().count();
  }

  @ParameterizedTest
  @EnumSource
  void aFeedClientThatAlwaysFailsLeavesTheOthersTicking(Fault fault) {
    AtomicInteger ticks = new AtomicInteger();
    try (FeedClients clients = new FeedClients(supervisor, INTERVAL)) {
      clients.add(client(() -> fault.strike(supervisor, FeedClients.NAME)));
      clients.add(client(ticks::incrementAndGet));

      Eventually.holds(() -> assertThat(ticks).hasValueGreaterThan(3));
      assertThat(errors(FeedClients.NAME)).isGreaterThanOrEqualTo(3);
    }
  }

  @ParameterizedTest
  @EnumSource
  void simulatedDevicesGoOnSending(Fault fault) {
    AtomicLong clock = new AtomicLong(NOW);
    Set<String> sent = ConcurrentHashMap.newKeySet();
    try (Simulators simulators =
        new Simulators(
            supervisor,
            frame -> {
              strikeOnce(fault, Simulators.NAME);
              sent.add(frame.getDeviceId() + "@" + frame.getFirstSample());
            },
            clock::get)) {
      simulators.start(2);
      simulators.start(2);
      clock.addAndGet(40_000);

      Eventually.holds(
          () ->
              assertThat(sent)
                  .containsOnly("simulated-arm-2@0", "simulated-arm-1@20", "simulated-arm-2@20"));
      assertThat(errors(Simulators.NAME)).isPositive();
    }
  }

  @ParameterizedTest
  @EnumSource
  @SuppressWarnings("try") // It works on its own thread.
  void pruningGoesOn(Fault fault) {
    AtomicInteger rounds = new AtomicInteger();
    try (StatusPruner unused =
        new StatusPruner(
            supervisor,
            new InMemoryTable<>(),
            kept -> {
              strikeOnce(fault, StatusPruner.NAME);
              rounds.incrementAndGet();
            },
            INTERVAL)) {
      Eventually.holds(() -> assertThat(rounds).hasPositiveValue());
      assertThat(errors(StatusPruner.NAME)).isPositive();
    }
  }

  private static FeedClients.Client client(Runnable tick) {
    return new FeedClients.Client() {
      @Override
      public void tick() {
        tick.run();
      }

      @Override
      public void stop() {}
    };
  }
}
