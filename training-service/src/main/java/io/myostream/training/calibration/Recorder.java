package io.myostream.training.calibration;

import io.myostream.schemas.Calibration;
import io.myostream.schemas.CalibrationCue;
import io.myostream.schemas.CalibrationStep;
import io.myostream.schemas.Refusal;
import io.myostream.training.calibration.Backend.LabelCheck;
import io.myostream.training.calibration.CalibrationStatus.Repetition;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Labels the prompts that have been shown, and deals with poor repetitions. The caller stores the
 * draft.
 */
final class Recorder {
  /** Where poor repetitions are redone, a gesture that is poor this often ends the recording. */
  private static final int MAX_ATTEMPTS = 3;

  private final Backend backend;

  Recorder(Backend backend) {
    this.backend = backend;
  }

  void label(Draft draft, CalibrationCue cue, long reportedMicros, @Nullable Double waitedSeconds) {
    Calibration calibration = draft.stored();
    CalibrationStep step = draft.steps().next().orElseThrow();
    if (step.getGesture().equals(Steps.POSITION)) {
      draft.steps().remove(step);
      return;
    }
    String labelId = calibration.getCalibrationId() + "-" + step.getNumber();
    backend.label(
        labelId,
        calibration.getSubject(),
        draft.plan().meaning(step.getGesture()).text(),
        Cues.samples(
            calibration.getDeviceId(),
            cue,
            step.getSeconds(),
            draft.plan().trimSeconds(),
            reportedMicros,
            waitedSeconds));
    step.setLabelId(labelId);
    draft.labels().put(labelId, LabelCheck.PENDING);
  }

  void redoPoor(Draft draft) {
    Steps steps = draft.steps();
    for (CalibrationStep poor : withdrawPoor(draft)) {
      String gesture = poor.getGesture();
      if (!steps.needsAnother(gesture)) {
        continue;
      }
      if (steps.timesPoor(gesture) >= MAX_ATTEMPTS) {
        steps.dropRemaining();
        throw new Refusal(
            Refusal.Reason.BAD_FIELD,
            gesture
                + " was poor "
                + steps.timesPoor(gesture)
                + " times ("
                + poor.getProblem()
                + "); check the armband, or leave that gesture out");
      }
      steps.queue(gesture, poor.getPosition());
    }
  }

  /**
   * Takes poor repetitions out of the archive, where a later training would learn from them.
   * Returns those that were still there.
   */
  List<CalibrationStep> withdrawPoor(Draft draft) {
    List<CalibrationStep> poor = draft.newlyPoor();
    for (CalibrationStep step : poor) {
      backend.withdraw(step.getLabelId());
      Repetition judged = Steps.judge(step, draft.labels());
      step.setProblem(judged.problem());
      step.setCode(judged.code());
    }
    return poor;
  }
}
