package io.myostream.training.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.myostream.schemas.Calibration;
import io.myostream.schemas.Codec;
import io.myostream.schemas.Refusal;
import io.myostream.training.calibration.Backend.LabelCheck;
import io.myostream.training.calibration.Backend.Samples;
import io.myostream.training.calibration.CalibrationStatus.Quality;
import io.myostream.training.calibration.CalibrationStatus.State;
import io.myostream.training.registry.Warning;
import jakarta.ws.rs.NotFoundException;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CalibrationsTest extends CalibrationFixture {
  private void train() {
    start(false);
    record();
    calibrations.train(id);
  }

  @Test
  void eachMovementFollowsARestAndTrainingTakesJustTheseLabels() {
    start(false);

    assertThat(record())
        .containsExactly("rest", "fist", "rest", "point", "rest", "fist", "rest", "point");
    assertThat(backend.samples.values())
        .startsWith(
            new Samples("arm", "s", 10_600, 12_000), new Samples("arm", "s", 12_600, 15_000));
    assertThat(calibrations.train(id).state()).isEqualTo(State.TRAINING);
    calibrations.train(id);
    assertThat(backend.jobs).hasSize(1);
    assertThat(backend.jobs.get(0).labelIds()).containsExactlyElementsOf(backend.samples.keySet());
    assertThat(backend.jobs.get(0).deployTo()).isEmpty();
    Calibration stored = table.get(id).orElseThrow();
    assertThat(Codec.CALIBRATION.decode(Codec.CALIBRATION.encode(stored))).isEqualTo(stored);
  }

  @ParameterizedTest
  @CsvSource({"200, 0.3, 200", "3000, 3.1, 3000", "3000, 0.1, 100", "3000, , 500", "0, -1, 0"})
  void aLabelMovesWithAPromptThatCameLate(long lateMs, Double waitedSeconds, long shift) {
    start(false);
    calibrations.next(id, null, null);
    pass(2000 + lateMs);

    calibrations.next(id, 1, waitedSeconds);

    assertThat(backend.samples.values())
        .containsExactly(new Samples("arm", "s", 10_600 + shift, 12_000 + shift));
  }

  @Test
  void aPromptThatWasNotShownForItsTimeLabelsNothing() {
    start(false);
    calibrations.next(id, null, null);
    pass(500);

    assertThatThrownBy(() -> calibrations.next(id, 1, 0.0))
        .hasMessageContaining("must be shown for 2.0 s");
    assertThat(calibrations.next(id, null, null).prompt().number()).isOne();
    assertThat(backend.samples).isEmpty();
  }

  @Test
  void aReportThatIsSentTwiceLabelsOnce() {
    start(false);
    calibrations.next(id, null, null);
    pass(2000);
    calibrations.next(id, 1, 0.0);
    pass(5000);

    assertThat(calibrations.next(id, 1, 0.0).prompt().gesture()).isEqualTo("fist");
    assertThat(backend.samples).hasSize(1);
  }

  @Test
  void aDeviceThatStopsKeepsWhatWasRecorded() {
    start(false);
    calibrations.next(id, null, null);
    nowMs += 2200;

    assertThatThrownBy(() -> calibrations.next(id, 1, 0.0))
        .hasMessageContaining("has stopped sending");
    assertThat(calibrations.get(id).repetitions()).hasSize(1);
  }

  @Test
  void aPoorRepetitionIsWithdrawnAndAskedForAgain() {
    AtomicInteger fists = new AtomicInteger();
    backend.checkOfGesture =
        gesture ->
            gesture.equals("fist") && fists.getAndIncrement() == 0
                ? LabelCheck.poor("unsteady", "not held")
                : FakeBackend.GOOD;
    start(true);

    assertThat(record())
        .filteredOn(gesture -> !gesture.equals("rest"))
        .containsExactly("fist", "point", "fist", "point", "fist");
    assertThat(backend.samples).doesNotContainKey(id + "-2");
    assertThat(calibrations.get(id).repetitions().get(1).problem()).isEqualTo("not held");
    assertThat(calibrations.get(id).lacking()).isEmpty();
  }

  @Test
  void aGestureThatIsPoorThreeTimesEndsTheRecording() {
    backend.checkOfGesture =
        gesture ->
            gesture.equals("fist") ? LabelCheck.poor("unsteady", "not held") : FakeBackend.GOOD;
    start(true);

    assertThatThrownBy(this::record).hasMessageContaining("fist was poor 3 times (not held)");
    assertThatThrownBy(() -> calibrations.train(id))
        .hasMessageContaining("too few good repetitions of fist");
  }

  @Test
  void nothingIsTrainedWhileLabelsAreBeingChecked() {
    backend.checkOfGesture = gesture -> LabelCheck.PENDING;
    start(false);
    record();

    assertThat(calibrations.get(id).repetitions())
        .allMatch(one -> one.quality() == Quality.CHECKING);
    assertThatThrownBy(() -> calibrations.train(id))
        .hasMessageContaining("still being recorded or checked");
  }

  @Test
  void aRedoReplacesItsRepetitionAndOutdatesTheModel() {
    train();
    backend.finishWith(new int[] {9, 0, 0}, new int[] {0, 9, 0}, new int[] {0, 0, 9});

    calibrations.redo(id, List.of(2), List.of());

    assertThat(record()).containsExactly("rest", "fist");
    assertThat(backend.samples).doesNotContainKey(id + "-2");
    assertThatThrownBy(() -> calibrations.deploy(id)).hasMessageContaining("no model yet");
  }

  @Test
  void onlyARequestDeploysAndItsReplyHasTheWarningsFromBefore() {
    backend.deployed.put("arm", "someone-elses");
    train();
    backend.finishWith(new int[] {90, 0, 0}, new int[] {0, 4, 5}, new int[] {0, 0, 9});

    assertThat(calibrations.get(id).state()).isEqualTo(State.TRAINED);
    assertThat(backend.deployed).containsEntry("arm", "someone-elses");
    CalibrationStatus status = calibrations.deploy(id);

    assertThat(status.state()).isEqualTo(State.DEPLOYED);
    assertThat(status.warnings())
        .map(Warning::code)
        .containsExactly("weak-gesture", "other-wearer");
    assertThat(backend.deployed).containsEntry("arm", "m1");
  }

  @Test
  void anUnusableModelIsRefusedForEveryClient() {
    train();
    backend.finishWith(new int[] {9, 0, 0}, new int[] {0, 4, 5}, new int[] {0, 5, 4});

    assertThatThrownBy(() -> calibrations.deploy(id))
        .isInstanceOf(Refusal.class)
        .hasMessageStartingWith("m1 was not deployed");
    assertThat(backend.deployed).isEmpty();
  }

  @Test
  void stoppingCancelsTheTrainingAndKeepsTheRepetitions() {
    train();

    assertThat(calibrations.stop(id).state()).isEqualTo(State.RECORDED);
    assertThat(backend.training.message()).isEqualTo("cancelled");
    assertThat(backend.samples).hasSize(8);
  }

  @Test
  void anErasedCalibrationLabelsNothingMore() {
    start(false);
    calibrations.next(id, null, null);
    table.put(id, null);
    pass(2000);

    assertThatThrownBy(() -> calibrations.next(id, 1, 0.0)).isInstanceOf(NotFoundException.class);
    assertThat(backend.samples).isEmpty();
  }

  @Test
  void onlyTheLatestAreKept() {
    start(false);
    Calibration first = table.get(id).orElseThrow();
    for (int i = 1; i < CalibrationStore.MAX_KEPT; i++) {
      table.put(
          "c" + i,
          Calibration.newBuilder(first)
              .setCalibrationId("c" + i)
              .setUpdatedAtMicros(1000 * nowMs + i)
              .build());
    }

    start(false);

    assertThat(table.view())
        .hasSize(CalibrationStore.MAX_KEPT)
        .containsKeys(id, "c1")
        .doesNotContainKey(first.getCalibrationId());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'gestures': ['rest']}",
        "{'repetitions': 0}",
        "{'repetitions': 100000}",
        "{'holdSeconds': 0.5}",
        "{'gestures': [null]}",
        "{'gestures': ['(background)']}",
        "{'mode': 'dance'}",
        "{'wake': 'snap'}",
        "{'mode': 'brief', 'wake': 'wave'}",
        "{'mode': 'brief', 'options': {'model': 'lda'}}",
        "{'options': {'model': 'ridge'}}",
        "{'mode': 'tracking', 'axes': []}",
        "{'mode': 'tracking', 'axes': ['a,b']}",
        "{'mode': 'tracking', 'activitySeconds': 60}",
        "{'mode': 'tracking', 'holdSeconds': 2}",
        "{'activitySeconds': -1}",
        "{'pairs': ['close-hand+wave']}",
        "{'axes': ['wrist']}"
      })
  void aPlanThatCannotWorkIsRefused(String plan) {
    assertThatThrownBy(() -> JSON.readValue(plan.replace('\'', '"'), Plan.class))
        .hasRootCauseInstanceOf(Refusal.class);
  }

  @Test
  void aSingleRepetitionIsTrainedWithNoTest() throws IOException {
    assertThat(JSON.readValue("{\"repetitions\": 1}", Plan.class).jobOptions().split())
        .isEqualTo("none");
  }
}
