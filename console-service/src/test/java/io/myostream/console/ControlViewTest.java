package io.myostream.console;

import static org.assertj.core.api.Assertions.assertThat;

import io.myostream.schemas.ControlStatus;
import java.util.List;
import org.junit.jupiter.api.Test;

class ControlViewTest {
  private static final ControlStatus AWAKE =
      new ControlStatus("arm", "s", "AWAKE", "SETTLED", 45f, true, 0L);
  private static final List<String> OPERATOR = List.of("an operator");

  @Test
  void aLiveDeviceShowsAsPausedOnlyOnceThePauseHasTakenEffect() {
    assertThat(ControlView.of(AWAKE, OPERATOR, true, false))
        .isEqualTo(new ControlView("AWAKE", OPERATOR, new ControlView.Fit("SETTLED", 45, true)));
  }

  @Test
  void aSilentDeviceShowsTheGateThatItsNextWindowWillMeet() {
    assertThat(ControlView.of(AWAKE, OPERATOR, false, true).gate()).isEqualTo("PAUSED");
    assertThat(ControlView.of(AWAKE, List.of(), false, true).gate()).isEqualTo("ASLEEP");
    assertThat(ControlView.of(AWAKE, List.of(), false, false).gate()).isEqualTo("AWAKE");
    assertThat(ControlView.of(null, List.of(), false, false).gate()).isNull();
  }
}
