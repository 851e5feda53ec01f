package io.myostream.training.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.myostream.recordings.Span;
import io.myostream.recordings.TrackingPath;
import io.myostream.training.calibration.CalibrationStatus.Kind;
import io.myostream.training.calibration.CalibrationStatus.Prompt;
import io.myostream.training.calibration.CalibrationStatus.Training;
import io.myostream.training.label.Meaning;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class ModesTest extends CalibrationFixture {
  private void finishWith(Map<String, Double> figures) {
    calibrations.train(id);
    backend.training = new Training("j1", false, 1, "done", "m1", null, figures);
  }

  @Test
  void aRefreshRecordsThePresentModelsGesturesOnceInAboutFifteenSeconds() {
    assertThatThrownBy(() -> start("{'mode': 'refresh'}"))
        .hasMessageContaining("no model to refresh");
    assertThat(backend.holds).isEmpty();
    backend.serving = Optional.of(new Backend.Serving("m0", List.of("rest", "a", "b", "c", "d")));

    assertThat(start("{'mode': 'refresh', 'redoPoor': true}").secondsLeft()).isBetween(14.0, 16.0);
    assertThat(record())
        .filteredOn(name -> !name.equals("rest"))
        .containsExactly("a", "b", "c", "d");
    calibrations.train(id);

    assertThat(backend.jobs.get(0).refresh()).isEqualTo("m0");
    assertThat(backend.jobs.get(0).from()).isNull();
  }

  @Test
  void everyRoundGoesThroughEveryPositionAndMovingTheArmIsNotLabelled() {
    start("{'gestures': ['fist'], 'positions': ['down', 'up']}");
    record();

    assertThat(prompts)
        .map(one -> one.kind().word() + " " + one.position())
        .containsExactly(
            "position down",
            "rest down",
            "hold down",
            "position up",
            "rest up",
            "hold up",
            "position down",
            "rest down",
            "hold down",
            "position up",
            "rest up",
            "hold up");
    assertThat(backend.gestures.values()).hasSize(8).containsOnly("rest", "fist");
  }

  @Test
  void activityComesLastInShortPiecesOfBackground() {
    start(
        "{'gestures': ['fist'], 'repetitions': 1, 'activitySeconds': 40, 'background':"
            + " ['daily-*']}");

    assertThat(record())
        .containsExactly("rest", "fist", Span.BACKGROUND, Span.BACKGROUND, Span.BACKGROUND);
    assertThat(prompts.subList(2, 5))
        .allMatch(one -> one.kind() == Kind.ACTIVITY && one.seconds() == 40 / 3.0);
    assertThat(prompts.get(0).movementsLeft()).isOne();
    calibrations.train(id);
    assertThat(backend.jobs.get(0).labelIds()).hasSize(5);
    assertThat(backend.jobs.get(0).background()).containsExactly("daily-*");
  }

  @Test
  void briefGesturesTrainAnEventsModelThatComesWithItsWakeGesture() {
    start("{'mode': 'brief', 'wake': 'snap', 'repetitions': 2}");
    record();
    finishWith(Map.of("recall:snap", 1.0, "recall:double-tap", 0.5));

    CalibrationStatus status = calibrations.deploy(id);

    assertThat(backend.gestures.values())
        .containsOnly("(brief) rest", "(brief) snap", "(brief) double-tap", Span.BACKGROUND);
    assertThat(backend.jobs.get(0).options().model()).isEqualTo("events");
    assertThat(backend.settings).isEqualTo(Map.of("wake", "snap"));
    assertThat(status.verdict().grade()).isEqualTo(Verdict.Grade.WEAK);
    assertThat(status.coaching())
        .map(tip -> tip.code() + tip.gestures())
        .containsExactly("missed[double-tap]");
  }

  @Test
  void aTrackedLabelCoversExactlyTheWayThatThePromptDraws() {
    start("{'mode': 'tracking', 'repetitions': 1}");

    assertThat(record())
        .filteredOn(name -> !name.equals("rest"))
        .containsExactly("wrist", "hand", "wrist with hand", "wrist against hand");
    Prompt last = prompts.get(7);
    Backend.Samples samples = backend.samples.get(id + "-8");
    TrackingPath labelled = Meaning.parse(backend.gestures.get(id + "-8")).path();
    // The eighth prompt comes after 10 s of waiting, four rests of 2 s and three paths of 10 s.
    for (TrackingPath.Waypoint point : last.path()) {
      double fraction =
          (48_000 + 1000 * point.seconds() - (double) samples.start())
              / (double) (samples.end() - samples.start());
      assertThat(labelled.at(fraction).get("hand"))
          .isCloseTo(point.axes().get("hand"), within(1e-6));
    }
    assertThat(last.path()).map(point -> point.axes().get("hand")).contains(-1.0, 1.0);
  }

  @Test
  void anAxisThatWasNotFollowedNamesThePathsToRedo() {
    start("{'mode': 'tracking'}");
    record();
    finishWith(Map.of("r2:wrist", 0.4, "r2:hand", -0.2));

    assertThat(calibrations.get(id).coaching().get(1).gestures())
        .containsExactly("hand", "wrist with hand", "wrist against hand");
    assertThatThrownBy(() -> calibrations.deploy(id))
        .hasMessageContaining("only 0 % of the movement of hand");
  }

  @Test
  void pairsAreNeverPromptedAndGoWithADroppedGesture() {
    start("{'gestures': ['fist', 'point', 'flex'], 'pairs': ['flex+fist', 'flex+point']}");
    assertThat(record()).containsOnly("rest", "fist", "point", "flex");

    CalibrationStatus status = calibrations.drop(id, "point");

    assertThat(status.state()).isEqualTo(CalibrationStatus.State.TRAINING);
    assertThat(backend.gestures.values()).doesNotContain("point");
    assertThat(backend.jobs.get(0).labelIds()).containsExactlyElementsOf(backend.samples.keySet());
    assertThat(backend.jobs.get(0).options().settings()).containsEntry("pairs", "flex+fist");
  }

  @Test
  void theLastGestureAndTheWakeGestureCannotBeDropped() {
    start("{'gestures': ['fist']}");
    assertThatThrownBy(() -> calibrations.drop(id, "fist")).hasMessageContaining("needs a gesture");
    start("{'mode': 'brief', 'wake': 'snap'}");
    assertThatThrownBy(() -> calibrations.drop(id, "snap"))
        .hasMessageContaining("is the wake gesture");
  }

  @Test
  void redoingAGestureReplacesAllItsRepetitionsAndNoOthers() {
    start(false);
    record();
    assertThatThrownBy(() -> calibrations.redo(id, List.of(), List.of("fist", "wave")))
        .hasMessageContaining("no gesture 'wave'");
    assertThat(backend.samples).hasSize(8);

    calibrations.redo(id, List.of(), List.of("fist"));

    assertThat(record()).containsExactly("rest", "fist", "rest", "fist");
    assertThat(backend.samples)
        .doesNotContainKeys(id + "-2", id + "-6")
        .containsKeys(id + "-4", id + "-8");
  }

  @Test
  void aPlanThatTheReleaseStoredIsOneOfHeldGestures() {
    Plan released =
        plan(
            "{'gestures': ['fist'], 'repetitions': 3, 'holdSeconds': 3, 'restSeconds': 2,"
                + " 'trimSeconds': 0.6, 'redoPoor': false, 'from': null}");

    assertThat(released.mode()).isEqualTo(Mode.GESTURES);
    assertThat(released.activitySeconds()).isZero();
  }
}
