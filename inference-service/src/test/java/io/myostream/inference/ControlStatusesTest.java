package io.myostream.inference;

import static org.assertj.core.api.Assertions.assertThat;

import io.myostream.classifier.chain.GateState;
import io.myostream.classifier.fit.FitStatus;
import io.myostream.schemas.ControlStatus;
import io.myostream.schemas.Gesture;
import io.myostream.signal.ring.Turn;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ControlStatusesTest {
  private ControlStatus last;

  private boolean reports(int millis, GateState gate, FitStatus.State state, double degrees) {
    Gesture gesture = new Gesture();
    gesture.setDeviceId("arm");
    gesture.setSessionId("one");
    gesture.setDecidedAtMicros(1000L * millis);
    ControlStatus next =
        ControlStatuses.next(
            last, gesture, gate, new FitStatus(state, new Turn(degrees / 45, false), degrees));
    last = next == null ? last : next;
    return next != null;
  }

  @Test
  void aGateOrAStateIsReportedAtOnce() {
    assertThat(reports(0, GateState.AWAKE, FitStatus.State.SETTLING, 0)).isTrue();
    assertThat(reports(40, GateState.AWAKE, FitStatus.State.SETTLING, 0)).isFalse();
    assertThat(reports(80, GateState.PAUSED, FitStatus.State.SETTLING, 0)).isTrue();
    assertThat(reports(120, GateState.PAUSED, FitStatus.State.SEARCHING, 0)).isTrue();
  }

  @Test
  void aCreepingTurnIsReportedOnceASecondAndEndsRight() {
    long reported =
        IntStream.range(0, 150)
            .filter(
                i ->
                    reports(
                        40 * i, GateState.AWAKE, FitStatus.State.SETTLED, Math.min(45, 0.5 * i)))
            .count();

    assertThat(reported).isEqualTo(5);
    assertThat(last.getTurnDegrees()).isEqualTo(45f);
  }
}
