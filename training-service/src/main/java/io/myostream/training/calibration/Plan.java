package io.myostream.training.calibration;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonProperty;
import io.myostream.classifier.Decision;
import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.model.Models;
import io.myostream.schemas.Identifiers;
import io.myostream.schemas.Refusal;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a calibration records, and how it trains. It is stored as JSON, so a new component needs a
 * default that keeps the meaning of a plan without it.
 *
 * @param gestures the movements; rest is recorded before each
 * @param repetitions of each movement. The last tests the model; with 1 there is no test.
 * @param trimSeconds the reaction time, which is left out after each prompt
 * @param redoPoor whether a poor repetition is prompted again without being asked for
 * @param from the id of a model to fine-tune
 */
public record Plan(
    List<String> gestures,
    int repetitions,
    double holdSeconds,
    double restSeconds,
    double trimSeconds,
    boolean redoPoor,
    TrainingOptions options,
    @Nullable String from) {
  private static final List<String> DEFAULT_GESTURES =
      List.of("close-hand", "open-hand", "wrist-flexion", "wrist-extension");
  private static final int MAX_MOVEMENTS = 1000;
  private static final int MAX_SECONDS = 3600;

  public Plan {
    gestures =
        gestures.stream()
            .map(name -> Identifiers.require(name, "a gesture"))
            .filter(name -> !Decision.isRest(name))
            .distinct()
            .toList();
    if (gestures.isEmpty()) {
      throw refusal("a calibration needs a gesture besides rest");
    }
    if (repetitions < 1 || (long) repetitions * gestures.size() > MAX_MOVEMENTS) {
      throw refusal(
          "a calibration needs 1 or more repetitions, and at most "
              + MAX_MOVEMENTS
              + " over all gestures");
    }
    if (!(trimSeconds >= 0
        && trimSeconds < Math.min(holdSeconds, restSeconds)
        && Math.max(holdSeconds, restSeconds) <= MAX_SECONDS)) {
      throw refusal(
          "the hold and the rest must be longer than the reaction time of "
              + trimSeconds
              + " s, and at most an hour");
    }
  }

  /** A plan with defaults for whatever is null. */
  @JsonCreator
  public static Plan of(
      @JsonProperty("gestures") @Nullable List<String> gestures,
      @JsonProperty("repetitions") @Nullable Integer repetitions,
      @JsonProperty("holdSeconds") @Nullable Double holdSeconds,
      @JsonProperty("restSeconds") @Nullable Double restSeconds,
      @JsonProperty("trimSeconds") @Nullable Double trimSeconds,
      @JsonProperty("redoPoor") boolean redoPoor,
      @JsonProperty("options") @Nullable TrainingOptions options,
      @JsonProperty("from") @Nullable String from) {
    return new Plan(
        requireNonNullElse(gestures, DEFAULT_GESTURES),
        requireNonNullElse(repetitions, 3),
        requireNonNullElse(holdSeconds, 3.0),
        requireNonNullElse(restSeconds, 2.0),
        requireNonNullElse(trimSeconds, 0.6),
        redoPoor,
        requireNonNullElse(options, TrainingOptions.of(Models.DEFAULT, Map.of())),
        from);
  }

  static Plan defaults() {
    return of(null, null, null, null, null, false, null, null);
  }

  /** The good repetitions that each gesture needs: one to learn from, and one to test on. */
  int neededRepetitions() {
    return Math.min(2, repetitions);
  }

  /** The options for its job. A single repetition leaves nothing to test on. */
  TrainingOptions jobOptions() {
    return repetitions == 1 ? options.splitBy("none") : options;
  }

  private static Refusal refusal(String detail) {
    return new Refusal(Refusal.Reason.BAD_FIELD, detail);
  }
}
