package io.myostream.training.calibration;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class PausingTest extends CalibrationFixture {
  private Duration hold() {
    return backend.holds.get("calibration " + id);
  }

  @Test
  void thePauseOutlastsEachPromptButAlwaysEndsByItself() {
    start("{'holdSeconds': 300}");
    assertThat(hold()).isEqualTo(Duration.ofSeconds(60));
    calibrations.next(id, null, null);
    pass(2000);

    calibrations.next(id, 1, 0.0);

    assertThat(hold()).isEqualTo(Duration.ofSeconds(360));
  }

  @Test
  void aDeploymentEndsThePauseAndALateRequestDoesNotBringItBack() {
    start(false);
    record();
    calibrations.train(id);
    backend.finishWith(new int[] {9, 0, 0}, new int[] {0, 9, 0}, new int[] {0, 0, 9});
    assertThat(hold()).isNotNull();

    calibrations.deploy(id);
    calibrations.next(id, null, null);
    calibrations.stop(id);

    assertThat(backend.holds).isEmpty();
    assertThat(calibrations.get(id).open()).isFalse();
  }

  @Test
  void aStopLeavesTheWearerAMomentToRelaxAndRecordingAgainPausesAgain() {
    start(false);
    calibrations.stop(id);
    calibrations.next(id, null, null);
    assertThat(hold()).isEqualTo(Duration.ofSeconds(2));

    assertThat(calibrations.redo(id, List.of(), List.of()).open()).isTrue();
    assertThat(hold()).isEqualTo(Duration.ofSeconds(60));
  }

  @Test
  void aDeviceHasOneOpenCalibrationAndAnEarlierOneCannotEndItsPause() {
    start(false);
    String earlier = id;
    start(false);
    assertThat(backend.holds).containsOnlyKeys("calibration " + id);

    calibrations.stop(earlier);

    assertThat(
            new CalibrationsResource(calibrations, new CalibrationStore(table, JSON))
                .list(null, "arm", true))
        .map(CalibrationsResource.Listed::id)
        .containsExactly(id);
    assertThat(hold()).isEqualTo(Duration.ofSeconds(60));
  }

  @Test
  void afterARestartTheReportOfAnHourAgoStillLabelsItsOwnSamples() {
    start(false);
    calibrations.next(id, null, null);
    pass(3_600_000);
    backend.holds.clear();
    Calibrations restarted =
        new Calibrations(
            new CalibrationStore(table, JSON), new Cues(devices), backend, () -> 1000 * nowMs);

    assertThat(restarted.next(id, 1, 0.0).prompt().gesture()).isEqualTo("fist");
    assertThat(backend.samples.values())
        .containsExactly(new Backend.Samples("arm", "s", 10_600, 12_000));
    assertThat(hold()).isNotNull();
  }
}
