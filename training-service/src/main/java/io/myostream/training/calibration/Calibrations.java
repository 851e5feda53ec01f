package io.myostream.training.calibration;

import io.myostream.classifier.Decision;
import io.myostream.recordings.Span;
import io.myostream.schemas.Calibration;
import io.myostream.schemas.CalibrationCue;
import io.myostream.schemas.CalibrationStep;
import io.myostream.schemas.Micros;
import io.myostream.schemas.Refusal;
import io.myostream.training.calibration.CalibrationStatus.Quality;
import io.myostream.training.calibration.CalibrationStatus.Repetition;
import io.myostream.training.calibration.CalibrationStatus.State;
import io.myostream.training.calibration.CalibrationStatus.Training;
import io.myostream.training.job.JobRequest;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.ws.rs.NotFoundException;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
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
 *
 * <p>The device is paused before any prompt is handed out. That pause ends by itself, so a client
 * that has gone leaves the device resting while its wearer may still follow the last prompt, and
 * then free.
 */
@Singleton
final class Calibrations {

  /** How long the pause outlasts the latest request and its prompt. */
  static final Duration PAUSE = Duration.ofSeconds(60);

  /** After a stop, the wearer may still be holding a gesture. */
  private static final Duration TIME_TO_RELAX = Duration.ofSeconds(2);

  private final CalibrationStore store;
  private final Cues cues;
  private final Backend backend;
  private final Recorder recorder;
  private final LongSupplier clockMicros;

  @Inject
  Calibrations(CalibrationStore store, Cues cues, Backend backend) {
    this(store, cues, backend, Micros::now);
  }

  Calibrations(CalibrationStore store, Cues cues, Backend backend, LongSupplier clockMicros) {
    this.store = store;
    this.cues = cues;
    this.backend = backend;
    recorder = new Recorder(backend);
    this.clockMicros = clockMicros;
  }

  CalibrationStatus start(String subject, String deviceId, Plan asked) {
    Plan plan = asked.mode() == Mode.REFRESH ? refreshing(deviceId, asked) : asked;
    backend.requirePossible(subject, plan);
    Draft draft =
        new Draft(store.draft(subject, deviceId, plan, clockMicros.getAsLong()), plan, Map.of());
    draft
        .steps()
        .queueRounds(Stream.concat(plan.gestures().stream(), Stream.of(Span.BACKGROUND)).toList());
    hold(draft.stored(), PAUSE);
    for (Calibration earlier : store.closeAllOf(deviceId)) {
      hold(earlier, Duration.ZERO);
    }
    store.add(draft.stored());
    return status(draft);
  }

  private Plan refreshing(String deviceId, Plan asked) {
    Backend.Serving present =
        backend
            .serving(deviceId)
            .orElseThrow(
                () ->
                    refusal(
                        "the device '"
                            + deviceId
                            + "' has no model to refresh; calibrate in full"));
    return asked.with(present.gestures(), present.modelId());
  }

  private void hold(Calibration calibration, Duration time) {
    backend.hold(calibration.getDeviceId(), "calibration " + calibration.getCalibrationId(), time);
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
    Calibration before = Calibration.newBuilder(calibration).build();
    CalibrationCue cue = calibration.getCue();
    if (cue != null && shown != null && shown == cue.getStepNumber()) {
      recorder.label(draft, cue, reportedMicros, waitedSeconds);
    }
    calibration.setCue(null);
    try {
      if (draft.plan().redoPoor()) {
        recorder.redoPoor(draft);
      }
      Optional<CalibrationStep> next = draft.steps().next();
      if (next.isPresent() || Draft.isOpen(calibration)) {
        hold(
            calibration,
            PAUSE.plusSeconds(next.map(step -> (long) Math.ceil(step.getSeconds())).orElse(0L)));
      }
      if (next.isPresent()) {
        calibration.setCue(
            cues.cue(calibration.getDeviceId(), next.get(), clockMicros.getAsLong()));
      } else if (shown == null && status(draft).state() == State.CHECKING) {
        // The samples that a label waits for will not come from a device that has stopped.
        cues.requireLive(calibration.getDeviceId(), clockMicros.getAsLong());
      }
    } finally {
      // What has been recorded is kept, even if the recording cannot go on.
      if (!calibration.equals(before)) {
        save(draft);
      }
    }
    return status(draft);
  }

