package io.myostream.training.device;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.myostream.platform.kafka.InMemoryTable;
import io.myostream.schemas.Deployment;
import io.myostream.schemas.DeviceOverride;
import io.myostream.schemas.access.Grant;
import io.myostream.schemas.access.Role;
import jakarta.ws.rs.ForbiddenException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class PausesTest {
  private static final Grant OPERATOR = new Grant("o", Role.OPERATOR, List.of());
  private static final Grant ROBOT = new Grant("hand", Role.ROBOT, List.of("arm"));

  private final AtomicLong nowMicros = new AtomicLong(1);
  private final InMemoryTable<DeviceOverride> table = new InMemoryTable<>();
  private final InMemoryTable<Deployment> deployments = new InMemoryTable<>();
  private final Pauses pauses = new Pauses(table, nowMicros::get);
  private final ControlsResource api =
      new ControlsResource(
          pauses, new InMemoryTable<>(), deployments, new InMemoryTable<>(), table);

  @BeforeEach
  void deploy() {
    deployments.put("arm", new Deployment());
  }

  @Test
  void aHoldEndsByItselfUnlessItIsRenewed() {
    pauses.hold("arm", "calibration 1", Duration.ofSeconds(10));
    nowMicros.addAndGet(9_000_000);
    pauses.hold("arm", "calibration 1", Duration.ofSeconds(10));
    nowMicros.addAndGet(9_999_999);
    assertThat(api.setPaused(OPERATOR, "arm", false).pausedBy()).containsExactly("calibration 1");
    nowMicros.addAndGet(1);
    assertThat(pauses.holders("arm")).isEmpty();
  }

  @Test
  void neitherARobotNorACalibrationEndsAnOperatorsPause() {
    api.setPaused(OPERATOR, "arm", true);
    api.setPaused(ROBOT, "arm", true);
    pauses.hold("arm", "calibration 1", Duration.ofSeconds(10));
    pauses.release("arm", "calibration 1");
    assertThat(api.setPaused(ROBOT, "arm", false).pausedBy()).containsExactly("an operator");
  }

  @Test
  void anOperatorEndsARobotsPauseAndNothingIsLeftStored() {
    assertThat(api.setPaused(ROBOT, "arm", true).pausedBy()).containsExactly("robot hand");
    assertThat(api.setPaused(OPERATOR, "arm", false).paused()).isFalse();
    assertThat(table.view()).isEmpty();
  }

  @Test
  void aMistypedDeviceAndAnothersAreRefused() {
    assertThatThrownBy(() -> api.setPaused(OPERATOR, "amr", true))
        .hasMessageContaining("no device is named 'amr'");
    assertThatThrownBy(() -> api.setPaused(ROBOT, "leg", true))
        .isInstanceOf(ForbiddenException.class);
    assertThat(table.view()).isEmpty();
  }
}
