package io.myostream.recordings.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.myostream.recordings.RecordingInfo;
import io.myostream.recordings.RecordingKind;
import io.myostream.recordings.simulator.SimulatedDataset.Content;
import io.myostream.signal.Signal;
import io.myostream.signal.Window;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class SimulatedArmTest {
  private static Signal fist(long wearer, int... cuts) {
    SimulatedArm arm = new SimulatedArm(wearer, 0, 8, 1000);
    arm.begin("close-hand");
    return Signal.join(Arrays.stream(cuts).mapToObj(arm::next).toList());
  }

  @Test
  void theSeedAloneDecidesTheSignal() {
    assertThat(fist(1, 300, 700)).isEqualTo(fist(1, 1000)).isNotEqualTo(fist(2, 1000));
  }

  @Test
  void effortRampsUp() {
    Signal signal = fist(1, 1000);

    assertThat(new Window(signal, 0, 20).level())
        .isLessThan(new Window(signal, 500, 500).level() / 2);
  }

  @Test
  void aSeedGivesWhatItGaveInTheFirstRelease() {
    SimulatedArm arm = new SimulatedArm(1, 2, 8, 1000);
    arm.begin("close-hand");
    arm.next(100);
    arm.rotate(20);
    arm.begin("pinch-grip");
    Signal signal = arm.next(200);

    assertThat(signal.channel(0)[199]).isEqualTo(100.7915f);
    assertThat(signal.channel(7)[50]).isEqualTo(-38.854343f);
    Signal session = new SimulatedDataset(1, 4, 200).sources("simulated-1").get(1).signal();
    assertThat(Arrays.hashCode(session.toBytes())).isEqualTo(189152106);
  }

  /** Where round the ring the signal is strongest, in channels. */
  private static double centre(Signal signal) {
    double x = 0;
    double y = 0;
    for (int c = 0; c < signal.channels(); c++) {
      double level =
          new Window(new Signal(new float[][] {signal.channel(c)}), 0, signal.length()).level();
      x += level * Math.cos(2 * Math.PI * c / signal.channels());
      y += level * Math.sin(2 * Math.PI * c / signal.channels());
    }
    return Math.atan2(y, x) / (2 * Math.PI) * signal.channels();
  }

  private static double flexionCentre(Consumer<SimulatedArm> change) {
    SimulatedArm arm = new SimulatedArm(1, 0, 16, 500);
    change.accept(arm);
    arm.begin("wrist-flexion");
    return centre(arm.next(1000));
  }

  @Test
  void theBandTurnsByAFractionOfAChannelAndMirrors() {
    double before = flexionCentre(arm -> arm.rotate(-60));

    assertThat(flexionCentre(arm -> arm.rotate(-60 + 11.25))).isCloseTo(before - 0.5, within(0.2));
    assertThat(
            flexionCentre(
                arm -> {
                  arm.rotate(-60);
                  arm.mirror();
                }))
        .isCloseTo(-before, within(0.5));
    assertThat(
            flexionCentre(
                arm -> {
                  arm.rotate(-60);
                  arm.reseat();
                }))
        .isNotEqualTo(before)
        .isCloseTo(before, within(0.6));
  }

  @Test
  void aBriefGestureIsMadeOnce() {
    for (String gesture : SimulatedArm.BRIEF_GESTURES) {
      SimulatedArm arm = new SimulatedArm(1, 0, 8, 1000);
      arm.begin(gesture);
      Signal signal = arm.next(2000);

      assertThat(new Window(signal, 0, 400).level())
          .isGreaterThan(3 * new Window(signal, 600, 1400).level());
    }
  }

  @Test
  void aTargetIsFollowedAfterTheReactionTimeAndInProportion() {
    SimulatedArm arm = new SimulatedArm(1, 0, 8, 1000);
    float resting = new Window(arm.next(500), 0, 500).level();
    arm.follow(Map.of("wrist", 0.4, "hand", -0.4));
    Signal gentle = arm.next(1500);
    arm.follow(Map.of("wrist", 1.0, "hand", -1.0));
    Signal full = arm.next(1500);

    assertThat(new Window(gentle, 0, 190).level()).isLessThan(1.3f * resting);
    assertThat(new Window(gentle, 500, 1000).level()).isGreaterThan(3 * resting);
    assertThat(new Window(full, 500, 1000).level())
        .isGreaterThan(1.8f * new Window(gentle, 500, 1000).level());
  }

  @Test
  void everyKindOfDatasetSaysWhatItHolds() {
    SimulatedDataset small = new SimulatedDataset(1, 2, 100);
    Function<Content, RecordingInfo> first =
        content -> small.of(content).load("simulated-1").get(0).info();

    assertThat(first.apply(Content.PAIRS).gestures()).contains("close-hand+wrist-flexion");
    assertThat(first.apply(Content.BRIEF).kind()).isEqualTo(RecordingKind.BRIEF);
    assertThat(first.apply(Content.BACKGROUND).kind()).isEqualTo(RecordingKind.BACKGROUND);
    assertThat(first.apply(Content.TRACKING).targets().names()).containsExactly("wrist", "hand");
    assertThat(first.apply(Content.TRACKING).spans()).isEmpty();
  }
}
