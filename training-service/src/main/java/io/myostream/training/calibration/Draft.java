package io.myostream.training.calibration;

import io.myostream.schemas.Calibration;
import io.myostream.schemas.CalibrationStep;
import io.myostream.schemas.Micros;
import io.myostream.training.calibration.Backend.LabelCheck;
import io.myostream.training.calibration.CalibrationStatus.Quality;
import io.myostream.training.calibration.CalibrationStatus.Repetition;
import io.myostream.training.calibration.CalibrationStatus.State;
import io.myostream.training.calibration.CalibrationStatus.Training;
import io.myostream.training.registry.Warning;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One request's own copy of a calibration, with its subject's labels as they were read. */
record Draft(Calibration stored, Plan plan, Steps steps, Map<String, LabelCheck> labels) {
  Draft(Calibration stored, Plan plan, Map<String, LabelCheck> labels) {
    this(stored, plan, new Steps(stored, plan), labels);
  }

  /** Whether a calibration is still under way. */
  static boolean isOpen(Calibration calibration) {
    return !calibration.getClosed() && !calibration.getDeployed();
  }

  /** The repetitions that are poor, but still in the archive. */
  List<CalibrationStep> newlyPoor() {
    return steps
        .recorded()
        .filter(
            step ->
                step.getProblem().isEmpty() && Steps.judge(step, labels).quality() == Quality.POOR)
        .toList();
  }

  /**
   * Forgets the model, which no longer fits what has been recorded, and takes the work up again.
   */
  void outdate() {
    stored.setJobId("");
    stored.setDeployed(false);
    stored.setClosed(false);
  }

  CalibrationStatus status(Backend backend) {
    List<Repetition> repetitions = steps.repetitions(labels);
    Training training = stored.getJobId().isEmpty() ? null : backend.training(stored.getJobId());
    Verdict verdict = null;
    List<Warning> warnings = new ArrayList<>();
    if (training != null && !training.modelId().isEmpty()) {
      verdict = Verdict.of(plan.mode().task, training);
      if (verdict.grade() == Verdict.Grade.WEAK) {
        warnings.add(new Warning("weak-gesture", verdict.message()));
      }
      warnings.addAll(backend.warnings(stored.getDeviceId(), training.modelId(), plan.settings()));
    }
    State state = state(repetitions, training);
    List<String> lacking = steps.lacking(repetitions);
    Patterns patterns = new Patterns(repetitions, labels);
    return new CalibrationStatus(
        stored.getCalibrationId(),
        stored.getSubject(),
        stored.getDeviceId(),
        plan,
        state,
        steps.prompt().orElse(null),
        repetitions,
        lacking,
        training,
        verdict,
        warnings,
        Micros.text(stored.getCreatedAtMicros()),
        isOpen(stored),
        steps.secondsLeft(),
        patterns.means(),
        new Coaching(plan, repetitions, patterns).tips(lacking, training));
  }

  private State state(List<Repetition> repetitions, @Nullable Training training) {
    if (steps.next().isPresent()) {
      return State.RECORDING;
    }
    if (repetitions.stream().anyMatch(one -> one.quality() == Quality.CHECKING)) {
      return State.CHECKING;
    }
    if (training != null && training.running()) {
      return State.TRAINING;
    }
    if (training == null || training.modelId().isEmpty()) {
      return State.RECORDED;
    }
    return stored.getDeployed() ? State.DEPLOYED : State.TRAINED;
  }
}
