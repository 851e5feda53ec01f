package io.myostream.console;

import static io.myostream.console.Samples.NOW;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.myostream.console.SimulatorsResource.Order;
import io.myostream.platform.supervision.Eventually;
import io.myostream.platform.supervision.Supervisor;
import io.myostream.schemas.EmgFrame;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class SimulatorsTest {
  private final AtomicLong clock = new AtomicLong(NOW);
  private final List<EmgFrame> frames = new CopyOnWriteArrayList<>();
  private final Supervisor supervisor = new Supervisor(new SimpleMeterRegistry(), reason -> {});
  private final Simulators simulators = new Simulators(supervisor, frames::add, clock::get);

  @AfterEach
  void close() {
    simulators.close();
    supervisor.close();
  }

  @Test
  void overdueFramesKeepTheTimesAtWhichTheyWereDue() {
    simulators.start(4);
    clock.addAndGet(70_000);

    Eventually.holds(
        () ->
            assertThat(frames)
                .map(frame -> frame.getCapturedAtMicros() - NOW)
                .containsExactly(20_000L, 40_000L, 60_000L));
  }

  @Test
  void aRefusedOrderChangesNothing() {
    String id = simulators.start(4);
    simulators.order(id, order("close-hand", 0));

    assertThatThrownBy(() -> simulators.order(id, order("juggle", 0)))
        .hasMessageContaining("no gesture 'juggle'");
    assertThatThrownBy(() -> simulators.order(id, order("rest", Double.NaN)))
        .hasMessageContaining("rotateDegrees");
    assertThat(simulators.gestures()).isEqualTo(Map.of(id, "close-hand"));
  }

  private static Order order(@Nullable String gesture, double degrees) {
    return new Order(gesture, degrees, false, false, null, null, null);
  }

  @Test
  void turningTheBandRepeatsNoBriefGestureAndEndsNoTracking() {
    String id = simulators.start(4);

    assertThat(simulators.order(id, order("snap", 0))).isEqualTo("snap");
    assertThat(simulators.order(id, order(null, 10))).isEqualTo("rest");
    simulators.order(id, new Order(null, 0, true, true, Map.of("wrist", 0.5), null, null));
    assertThat(simulators.order(id, order(null, 10))).isEqualTo("tracking");
    assertThatThrownBy(
            () ->
                simulators.order(
                    id, new Order(null, 0, false, false, Map.of("knee", 1.0), null, null)))
        .hasMessageContaining("no axis 'knee'");
  }

  @Test
  void theirNumberIsBounded() {
    for (int i = 0; i < Simulators.MAX_SIMULATORS; i++) {
      simulators.start(1);
    }
    assertThatThrownBy(() -> simulators.start(1)).hasMessageContaining("stop one");

    simulators.stop("simulated-arm-3");
    assertThat(simulators.start(1)).isEqualTo("simulated-arm-3");
  }

  @Test
  void oneThatIsLeftAloneStopsAndAnotherCanStart() {
    simulators.start(1);
    clock.addAndGet(TimeUnit.MINUTES.toMicros(31));
    Eventually.holds(() -> assertThat(simulators.gestures()).isEmpty());

    simulators.start(1);
    clock.addAndGet(20_000);
    Eventually.holds(() -> assertThat(frames).hasSize(1));
  }
}
