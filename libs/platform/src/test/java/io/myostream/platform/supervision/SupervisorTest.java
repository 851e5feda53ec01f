package io.myostream.platform.supervision;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.apache.kafka.common.errors.TimeoutException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SupervisorTest {
  private static final Duration HOUR = Duration.ofHours(1);
  private static final Duration MINUTE = Duration.ofMinutes(1);

  private final MeterRegistry metrics = new SimpleMeterRegistry();
  private final List<String> exits = new CopyOnWriteArrayList<>();
  private final Supervisor supervisor = new Supervisor(metrics, exits::add);

  @AfterEach
  void stop() {
    supervisor.close();
  }

  private double count(String what) {
    return metrics.counter("myostream.loop." + what, "loop", "part").count();
  }

  private double stalled() {
    return metrics.get("myostream.loop.stalled").tag("loop", "part").gauge().value();
  }

  @ParameterizedTest
  @EnumSource
  void aLoopGoesOnWithANewStepAfterItsOldOneIsClosed(Fault fault) {
    List<String> events = new CopyOnWriteArrayList<>();
    AtomicInteger made = new AtomicInteger();
    Loop loop =
        supervisor.loop(
            "part",
            MINUTE,
            () ->
                new Loop.Step() {
                  final int number = made.incrementAndGet();

                  @Override
                  public void run() throws InterruptedException {
                    events.add("run " + number);
                    if (number == 1) {
                      fault.strike(supervisor, "part");
                    }
                    new CountDownLatch(1).await();
                  }

                  @Override
                  public void close() {
                    events.add(
                        (Thread.currentThread().isInterrupted() ? "interrupted " : "close ")
                            + number);
                  }
                });
    Eventually.holds(() -> assertThat(events).containsExactly("run 1", "close 1", "run 2"));
    loop.close();
    Eventually.holds(() -> assertThat(events).endsWith("close 2"));

    assertThat(count("restarts")).isEqualTo(1);
    assertThat(count("errors")).isPositive();
    assertThat(exits).isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void aPeriodicTaskComesAgain(Fault fault) {
    AtomicInteger rounds = new AtomicInteger();
    try (BackgroundTasks tasks = supervisor.tasks("part")) {
      tasks.every(
          Duration.ofMillis(1),
          () -> {
            if (rounds.incrementAndGet() == 1) {
              fault.strike(supervisor, "part");
            }
          });
      Eventually.holds(() -> assertThat(rounds.get()).isGreaterThan(2));
    }
    assertThat(count("errors")).isPositive();
    assertThat(exits).isEmpty();
  }

  @Test
  void workThatIgnoresItsInterruptEndsTheProcess() {
    Semaphore stuck = new Semaphore(0);
    try (BackgroundTasks tasks = supervisor.tasks("part", MINUTE)) {
      tasks.once(stuck::acquireUninterruptibly);
      Eventually.holds(() -> assertThat(stuck.hasQueuedThreads()).isTrue());
      assertThat(stalled()).isZero();

      IntStream.range(0, 1000).forEach(tick -> supervisor.tick("part"));

      assertThat(stalled()).isEqualTo(1);
      assertThat(exits).containsExactly("part is stuck, and does not answer an interrupt");
      stuck.release();
    }
  }

  @Test
  void workThatMakesProgressIsLeftAlone() {
    try (Watch watch = supervisor.watch("part", HOUR, () -> exits.add("stalled"))) {
      for (int round = 0; round < 3; round++) {
        watch.enter();
        IntStream.range(0, 20_000).forEach(tick -> supervisor.tick("part"));
      }
      assertThat(watch.leave()).isFalse();
    }
    assertThat(exits).isEmpty();
  }

  @Test
  void onlyFailuresInCloseSuccessionEndTheProcessAndAnOutageNeverDoes() {
    AtomicLong nanos = new AtomicLong();
    Restarts restarts = new Restarts(supervisor, "part", metrics.counter("restarts"), nanos::get);
    for (int i = 0; i < 3 * Restarts.MAX_IN_A_ROW; i++) {
      restarts.after(new IllegalStateException("now and then"));
      nanos.addAndGet(HOUR.toNanos());
    }
    for (int i = 0; i < 3 * Restarts.MAX_IN_A_ROW; i++) {
      restarts.after(new IllegalStateException(new TimeoutException("Kafka is away")));
    }
    assertThat(exits).isEmpty();

    for (int i = 0; i < Restarts.MAX_IN_A_ROW; i++) {
      restarts.after(new IllegalStateException("always"));
    }
    assertThat(exits)
        .singleElement()
        .asString()
        .contains("part failed 10 times in a row", "always");
  }
}
