package io.myostream.training.calibration;

import io.myostream.learning.evaluation.Scores;
import io.myostream.training.registry.Warning;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A calibration as the API shows it.
 *
 * @param prompt what to show the wearer now; null if nothing
 * @param repetitions those that have been recorded, in order, rests included
 * @param lacking the gestures with too few good repetitions to train on
 * @param training null until it is trained on its present repetitions
 * @param verdict null until that training has succeeded
 * @param warnings what a person should know before its model is deployed
 */
public record CalibrationStatus(
    String id,
    String subject,
    String deviceId,
    Plan plan,
    State state,
    @Nullable Prompt prompt,
    List<Repetition> repetitions,
    List<String> lacking,
    @Nullable Training training,
    @Nullable Verdict verdict,
    List<Warning> warnings,
    String createdAt) {

  CalibrationStatus withWarnings(List<Warning> others) {
    return new CalibrationStatus(
        id,
        subject,
        deviceId,
        plan,
        state,
        prompt,
        repetitions,
        lacking,
        training,
        verdict,
        others,
        createdAt);
  }

  /** How far a calibration has come. Recording again, or a failed training, takes it back. */
  public enum State {
    RECORDING,
    CHECKING,
    RECORDED,
    TRAINING,
    TRAINED,
    DEPLOYED
  }

  /**
   * What the wearer is to do.
   *
   * @param nextGesture the next movement; null if none follows
   * @param movementsLeft how many movements follow
   */
  public record Prompt(
      int number,
      String gesture,
      double seconds,
      @Nullable String nextGesture,
      int movementsLeft) {}

  /** Whether a repetition can be trained on. */
  public enum Quality {
    CHECKING,
    GOOD,
    POOR
  }

  /** What was recorded for the prompt of this number. {@code problem} says what makes it poor. */
  public record Repetition(
      int number, String gesture, String labelId, Quality quality, String problem) {}

  /**
   * The job that trains on the good repetitions.
   *
   * @param message what it is doing, or why it failed
   * @param modelId empty unless it has succeeded
   * @param scores null unless it has succeeded and had a test
   */
  public record Training(
      String jobId,
      boolean running,
      double progress,
      String message,
      String modelId,
      @Nullable Scores scores) {}
}
