package io.myostream.training.calibration;

import com.fasterxml.jackson.annotation.JsonValue;
import io.myostream.learning.evaluation.Scores;
import io.myostream.recordings.TrackingPath;
import io.myostream.training.registry.Warning;
import java.util.List;
import java.util.Locale;
import java.util.Map;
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
 * @param open whether it is still under way: not deployed, stopped or followed by another
 * @param secondsLeft of the prompts to come, the present one included
 * @param levels for each gesture, each channel's mean level in its good repetitions so far
 * @param coaching what to do better, the worst first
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
    String createdAt,
    boolean open,
    double secondsLeft,
    Map<String, List<Float>> levels,
    List<Coaching.Tip> coaching) {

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
        createdAt,
        open,
        secondsLeft,
        levels,
        coaching);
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
   * @param position how to hold the arm; null if that is left to the wearer
   * @param path for tracking, where the target is at each time; straight in between
   */
  public record Prompt(
      int number,
      String gesture,
      double seconds,
      @Nullable String nextGesture,
      int movementsLeft,
      Kind kind,
      @Nullable String position,
      @Nullable List<TrackingPath.Waypoint> path) {}

  /** What a prompt asks for. */
  public enum Kind {
    REST,
    HOLD,
    /** Make the gesture once, now, and relax. */
    BRIEF,
    TRACK,
    /** Carry on as usual. */
    ACTIVITY,
    /** Move the arm to a position. Nothing is recorded meanwhile. */
    POSITION;

    /** Its name in JSON. */
    @JsonValue
    public String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Whether a repetition can be trained on. */
  public enum Quality {
    CHECKING,
    GOOD,
    POOR
  }

  /**
   * What was recorded for the prompt of this number. {@code problem} says what makes it poor, and
   * {@code code} what kind of problem that is.
   */
  public record Repetition(
      int number,
      String gesture,
      String labelId,
      Quality quality,
      String problem,
      String code,
      @Nullable String position) {}

  /**
   * The job that trains on the good repetitions.
   *
   * @param message what it is doing, or why it failed
   * @param modelId empty unless it has succeeded
   * @param scores null unless it has succeeded and had a test of held gestures
   * @param figures the scores of a model of any task, by name
   */
  public record Training(
      String jobId,
      boolean running,
      double progress,
      String message,
      String modelId,
      @Nullable Scores scores,
      Map<String, Double> figures) {}
}
