package io.myostream.window;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class GatewayClockTest {
  private static final long SECOND = 1_000_000;

  private final GatewayClock clock = new GatewayClock(0, 0);

  /**
   * The last delay of ten frames a second, the first of them 20 s late, as the gateway's clock goes
   * at some pace.
   */
  private static long lastDelay(GatewayClock clock, int seconds, double pace) {
    long delay = 0;
    for (long micros = 0; micros < seconds * SECOND; micros += SECOND / 10) {
      delay = clock.delayMicros(2 * SECOND + (long) (pace * micros), 122 * SECOND + micros);
    }
    return delay;
  }

  @BeforeEach
  void learnTheOffset() {
    clock.delayMicros(SECOND, 101 * SECOND);
  }

  @Test
  void aNewSessionThatIsSteadilyLateHasLostTimeAndGetsItsOwnOffset() {
    assertThat(lastDelay(clock.forNewSession(2 * SECOND), 5, 1)).isGreaterThan(19 * SECOND);
    assertThat(lastDelay(clock.forNewSession(2 * SECOND), 7, 1)).isZero();
  }

  @Test
  void aBacklogThatDrainsOrGrowsStaysLate() {
    assertThat(lastDelay(clock.forNewSession(2 * SECOND), 20, 1.1)).isGreaterThan(17 * SECOND);
    assertThat(lastDelay(clock.forNewSession(2 * SECOND), 20, 0.9)).isGreaterThan(20 * SECOND);
  }

  @Test
  void aSteadyDelayWithinASessionStaysLate() {
    assertThat(lastDelay(clock, 20, 1)).isGreaterThan(19 * SECOND);
  }
}
