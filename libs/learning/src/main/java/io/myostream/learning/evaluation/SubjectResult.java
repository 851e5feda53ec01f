package io.myostream.learning.evaluation;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How one model did for one subject, over all folds.
 *
 * @param model the model of the last fold
 * @param trainingSeconds per fold
 * @param microsPerWindow to represent and classify one window alone, on one thread
 * @param noise empty unless the noise test was asked for
 * @param control of no recordings unless the control test was asked for
 * @param unrounded for an int8 model, the same with float weights
 * @param sessions as self-fitting saw them; empty unless that was asked for
 */
public record SubjectResult(
    String subject,
    Scores scores,
    TrainedModel model,
    double trainingSeconds,
    double microsPerWindow,
    List<NoiseTest.Point> noise,
    ControlRun.Result control,
    @Nullable Unrounded unrounded,
    List<AdaptRun.Session> sessions) {
  /** The same without self-fitting. */
  public SubjectResult(
      String subject,
      Scores scores,
      TrainedModel model,
      double trainingSeconds,
      double microsPerWindow,
      List<NoiseTest.Point> noise,
      ControlRun.Result control,
      @Nullable Unrounded unrounded) {
    this(
        subject,
        scores,
        model,
        trainingSeconds,
        microsPerWindow,
        noise,
        control,
        unrounded,
        List.of());
  }

  /** The last fold's model before its weights were rounded. */
  public record Unrounded(double accuracy, int fileBytes, double microsPerWindow) {}
}
