package io.myostream.training.calibration;

import io.myostream.classifier.Decision;
import io.myostream.classifier.Task;
import io.myostream.learning.evaluation.Scores;
import io.myostream.training.calibration.CalibrationStatus.Quality;
import io.myostream.training.calibration.CalibrationStatus.Repetition;
import io.myostream.training.calibration.CalibrationStatus.Training;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Works out what a wearer could do better, from their repetitions and from the model's test. */
public final class Coaching {
  /** A held gesture is weak under this many times the level of rest. */
  private static final double MIN_OVER_REST = 1.5;

  /**
   * With no test, two gestures are alike if their shapes are closer than this many of their
   * spreads.
   */
  private static final double MIN_SPREADS = 1.2;

  /**
   * A model hears more than levels, so after a test that told two apart, they must be closer still.
   */
  private static final double MIN_SPREADS_IF_TESTED = 0.8;

  /** Two gestures are alike if the model takes one for the other this often. */
  private static final double MAX_CONFUSION = 0.15;

  /**
   * One piece of advice.
   *
   * @param code alike, weak, unsteady, moved, bad-signal, not-found, lost, missed or not-followed
   * @param gestures those to record again
   */
  public record Tip(String code, List<String> gestures, String message) {}

  private final Plan plan;
  private final List<Repetition> repetitions;
  private final Patterns patterns;
  private final Map<String, Tip> tips = new LinkedHashMap<>();

  Coaching(Plan plan, List<Repetition> repetitions, Patterns patterns) {
    this.plan = plan;
    this.repetitions = repetitions;
    this.patterns = patterns;
  }

  /** The advice, with what stops the training first and what the test showed next. */
  List<Tip> tips(List<String> lacking, @Nullable Training training) {
    lacking.forEach(this::ofPoorRepetitions);
    if (training != null && training.scores() != null) {
      ofConfusion(training.scores());
    } else if (training != null) {
      ofFigures(training.figures());
    }
    if (plan.mode().task == Task.GESTURES) {
      ofPatterns(
          training == null || training.scores() == null ? MIN_SPREADS : MIN_SPREADS_IF_TESTED);
    }
    return List.copyOf(tips.values());
  }

  private void ofPoorRepetitions(String gesture) {
    repetitions.stream()
        .filter(one -> one.gesture().equals(gesture) && one.quality() == Quality.POOR)
        .reduce((earlier, later) -> later)
        .ifPresent(
            poor -> {
              switch (poor.code()) {
                case "weak" -> weak(gesture);
                case "unsteady" ->
                    add(
                        "unsteady",
                        gesture
                            + " was not held all the way through; keep the same effort until the"
                            + " rest is announced",
                        gesture);
                case "moved" ->
                    add(
                        "moved",
                        "the arm moved during rest; let it go loose as soon as the rest is"
                            + " announced",
                        gesture);
                case "bad-signal" ->
                    add(
                        "bad-signal",
                        "during "
                            + gesture
                            + ", "
                            + poor.problem()
                            + "; check that every electrode lies on the skin",
                        gesture);
                case "not-found" ->
                    add("not-found", "in " + gesture + ", " + poor.problem(), gesture);
                default ->
                    add("lost", gesture + " could not be kept, since " + poor.problem(), gesture);
              }
            });
  }

  private void ofConfusion(Scores scores) {
    record Mistake(String meant, String taken, double share) {}
    List<Mistake> mistakes = new ArrayList<>();
    List<Scores.PerGesture> tested = scores.gestures();
    for (int row = 0; row < tested.size(); row++) {
      for (int column = 0; column < tested.size(); column++) {
        double share =
            (double) scores.confusion().get(row).get(column)
                / Math.max(1, tested.get(row).windows());
        if (row != column && share >= MAX_CONFUSION) {
          mistakes.add(new Mistake(tested.get(row).gesture(), tested.get(column).gesture(), share));
        }
      }
    }
    mistakes.sort(Comparator.comparingDouble(Mistake::share).reversed());
    for (Mistake mistake : mistakes) {
      String meant = mistake.meant();
      if (Decision.isRest(meant) && !patterns.isUnder(mistake.taken(), MIN_OVER_REST)) {
        add(
            "moved",
            "rest was taken for "
                + mistake.taken()
                + "; let the arm go loose as soon as the rest is announced",
            meant);
      } else if (Decision.isRest(meant) || Decision.isRest(mistake.taken())) {
        weak(Decision.isRest(meant) ? mistake.taken() : meant);
      } else if (plan.gestures().contains(mistake.taken())) {
        alike(meant, mistake.taken());
      } else {
        add(
            "alike",
            meant
                + " was taken for the pair "
                + mistake.taken()
                + "; keep the rest of the hand and wrist loose",
            meant);
      }
    }
  }

  private void ofFigures(Map<String, Double> figures) {
    for (String gesture : plan.gestures()) {
      if (figures.getOrDefault("recall:" + gesture, 1.0) < Verdict.MIN_RECOGNISED) {
        add(
            "missed",
            gesture
                + " was missed, or taken for another; make it sharply, and the same way each time",
            gesture);
      }
    }
    for (String axis : plan.axes()) {
      if (figures.getOrDefault("r2:" + axis, 1.0) < Verdict.MIN_AXIS_R2) {
        add(
            "not-followed",
            "the signal says little about "
                + axis
                + "; push harder the further out the target is, or choose a more distinct movement"
                + " for it",
            plan.gestures().stream()
                .filter(name -> plan.path(name).orElseThrow().end().getOrDefault(axis, 0.0) != 0)
                .toArray(String[]::new));
      }
    }
  }

  /** A test of one repetition can pass by luck, so the levels are judged as well. */
  private void ofPatterns(double minSpreads) {
    List<String> gestures = plan.gestures();
    gestures.stream()
        .filter(gesture -> patterns.isUnder(gesture, MIN_OVER_REST))
        .forEach(this::weak);
    for (int one = 0; one < gestures.size(); one++) {
      for (String other : gestures.subList(one + 1, gestures.size())) {
        if (patterns.areAlike(gestures.get(one), other, minSpreads)) {
          alike(gestures.get(one), other);
        }
      }
    }
  }

  private void weak(String gesture) {
    add(
        "weak",
        gesture
            + " was hardly stronger than rest; make it more firmly, or move the band onto the"
            + " thickest part of the forearm",
        gesture);
  }

  private void alike(String one, String other) {
    String[] both =
        plan.gestures().stream().filter(List.of(one, other)::contains).toArray(String[]::new);
    add(
        "alike",
        String.join(" and ", both)
            + " are alike; make them differ more, for instance by keeping the other fingers loose,"
            + " or drop one",
        both);
  }

  private void add(String code, String message, String... gestures) {
    tips.putIfAbsent(code + List.of(gestures), new Tip(code, List.of(gestures), message));
  }
}
