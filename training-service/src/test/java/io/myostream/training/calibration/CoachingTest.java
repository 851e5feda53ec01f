package io.myostream.training.calibration;

import static org.assertj.core.api.Assertions.assertThat;

import io.myostream.recordings.simulator.Habits;
import io.myostream.recordings.simulator.SimulatedArm;
import io.myostream.signal.quality.RepetitionCheck;
import io.myostream.training.calibration.Backend.LabelCheck;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The levels come from simulated signal, through the check that the service uses. */
class CoachingTest extends CalibrationFixture {
  private static final int RATE = 500;

  private List<String> tipsFor(int wearer, Habits habits) {
    SimulatedArm arm = new SimulatedArm(wearer, 1, 8, RATE);
    arm.setHabits(habits);
    backend.checkOfGesture =
        gesture -> {
          arm.begin(gesture);
          RepetitionCheck check =
              RepetitionCheck.of(arm.next(3 * RATE), 300, RATE, gesture.equals("rest"), 0);
          return new LabelCheck(false, check.problem(), check.code(), check.channelLevels());
        };
    start("{}");
    record();
    return tips();
  }

  private List<String> tips() {
    return calibrations.get(id).coaching().stream()
        .map(tip -> tip.code() + tip.gestures())
        .toList();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void eachBadHabitIsNamedBeforeTrainingAndAGoodWearerIsLeftAlone(int wearer) {
    assertThat(tipsFor(wearer, Habits.NONE)).isEmpty();
    assertThat(tipsFor(wearer, new Habits(Map.of("open-hand", "close-hand"), null, null)))
        .containsExactly("alike[close-hand, open-hand]");
    assertThat(tipsFor(wearer, new Habits(null, List.of("wrist-flexion"), null)))
        .containsExactly("weak[wrist-flexion]");
    assertThat(tipsFor(wearer, new Habits(null, null, List.of("open-hand"))))
        .containsExactly("unsteady[open-hand]");
  }

  @Test
  void theTestsConfusionsBecomeAdviceWithTheWorstFirst() {
    start(false);
    record();
    calibrations.train(id);
    backend.finishWith(new int[] {100, 0, 0}, new int[] {20, 80, 0}, new int[] {0, 40, 60});

    assertThat(tips()).containsExactly("alike[fist, point]", "weak[fist]");
  }

  @Test
  void levelsAreTheMeanOfTheGoodRepetitionsSoFar() {
    Iterator<LabelCheck> fists =
        List.of(
                new LabelCheck(false, "", "", List.of(2f, 10f)),
                new LabelCheck(false, "not held", "unsteady", List.of(99f, 99f)),
                new LabelCheck(false, "", "", List.of(4f, 20f)))
            .iterator();
    backend.checkOfGesture = gesture -> gesture.equals("fist") ? fists.next() : LabelCheck.PENDING;
    start("{'gestures': ['fist']}");
    record();

    assertThat(calibrations.get(id).levels()).isEqualTo(Map.of("fist", List.of(3f, 15f)));
  }
}
