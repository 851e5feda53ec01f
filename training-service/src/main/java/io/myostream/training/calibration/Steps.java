package io.myostream.training.calibration;

import io.myostream.classifier.Decision;
import io.myostream.recordings.Span;
import io.myostream.recordings.TrackingPath;
import io.myostream.schemas.Calibration;
import io.myostream.schemas.CalibrationStep;
import io.myostream.schemas.Refusal;
import io.myostream.training.calibration.Backend.LabelCheck;
import io.myostream.training.calibration.CalibrationStatus.Kind;
import io.myostream.training.calibration.CalibrationStatus.Prompt;
import io.myostream.training.calibration.CalibrationStatus.Quality;
import io.myostream.training.calibration.CalibrationStatus.Repetition;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The order of a calibration's prompts, and what became of each. It changes the record that it is
 * given, and stores nothing.
 */
final class Steps {
  /** Keeps the record well within Kafka's usual limit. */
  private static final int MAX_STEPS = 3000;

  private static final LabelCheck WITHDRAWN =
      LabelCheck.poor("lost", "its label has been withdrawn");

  /** The gesture of a step that moves the arm. Such a step is dropped once it has been shown. */
  static final String POSITION = "(position)";

  private static final double POSITION_SECONDS = 4;

  /** Activity is labelled in pieces, so that a client that goes away loses little of it. */
  private static final double MAX_ACTIVITY_SECONDS = 15;

  private final Calibration calibration;
  private final Plan plan;
  private final List<CalibrationStep> steps;

  Steps(Calibration calibration, Plan plan) {
    this.calibration = calibration;
    this.plan = plan;
    steps = calibration.getSteps();
  }

  /**
   * Queues every repetition of some gestures. Each round goes through all positions, so that the
   * last round, which tests the model, leaves none of them unlearned.
   */
  void queueRounds(List<String> gestures) {
    for (int round = 0; round < plan.repetitions(); round++) {
      for (String position : plan.places()) {
        gestures.stream()
            .filter(gesture -> !gesture.equals(Span.BACKGROUND))
            .forEach(gesture -> queue(gesture, position));
      }
    }
    int pieces = gestures.contains(Span.BACKGROUND) ? activityPieces() : 0;
    for (int piece = 0; piece < pieces; piece++) {
      queue(Span.BACKGROUND, "");
    }
  }

  private int activityPieces() {
    return (int)
        Math.ceil(plan.activitySeconds() / Math.max(MAX_ACTIVITY_SECONDS, 4 * plan.trimSeconds()));
  }

  /**
   * Queues a gesture. A movement always comes after a rest, which announces it. Where poor
   * repetitions are redone, a rest also comes last, so that the last movement is judged meanwhile.
   */
  void queue(String gesture, String position) {
    if (gesture.equals(Span.BACKGROUND)) {
      add(gesture, plan.activitySeconds() / activityPieces(), "");
      return;
    }
    if (!position.isEmpty()
        && last().filter(step -> step.getPosition().equals(position)).isEmpty()) {
      add(POSITION, POSITION_SECONDS, position);
    }
    if (Decision.isRest(gesture) || last().filter(Steps::isRest).isEmpty()) {
      add(Decision.REST, plan.restSeconds(), position);
    }
    if (!Decision.isRest(gesture)) {
      add(gesture, plan.holdSeconds(), position);
      if (plan.redoPoor()) {
        add(Decision.REST, plan.restSeconds(), position);
      }
    }
  }

  private Optional<CalibrationStep> last() {
    return toCome().reduce((earlier, later) -> later);
  }

  private void add(String gesture, double seconds, String position) {
    if (steps.size() >= MAX_STEPS) {
      throw new Refusal(
          Refusal.Reason.OVER_LIMIT,
          "a calibration may have " + MAX_STEPS + " prompts; start another");
    }
    calibration.setLastStepNumber(calibration.getLastStepNumber() + 1);
    steps.add(
        new CalibrationStep(
            calibration.getLastStepNumber(), gesture, seconds, "", "", "", position));
  }

  /** The position in which a gesture has the fewest repetitions that are not poor. */
  String neediestPosition(String gesture) {
    return Collections.min(
        plan.places(),
        Comparator.comparingLong(
            position ->
                of(gesture).stream()
                    .filter(
                        step -> step.getPosition().equals(position) && step.getProblem().isEmpty())
                    .count()));
  }

  /** A gesture's steps, recorded or not. */
  List<CalibrationStep> of(String gesture) {
    return steps.stream().filter(step -> step.getGesture().equals(gesture)).toList();
  }

  double secondsLeft() {
    return toCome().mapToDouble(CalibrationStep::getSeconds).sum();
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
    if (calibration.getCue() != null && calibration.getCue().getStepNumber() == step.getNumber()) {
      calibration.setCue(null);
    }
  }

  /** The prompt that has been handed out, if any. */
  Optional<Prompt> prompt() {
    List<String> movements =
        toCome().skip(1).filter(step -> isMovement(step)).map(CalibrationStep::getGesture).toList();
    return next()
        .filter(step -> calibration.getCue() != null)
        .map(
            step ->
                new Prompt(
                    step.getNumber(),
                    step.getGesture(),
                    step.getSeconds(),
                    movements.isEmpty() ? null : movements.get(0),
                    movements.size(),
                    kind(step),
                    position(step),
                    path(step)));
  }

  private boolean isMovement(CalibrationStep step) {
    return plan.gestures().contains(step.getGesture());
  }

  private Kind kind(CalibrationStep step) {
    if (isRest(step)) {
      return Kind.REST;
    }
    if (step.getGesture().equals(POSITION) || step.getGesture().equals(Span.BACKGROUND)) {
      return step.getGesture().equals(POSITION) ? Kind.POSITION : Kind.ACTIVITY;
    }
    return switch (plan.mode().task) {
      case GESTURES -> Kind.HOLD;
      case EVENTS -> Kind.BRIEF;
      case AXES -> Kind.TRACK;
    };
  }

  private static @Nullable String position(CalibrationStep step) {
    return step.getPosition().isEmpty() ? null : step.getPosition();
  }

  /** The target waits out the reaction time, so that the label holds exactly its way. */
  private @Nullable List<TrackingPath.Waypoint> path(CalibrationStep step) {
    double wait = plan.trimSeconds();
    return plan.path(step.getGesture())
        .map(
            path ->
                path.waypoints(step.getSeconds() - wait).stream()
                    .map(
                        point ->
                            new TrackingPath.Waypoint(
                                point.seconds() == 0 ? 0 : wait + point.seconds(), point.axes()))
                    .toList())
        .orElse(null);
  }

  List<Repetition> repetitions(Map<String, LabelCheck> labels) {
    return recorded().map(step -> judge(step, labels)).toList();
  }

  static Repetition judge(CalibrationStep step, Map<String, LabelCheck> labels) {
    LabelCheck check =
        step.getProblem().isEmpty()
            ? labels.getOrDefault(step.getLabelId(), WITHDRAWN)
            : LabelCheck.poor(step.getCode(), step.getProblem());
    Quality quality =
        check.pending()
            ? Quality.CHECKING
            : check.problem().isEmpty() ? Quality.GOOD : Quality.POOR;
    return new Repetition(
        step.getNumber(),
        step.getGesture(),
        step.getLabelId(),
        quality,
        check.problem(),
        check.code(),
        position(step));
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

  /**
   * Whether a poor repetition must be made up for. There are usually rests to spare, and activity
   * is optional.
   */
  boolean needsAnother(String gesture) {
    if (gesture.equals(Span.BACKGROUND)) {
      return false;
    }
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
