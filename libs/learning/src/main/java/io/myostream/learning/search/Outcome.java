package io.myostream.learning.search;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What a trial gave.
 *
 * @param validationAccuracy null if no model was trained, and then so is the delay
 * @param seconds of training, on one core
 * @param merits the best score so far, after each epoch. The score is the accuracy on the
 *     repetitions that early stopping holds out, or exp(-training loss) if it holds out none.
 * @param message why it did not complete
 * @param folds for each validation fold, the score on each of its repetitions
 */
public record Outcome(
    State state,
    @Nullable Double validationAccuracy,
    double seconds,
    @Nullable Delay delay,
    List<Double> merits,
    String message,
    List<List<Double>> folds) {

  /** The first release stored no folds. */
  public Outcome {
    folds = requireNonNullElse(folds, List.of());
  }

  /** An outcome with no score for each repetition. */
  public Outcome(
      State state,
      @Nullable Double validationAccuracy,
      double seconds,
      @Nullable Delay delay,
      List<Double> merits,
      String message) {
    this(state, validationAccuracy, seconds, delay, merits, message, List.of());
  }

  /** How a trial ended. Only a complete one can win. */
  public enum State {
    COMPLETE,
    STOPPED_EARLY,
    TOO_SLOW,
    FAILED;

    /** In plain words. */
    public String words() {
      return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
  }

  /** A trial that gave no model. */
  public static Outcome failure(String message) {
    return new Outcome(State.FAILED, null, 0, null, List.of(), message);
  }

  /** The validation accuracy, or NaN. */
  public double accuracy() {
    return requireNonNullElse(validationAccuracy, Double.NaN);
  }

  /** The mean score of its first fold's repetitions. */
  double firstFold() {
    return folds.stream()
        .limit(1)
        .flatMap(List::stream)
        .mapToDouble(Double::doubleValue)
        .average()
        .orElse(accuracy());
  }

  /** Whether it can win. */
  public boolean completed() {
    return state == State.COMPLETE;
  }
}