  /**
   * Queues prompts in place of some repetitions, and of all those of some gestures. With none
   * named, it queues the gestures that lack some.
   */
  CalibrationStatus redo(String id, List<Integer> numbers, List<String> gestures) {
    Draft draft = read(id);
    CalibrationStatus now = requireIdle(draft);
    Steps steps = draft.steps();
    Set<CalibrationStep> replaced = new LinkedHashSet<>();
    for (String gesture : gestures) {
      boolean activity = gesture.equals(Span.BACKGROUND) && draft.plan().activitySeconds() > 0;
      if (!activity && !gesture.equals(Decision.REST)) {
        requirePlanned(draft.plan(), gesture);
      }
      // The rests to come announce the movements to come.
      steps.of(gesture).stream()
          .filter(step -> !gesture.equals(Decision.REST) || !step.getLabelId().isEmpty())
          .forEach(replaced::add);
    }
    for (int number : numbers) {
      CalibrationStep step =
          steps
              .recorded()
              .filter(one -> one.getNumber() == number)
              .findFirst()
              .orElseThrow(
                  () -> new NotFoundException("the calibration has no repetition " + number));
      if (replaced.add(step)) {
        steps.queue(step.getGesture(), step.getPosition());
      }
    }
    steps.queueRounds(gestures.stream().distinct().toList());
    if (numbers.isEmpty() && gestures.isEmpty()) {
      if (now.lacking().isEmpty()) {
        return now;
      }
      now.lacking().forEach(gesture -> steps.queue(gesture, steps.neediestPosition(gesture)));
    }
    return status(saveWithout(draft, replaced));
  }

  /** Takes a gesture out of the plan, and trains again if nothing else is still to be recorded. */
  CalibrationStatus drop(String id, String gesture) {
    Draft draft = read(id);
    requireIdle(draft);
    Plan plan = draft.plan();
    if (plan.mode() == Mode.REFRESH || plan.mode() == Mode.TRACKING) {
      throw refusal("only a full calibration of gestures can drop one; start another without it");
    }
    requirePlanned(plan, gesture);
    if (gesture.equals(plan.wake())) {
      throw refusal(
          gesture + " is the wake gesture; record it again, or start another calibration");
    }
    Plan fewer =
        plan.with(
            plan.gestures().stream().filter(name -> !name.equals(gesture)).toList(), plan.from());
    store.setPlan(draft.stored(), fewer);
    Draft changed = new Draft(draft.stored(), fewer, draft.labels());
    CalibrationStatus now = status(saveWithout(changed, changed.steps().of(gesture)));
    return now.state() == State.RECORDED && now.lacking().isEmpty() ? train(id) : now;
  }

  private CalibrationStatus requireIdle(Draft draft) {
    CalibrationStatus now = status(draft);
    if (now.state() == State.TRAINING) {
      throw refusal("the calibration is being trained; wait for that, or stop it");
    }
    return now;
  }

  private static void requirePlanned(Plan plan, String gesture) {
    if (!plan.gestures().contains(gesture)) {
      throw refusal(
          "the calibration has no gesture '"
              + gesture
              + "'; it has "
              + String.join(", ", plan.gestures()));
    }
  }

  /** Stores a calibration without some steps, whose samples leave the archive. */
  private Draft saveWithout(Draft draft, Collection<CalibrationStep> steps) {
    for (CalibrationStep step : steps) {
      if (!step.getLabelId().isEmpty()) {
        backend.withdraw(step.getLabelId());
      }
      draft.steps().remove(step);
    }
    draft.outdate();
    hold(draft.stored(), PAUSE);
    return save(draft);
  }

  /** Drops the prompts to come and cancels the training. The good repetitions stay. */
  CalibrationStatus stop(String id) {
    Draft draft = read(id);
    if (status(draft).state() == State.TRAINING) {
      backend.cancel(draft.stored().getJobId());
    }
    if (Draft.isOpen(draft.stored()) || draft.steps().next().isPresent()) {
      hold(draft.stored(), TIME_TO_RELAX);
    }
    draft.steps().dropRemaining();
    draft.stored().setClosed(true);
    recorder.withdrawPoor(draft);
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
    recorder.withdrawPoor(draft);
    List<String> good =
        now.repetitions().stream()
            .filter(one -> one.quality() == Quality.GOOD)
            .map(Repetition::labelId)
            .toList();
    Plan plan = draft.plan();
    boolean refresh = plan.mode() == Mode.REFRESH;
    String jobId =
        backend.submit(
            new JobRequest(
                now.subject(),
                plan.jobOptions(),
                null,
                List.of(),
                good,
                refresh ? null : plan.from(),
                List.of(),
                plan.background(),
                refresh ? plan.from() : null));
    draft.outdate();
    draft.stored().setJobId(jobId);
    hold(draft.stored(), PAUSE);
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
    backend.deploy(
        before.deviceId(), before.subject(), training.modelId(), draft.plan().settings());
    draft.stored().setDeployed(true);
    save(draft);
    hold(draft.stored(), Duration.ZERO);
    return status(draft).withWarnings(before.warnings());
  }

  private Draft read(String id) {
    Calibration calibration = store.read(id);
    return new Draft(
        calibration,
        store.planOf(calibration),
        new HashMap<>(backend.labelsOf(calibration.getSubject())));
  }

  private Draft save(Draft draft) {
    store.update(draft.stored(), clockMicros.getAsLong());
    return draft;
  }

  private CalibrationStatus status(Draft draft) {
    return draft.status(backend);
  }

  private static Refusal refusal(String detail) {
    return new Refusal(Refusal.Reason.BAD_FIELD, detail);
  }
}
