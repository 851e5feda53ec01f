package io.myostream.training.calibration;

import io.myostream.classifier.Task;
import io.myostream.learning.evaluation.Scores;
import io.myostream.learning.evaluation.Scores.PerGesture;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Whether a calibration's model is good enough to control anything. It is as good as its worst
 * gesture, rest included: a high mean can hide one that is wrong half the time.
 *
 * @param deployable whether the calibration may deploy it
 * @param worstGesture the one that was recognised least often, or the worst axis; null with no test
 * @param worstRecall the share of that gesture's test windows that were recognised; of a brief
 *     one's repetitions; or the axis's R²
 * @param message what is wrong and what to try; empty if nothing is
 */
public record Verdict(
    Grade grade,
    boolean deployable,
    @Nullable String worstGesture,
    @Nullable Double worstRecall,
    String message) {
  static final double MIN_RECOGNISED = 0.7;
  static final double MIN_AXIS_R2 = 0.5;

  /** A few test repetitions say little, so only a model that misses most of them is refused. */
  private static final double MIN_EVENTS_RECALL = 0.5;

  private static final double MIN_MEAN_R2 = 0.3;

  /** From best to worst. */
  public enum Grade {
    GOOD,
    UNTESTED,
    /** Some gesture is under the limit. It is deployed only with a warning. */
    WEAK,
    /** The whole test is under the limit. */
    UNUSABLE
  }

  /** Of a model of any task. */
  static Verdict of(Task task, CalibrationStatus.Training training) {
    return switch (task) {
      case GESTURES -> of(training.scores());
      case EVENTS ->
          ofFigures(
              training.figures(),
              "recall:",
              MIN_RECOGNISED,
              MIN_EVENTS_RECALL,
              "%s was caught in only %s of its last repetitions");
      case AXES ->
          ofFigures(
              training.figures(),
              "r2:",
              MIN_AXIS_R2,
              MIN_MEAN_R2,
              "the model explains only %2$s of the movement of %1$s");
    };
  }

  private static Verdict ofFigures(
      Map<String, Double> figures, String prefix, double minEach, double minMean, String form) {
    List<Map.Entry<String, Double>> tested =
        figures.entrySet().stream()
            .filter(one -> one.getKey().startsWith(prefix))
            .map(one -> Map.entry(one.getKey().substring(prefix.length()), one.getValue()))
            .sorted(Map.Entry.comparingByValue())
            .toList();
    if (tested.isEmpty()) {
      return new Verdict(Grade.UNTESTED, true, null, null, "");
    }
    String weak =
        tested.stream()
            .filter(one -> one.getValue() < minEach)
            .map(one -> form.formatted(one.getKey(), percent(Math.max(0, one.getValue()))))
            .collect(Collectors.joining("; "));
    boolean usable =
        tested.stream().mapToDouble(Map.Entry::getValue).average().orElseThrow() >= minMean;
    return new Verdict(
        !usable ? Grade.UNUSABLE : weak.isEmpty() ? Grade.GOOD : Grade.WEAK,
        usable,
        tested.get(0).getKey(),
        tested.get(0).getValue(),
        weak.isEmpty() ? "" : weak + "; record that again, or choose a more distinct movement");
  }

  static Verdict of(@Nullable Scores scores) {
    if (scores == null || scores.windows() == 0) {
      return new Verdict(Grade.UNTESTED, true, null, null, "");
    }
    List<PerGesture> tested =
        scores.gestures().stream()
            .filter(one -> one.windows() > 0)
            .sorted(Comparator.comparingDouble(PerGesture::recall))
            .toList();
    PerGesture worst = tested.get(0);
    String weak =
        tested.stream()
            .filter(one -> one.recall() < MIN_RECOGNISED)
            .map(one -> describe(one, scores))
            .collect(Collectors.joining("; "));
    if (scores.accuracy() < MIN_RECOGNISED) {
      return new Verdict(
          Grade.UNUSABLE,
          false,
          worst.gesture(),
          worst.recall(),
          "the model got only "
              + percent(scores.accuracy())
              + " of the last repetitions right, which is too little to control anything: "
              + describe(worst, scores)
              + "; refit the armband or choose more distinct gestures, and calibrate again");
    }
    return new Verdict(
        weak.isEmpty() ? Grade.GOOD : Grade.WEAK,
        true,
        worst.gesture(),
        worst.recall(),
        weak.isEmpty() ? "" : weak + "; record that again, or choose a more distinct gesture");
  }

  private static String describe(PerGesture gesture, Scores scores) {
    int row = scores.gestures().indexOf(gesture);
    List<Integer> counts = scores.confusion().get(row);
    int rival =
        IntStream.range(0, counts.size())
            .filter(column -> column != row)
            .boxed()
            .max(Comparator.comparing(counts::get))
            .orElse(row);
    return gesture.gesture()
        + " was recognised only "
        + percent(gesture.recall())
        + " of the time, and most often mistaken for "
        + scores.gestures().get(rival).gesture();
  }

  /** Rounds down, so that a share under the limit never reads as the limit. */
  private static String percent(double fraction) {
    return String.format(Locale.ROOT, "%.0f %%", Math.floor(100 * fraction + 1e-9));
  }
}
