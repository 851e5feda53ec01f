package io.myostream.training.calibration;

import io.myostream.schemas.Calibration;
import io.myostream.schemas.CalibrationCue;
import io.myostream.schemas.CalibrationStep;
import io.myostream.schemas.Micros;
import io.myostream.schemas.Refusal;
import io.myostream.training.calibration.Backend.LabelCheck;
import io.myostream.training.calibration.CalibrationStatus.Quality;
import io.myostream.training.calibration.CalibrationStatus.Repetition;
import io.myostream.training.calibration.CalibrationStatus.State;
import io.myostream.training.calibration.CalibrationStatus.Training;
import io.myostream.training.job.JobRequest;
import io.myostream.training.registry.Warning;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.ws.rs.NotFoundException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Takes calibrations from their first prompt to a deployed model.
 *
 * <p>Nothing happens between requests, so a calibration whose client has gone labels no more
 * samples and deploys nothing. Each request reads the record, changes it and stores it, on any
 * replica. That is safe for one client that waits for each answer; of two at once, the later write
 * wins.
 *
 * <p>A request may break off at any point and be sent again. A label is written before the record
 * that names it, under an id that follows from its step, so the second attempt replaces the first.
 */
@Singleton
final class Calibrations {
  /** Where poor repetitions are redone, a gesture that is poor this often ends the recording. */
  private static final int MAX_ATTEMPTS = 3;

  private final CalibrationStore store;
  private final Cues cues;
  private final Backend backend;
  private final LongSupplier clockMicros;

  @Inject
  Calibrations(CalibrationStore store, Cues cues, Backend backend) {
    this(store, cues, backend, Micros::now);
  }

  Calibrations(CalibrationStore store, Cues cues, Backend backend, LongSupplier clockMicros) {
    this.store = store;
    this.cues = cues;
    this.backend = backend;
    this.clockMicros = clockMicros;
  }

  /** One request's own copy of a calibration, with its subject's labels as they were read. */
  private record Draft(
      Calibration stored, Plan plan, Steps steps, Map<String, LabelCheck> labels) {}

  CalibrationStatus start(String subject, String deviceId, Plan plan) {
    Calibration calibration = store.draft(subject, deviceId, plan, clockMicros.getAsLong());
    Steps steps = new Steps(calibration, plan);
    Collections.nCopies(plan.repetitions(), plan.gestures())
        .forEach(round -> round.forEach(steps::queue));
    store.add(calibration);
    return status(new Draft(calibration, plan, steps, Map.of()));
  }

  CalibrationStatus get(String id) {
    return status(read(id));
  }

  /**
   * Labels the prompt that has been shown, and hands out the next. A prompt that was handed out but
   * is not reported as shown is handed out again, and its samples so far go unlabelled.
   */
  CalibrationStatus next(String id, @Nullable Integer shown, @Nullable Double waitedSeconds) {
    long reportedMicros = clockMicros.getAsLong();
    Draft draft = read(id);
    Calibration calibration = draft.stored();
    CalibrationCue cue = calibration.getCue();
    if (cue != null && shown != null && shown == cue.getStepNumber()) {
      label(draft, cue, reportedMicros, waitedSeconds);
    }
    calibration.setCue(null);
    try {
      if (draft.plan().redoPoor()) {
        redoPoor(draft);
      }
      Optional<CalibrationStep> next = draft.steps().next();
      if (next.isPresent()) {
        calibration.setCue(
            cues.cue(calibration.getDeviceId(), next.get(), clockMicros.getAsLong()));
      } else if (shown == null && status(draft).state() == State.CHECKING) {
        // The samples that a label waits for will not come from a device that has stopped.
        cues.requireLive(calibration.getDeviceId(), clockMicros.getAsLong());
      }
    } finally {
      // What has been recorded is kept, even if the recording cannot go on.
      save(draft);
    }
    return status(draft);
  }

  private void label(
      Draft draft, CalibrationCue cue, long reportedMicros, @Nullable Double waitedSeconds) {
    Calibration calibration = draft.stored();
    CalibrationStep step = draft.steps().next().orElseThrow();
    String labelId = calibration.getCalibrationId() + "-" + step.getNumber();
    backend.label(
        labelId,
        calibration.getSubject(),
        step.getGesture(),
        Cues.samples(
            calibration.getDeviceId(),
            cue,
            step.getSeconds(),
            draft.plan().trimSeconds(),
            reportedMicros,
            waitedSeconds));
    step.setLabelId(labelId);
    draft.labels().put(labelId, new LabelCheck(true, ""));
  }

  private void redoPoor(Draft draft) {
    Steps steps = draft.steps();
    for (CalibrationStep poor : withdrawPoor(draft)) {
      String gesture = poor.getGesture();
      if (!steps.needsAnother(gesture)) {
        continue;
      }
      if (steps.timesPoor(gesture) >= MAX_ATTEMPTS) {
        steps.dropRemaining();
        throw refusal(
            gesture
                + " was poor "
                + steps.timesPoor(gesture)
                + " times ("
                + poor.getProblem()
                + "); check the armband, or leave that gesture out");
      }
      steps.queue(gesture);
    }
  }

  /**
   * Takes poor repetitions out of the archive, where a later training would learn from them.
   * Returns those that were still there.
   */
  private List<CalibrationStep> withdrawPoor(Draft draft) {
    List<CalibrationStep> poor = newlyPoor(draft);
    for (CalibrationStep step : poor) {
      backend.withdraw(step.getLabelId());
      step.setProblem(Steps.judge(step, draft.labels()).problem());
    }
    return poor;
  }

