package io.myostream.console;

import static io.myostream.console.Samples.NOW;
import static io.myostream.console.Samples.gesture;
import static io.myostream.console.Samples.status;
import static org.assertj.core.api.Assertions.assertThat;

import io.myostream.console.DevicesResource.Device;
import io.myostream.platform.kafka.InMemoryTable;
import io.myostream.schemas.DeviceStatus;
import io.myostream.schemas.GestureState;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class DevicesTest {
  private static Device after(long silentMs, GestureState state) {
    return DevicesResource.describe(
        status("arm", true, NOW),
        Optional.of(gesture(state)),
        NOW + 1000 * silentMs,
        decided -> ControlView.of(null, List.of(), decided, false));
  }

  @Test
  void aLiveDeviceShowsItsDecisionAndTheSampleThatItIsSending() {
    Device device = after(700, GestureState.OK);

    assertThat(device.gesture()).isEqualTo("fist");
    assertThat(device.problem()).isEmpty();
    assertThat(device.currentSample()).isEqualTo(5700);
  }

  @Test
  void aLostOrLateDeviceHasAProblem() {
    assertThat(after(400, GestureState.LOST).problem()).contains("paused");
    assertThat(after(42_000, GestureState.LOST).problem()).contains("no frame", "42 s");
    assertThat(after(400, GestureState.STALE).problem()).contains("too old");
  }

  @Test
  void aSilentDeviceShowsNoMovementEvenIfNoServiceReportedItLost() {
    Device device = after(3000, GestureState.OK);

    assertThat(device.state()).isEqualTo(GestureState.LOST);
    assertThat(device.gesture()).isEqualTo("rest");
  }

  @Test
  void aReportedProblemIsShownAndDatedOnceTheDeviceIsSilent() {
    DeviceStatus status = status("arm", true, NOW);
    status.setProblem("the model needs 4 channels");

    assertThat(
            DevicesResource.describe(
                    status,
                    Optional.of(gesture(GestureState.LOST)),
                    NOW,
                    decided -> ControlView.of(null, List.of(), decided, false))
                .problem())
        .isEqualTo("the model needs 4 channels");
    assertThat(
            DevicesResource.describe(
                    status,
                    Optional.empty(),
                    NOW + 9_000_000,
                    decided -> ControlView.of(null, List.of(), decided, false))
                .problem())
        .isEqualTo(
            "no frame has come through for 9 s; at the last one: the model needs 4 channels");
  }

  @Test
  void aDeviceThatEndedLongAgoHasNoProblem() {
    assertThat(
            DevicesResource.describe(
                    status("arm", false, 0),
                    Optional.empty(),
                    NOW,
                    decided -> ControlView.of(null, List.of(), decided, false))
                .problem())
        .isEmpty();
  }

  @Test
  void onlyTheOldestEndedDevicesArePruned() {
    InMemoryTable<DeviceStatus> statuses = new InMemoryTable<>();
    statuses.put("streaming", status("streaming", true, 0));
    for (int i = 0; i < StatusPruner.MAX_ENDED + 2; i++) {
      statuses.put("ended-" + i, status("ended-" + i, false, NOW + i));
    }

    StatusPruner.prune(statuses);

    assertThat(statuses.view())
        .hasSize(StatusPruner.MAX_ENDED + 1)
        .containsKeys("streaming", "ended-2")
        .doesNotContainKeys("ended-0", "ended-1");
  }
}
