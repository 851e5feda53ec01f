package io.myostream.training.calibration;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import io.myostream.classifier.Task;
import io.myostream.schemas.Refusal;
import java.util.Arrays;
import java.util.Locale;

/** What a calibration records, and the defaults that suit that. */
public enum Mode {
  /** Gestures that are held. */
  GESTURES(Task.GESTURES, 3, 3, 2, 0.6),

  /** The gestures of the device's present model, once each, to update that model. */
  REFRESH(Task.GESTURES, 1, 2, 1.5, 0.6),

  /** Gestures that last a moment. Little is trimmed, since a quick wearer's would be cut off. */
  BRIEF(Task.EVENTS, 8, 2, 1.5, 0.2),

  /** A moving target, for continuous axes. */
  TRACKING(Task.AXES, 3, 10, 2, 0.6);

  final Task task;
  final int repetitions;
  final double holdSeconds;
  final double restSeconds;
  final double trimSeconds;

  Mode(Task task, int repetitions, double holdSeconds, double restSeconds, double trimSeconds) {
    this.task = task;
    this.repetitions = repetitions;
    this.holdSeconds = holdSeconds;
    this.restSeconds = restSeconds;
    this.trimSeconds = trimSeconds;
  }

  /** Its name in JSON. */
  @JsonValue
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The mode that has this {@link #word}, or a refusal. */
  @JsonCreator
  public static Mode parse(String word) {
    return Arrays.stream(values())
        .filter(mode -> mode.word().equals(word))
        .findFirst()
        .orElseThrow(
            () ->
                new Refusal(
                    Refusal.Reason.BAD_FIELD,
                    "mode must be gestures, refresh, brief or tracking, got '" + word + "'"));
  }
}