  private static List<CalibrationStep> newlyPoor(Draft draft) {
    return draft
        .steps()
        .recorded()
        .filter(
            step ->
                step.getProblem().isEmpty()
                    && Steps.judge(step, draft.labels()).quality() == Quality.POOR)
        .toList();
  }

  /**
   * Queues prompts in place of some repetitions or, with none named, for the gestures that lack
   * some.
   */
  CalibrationStatus redo(String id, List<Integer> numbers) {
    Draft draft = read(id);
    CalibrationStatus now = status(draft);
    if (now.state() == State.TRAINING) {
      throw refusal("the calibration is being trained; wait for that, or stop it");
    }
    Steps steps = draft.steps();
    List<CalibrationStep> replaced =
        numbers.stream()
            .distinct()
            .map(
                number ->
                    steps
                        .recorded()
                        .filter(step -> step.getNumber() == number)
                        .findFirst()
                        .orElseThrow(
                            () ->
                                new NotFoundException(
                                    "the calibration has no repetition " + number)))
            .toList();
    List<String> gestures =
        numbers.isEmpty()
            ? now.lacking()
            : replaced.stream().map(CalibrationStep::getGesture).toList();
    if (gestures.isEmpty()) {
      return now;
    }
    gestures.forEach(steps::queue);
    for (CalibrationStep step : replaced) {
      backend.withdraw(step.getLabelId());
      steps.remove(step);
    }
    draft.stored().setJobId("");
    draft.stored().setDeployed(false);
    return status(save(draft));
  }

  /** Drops the prompts to come and cancels the training. The good repetitions stay. */
  CalibrationStatus stop(String id) {
    Draft draft = read(id);
    if (status(draft).state() == State.TRAINING) {
      backend.cancel(draft.stored().getJobId());
    }
    draft.steps().dropRemaining();
    withdrawPoor(draft);
    return status(save(draft));
  }

  /** Queues a job on the good repetitions, unless one is running on them. */
  CalibrationStatus train(String id) {
    Draft draft = read(id);
    CalibrationStatus now = status(draft);
    if (now.state() == State.TRAINING) {
      return now;
    }
    if (now.state() == State.RECORDING || now.state() == State.CHECKING) {
      throw refusal("the calibration's repetitions are still being recorded or checked");
    }
    if (!now.lacking().isEmpty()) {
      throw refusal(
          "there are too few good repetitions of "
              + String.join(", ", now.lacking())
              + "; record more");
    }
    withdrawPoor(draft);
    List<String> good =
        now.repetitions().stream()
            .filter(one -> one.quality() == Quality.GOOD)
            .map(Repetition::labelId)
            .toList();
    Plan plan = draft.plan();
    draft
        .stored()
        .setJobId(
            backend.submit(
                new JobRequest(
                    now.subject(),
                    plan.jobOptions(),
                    null,
                    List.of(),
                    good,
                    plan.from(),
                    List.of())));
    draft.stored().setDeployed(false);
    return status(save(draft));
  }

  /** Deploys the model unless it is unusable. The reply has the warnings that held just before. */
  CalibrationStatus deploy(String id) {
    Draft draft = read(id);
    CalibrationStatus before = status(draft);
    Training training = before.training();
    Verdict verdict = before.verdict();
    if (training == null || verdict == null) {
      throw refusal("the calibration has no model yet; train it first");
    }
    if (!verdict.deployable()) {
      throw new Refusal(
          Refusal.Reason.UNUSABLE_MODEL,
          training.modelId() + " was not deployed: " + verdict.message());
    }
    backend.deploy(draft.stored().getDeviceId(), training.modelId());
    draft.stored().setDeployed(true);
    return status(save(draft)).withWarnings(before.warnings());
  }

  private Draft read(String id) {
    Calibration calibration = store.read(id);
    Plan plan = store.planOf(calibration);
    return new Draft(
        calibration,
        plan,
        new Steps(calibration, plan),
        new HashMap<>(backend.labelsOf(calibration.getSubject())));
  }

  private Draft save(Draft draft) {
    store.update(draft.stored(), clockMicros.getAsLong());
    return draft;
  }

  private CalibrationStatus status(Draft draft) {
    Calibration calibration = draft.stored();
    List<Repetition> repetitions = draft.steps().repetitions(draft.labels());
    Training training =
        calibration.getJobId().isEmpty() ? null : backend.training(calibration.getJobId());
    Verdict verdict = null;
    List<Warning> warnings = new ArrayList<>();
    if (training != null && !training.modelId().isEmpty()) {
      verdict = Verdict.of(training.scores());
      if (verdict.grade() == Verdict.Grade.WEAK) {
        warnings.add(new Warning("weak-gesture", verdict.message()));
      }
      warnings.addAll(backend.warnings(calibration.getDeviceId(), training.modelId()));
    }
    return new CalibrationStatus(
        calibration.getCalibrationId(),
        calibration.getSubject(),
        calibration.getDeviceId(),
        draft.plan(),
        state(draft, repetitions, training),
        draft.steps().prompt().orElse(null),
        repetitions,
        draft.steps().lacking(repetitions),
        training,
        verdict,
        warnings,
        Micros.text(calibration.getCreatedAtMicros()));
  }

  private static State state(
      Draft draft, List<Repetition> repetitions, @Nullable Training training) {
    if (draft.steps().next().isPresent()) {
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
    return draft.stored().getDeployed() ? State.DEPLOYED : State.TRAINED;
  }

  private static Refusal refusal(String detail) {
    return new Refusal(Refusal.Reason.BAD_FIELD, detail);
  }
}
