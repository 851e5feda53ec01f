package io.myostream.training.calibration;

import io.myostream.classifier.Decision;
import io.myostream.schemas.Calibration;
import io.myostream.schemas.CalibrationStep;
import io.myostream.schemas.Refusal;
import io.myostream.training.calibration.Backend.LabelCheck;
import io.myostream.training.calibration.CalibrationStatus.Prompt;
import io.myostream.training.calibration.CalibrationStatus.Quality;
import io.myostream.training.calibration.CalibrationStatus.Repetition;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The order of a calibration's prompts, and what became of each. It changes the record that it is
 * given, and stores nothing.
 */
final class Steps {
  /** Keeps the record well within Kafka's usual limit. */
  private static final int MAX_STEPS = 3000;

  private static final LabelCheck WITHDRAWN = new LabelCheck(false, "its label has been withdrawn");

  private final Calibration calibration;
  private final Plan plan;
  private final List<CalibrationStep> steps;

  Steps(Calibration calibration, Plan plan) {
    this.calibration = calibration;
    this.plan = plan;
    steps = calibration.getSteps();
  }

  /**
   * Queues a gesture. A movement always comes after a rest, which announces it. Where poor
   * repetitions are redone, a rest also comes last, so that the last movement is judged meanwhile.
   */
  void queue(String gesture) {
    boolean endsInRest = toCome().reduce((a, b) -> b).filter(Steps::isRest).isPresent();
    if (Decision.isRest(gesture) || !endsInRest) {
      add(Decision.REST, plan.restSeconds());
    }
    if (!Decision.isRest(gesture)) {
      add(gesture, plan.holdSeconds());
      if (plan.redoPoor()) {
        add(Decision.REST, plan.restSeconds());
      }
    }
  }

  private void add(String gesture, double seconds) {
    if (steps.size() >= MAX_STEPS) {
      throw new Refusal(
          Refusal.Reason.OVER_LIMIT,
          "a calibration may have " + MAX_STEPS + " prompts; start another");
    }
    calibration.setLastStepNumber(calibration.getLastStepNumber() + 1);
    steps.add(new CalibrationStep(calibration.getLastStepNumber(), gesture, seconds, "", ""));
  }

  /** The first step that has not been recorded. */
  Optional<CalibrationStep> next() {
    return toCome().findFirst();
  }

  /** Drops the steps that have not been recorded. */
  void dropRemaining() {
    steps.removeIf(step -> step.getLabelId().isEmpty());
    calibration.setCue(null);
  }

  Stream<CalibrationStep> recorded() {
    return steps.stream().filter(step -> !step.getLabelId().isEmpty());
  }

  void remove(CalibrationStep step) {
    steps.remove(step);
  }

  /** The prompt that has been handed out, if any. */
  Optional<Prompt> prompt() {
    List<String> movements =
        toCome().skip(1).filter(step -> !isRest(step)).map(CalibrationStep::getGesture).toList();
    return next()
        .filter(step -> calibration.getCue() != null)
        .map(
            step ->
                new Prompt(
                    step.getNumber(),
                    step.getGesture(),
                    step.getSeconds(),
                    movements.isEmpty() ? null : movements.get(0),
                    movements.size()));
  }

  List<Repetition> repetitions(Map<String, LabelCheck> labels) {
    return recorded().map(step -> judge(step, labels)).toList();
  }

  static Repetition judge(CalibrationStep step, Map<String, LabelCheck> labels) {
    LabelCheck check =
        step.getProblem().isEmpty()
            ? labels.getOrDefault(step.getLabelId(), WITHDRAWN)
            : new LabelCheck(false, step.getProblem());
    Quality quality =
        check.pending()
            ? Quality.CHECKING
            : check.problem().isEmpty() ? Quality.GOOD : Quality.POOR;
    return new Repetition(
        step.getNumber(), step.getGesture(), step.getLabelId(), quality, check.problem());
  }

  /** The gestures, rest first, that have too few good repetitions to train on. */
  List<String> lacking(List<Repetition> repetitions) {
    return Stream.concat(Stream.of(Decision.REST), plan.gestures().stream())
        .filter(
            gesture ->
                repetitions.stream()
                        .filter(
                            one -> one.gesture().equals(gesture) && one.quality() == Quality.GOOD)
                        .count()
                    < plan.neededRepetitions())
        .toList();
  }

  /** How many repetitions of a gesture have been left out as poor. */
  long timesPoor(String gesture) {
    return recorded()
        .filter(step -> step.getGesture().equals(gesture) && !step.getProblem().isEmpty())
        .count();
  }

  /** Whether a poor repetition must be made up for. There are usually rests to spare. */
  boolean needsAnother(String gesture) {
    return !Decision.isRest(gesture)
        || steps.stream().filter(step -> isRest(step) && step.getProblem().isEmpty()).count()
            < plan.neededRepetitions();
  }

  private Stream<CalibrationStep> toCome() {
    return steps.stream().filter(step -> step.getLabelId().isEmpty());
  }

  private static boolean isRest(CalibrationStep step) {
    return Decision.isRest(step.getGesture());
  }
}
