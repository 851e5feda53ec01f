package io.myostream.classifier.chain;

import static io.myostream.classifier.chain.GateState.ASLEEP;
import static io.myostream.classifier.chain.GateState.AWAKE;
import static io.myostream.classifier.chain.GateState.PAUSED;
import static org.assertj.core.api.Assertions.assertThat;

import io.myostream.classifier.control.GateSettings;
import org.junit.jupiter.api.Test;

class GateTest {
  private static final int HOP_MS = 40;

  private Gate gate = new Gate(new GateSettings("snap", 10_000));
  private int now;

  /** Lets time pass, with the wake gesture watched for. */
  private void pass(int millis) {
    for (int end = now + millis; now < end; ) {
      now += HOP_MS;
      gate.advance(now, HOP_MS);
      gate.watched();
    }
  }

  private GateState snap() {
    pass(HOP_MS);
    gate.toggle();
    return gate.state();
  }

  @Test
  void itStartsAsleepAndTheWakeGestureTogglesIt() {
    assertThat(gate.state()).isEqualTo(ASLEEP);
    assertThat(gate.passes(0)).isFalse();
    assertThat(snap()).isEqualTo(AWAKE);
    assertThat(snap()).isEqualTo(ASLEEP);
    assertThat(gate.passes(now)).isFalse();
    assertThat(gate.passesEvents()).isFalse();
  }

  @Test
  void aWindowThatHoldsTheWakeGestureMovesNothing() {
    pass(1000);
    snap();
    assertThat(gate.passes(now - 1)).isFalse();
    assertThat(gate.passes(now)).isTrue();
  }

  @Test
  void itFallsAsleepOnlyAfterTheWholeTimeWithoutUse() {
    snap();
    pass(9000);
    gate.used();
    pass(9960);
    assertThat(gate.state()).isEqualTo(AWAKE);
    pass(40);
    assertThat(gate.state()).isEqualTo(ASLEEP);
  }

  @Test
  void aGestureMeantToPutItToSleepDoesNotWakeOneThatHasJustFallenAsleep() {
    snap();
    pass(10_000);
    assertThat(snap()).isEqualTo(ASLEEP);
    pass(1500);
    assertThat(snap()).isEqualTo(AWAKE);
  }

  @Test
  void itFallsAsleepWhenNothingWatchesForTheWakeGesture() {
    snap();
    gate.advance(now + 1000, HOP_MS);
    assertThat(gate.state()).isEqualTo(AWAKE);
    gate.advance(now + 1080, HOP_MS);
    assertThat(gate.state()).isEqualTo(ASLEEP);
  }

  @Test
  void aPauseOutranksTheWakeGestureAndEndsInSleep() {
    snap();
    gate.setPaused(true);
    pass(5000);
    assertThat(snap()).isEqualTo(PAUSED);
    assertThat(gate.passes(now)).isFalse();
    gate.setPaused(false);
    assertThat(gate.state()).isEqualTo(ASLEEP);
  }

  @Test
  void aGestureBegunDuringAPauseDoesNotCountAfterIt() {
    gate.setPaused(true);
    pass(5000);
    gate.setPaused(false);
    assertThat(snap()).isEqualTo(ASLEEP);
    pass(1500);
    assertThat(snap()).isEqualTo(AWAKE);
  }

  @Test
  void withNoWakeGestureOnlyAPauseShutsIt() {
    gate = new Gate(GateSettings.DEFAULTS);
    gate.advance(60_000, HOP_MS);
    gate.sleep();
    assertThat(gate.passes(0)).isTrue();
    assertThat(gate.passesEvents()).isTrue();
    gate.setPaused(true);
    assertThat(gate.passes(60_000)).isFalse();
    assertThat(gate.passesEvents()).isFalse();
    gate.setPaused(false);
    assertThat(gate.state()).isEqualTo(AWAKE);
  }

  @Test
  void anotherWakeGesturePutsItToSleepButAnotherIdleTimeDoesNot() {
    snap();
    gate.follow(new GateSettings("snap", 20_000));
    assertThat(gate.state()).isEqualTo(AWAKE);
    gate.follow(new GateSettings("flick", 20_000));
    assertThat(gate.state()).isEqualTo(ASLEEP);
  }

  @Test
  void itCanBeWokenSoonAfterTheSampleCountHasGoneBack() {
    now = 3_600_000;
    snap();
    gate.sleep();
    now = 0;
    pass(1600);
    assertThat(snap()).isEqualTo(AWAKE);
  }
}
