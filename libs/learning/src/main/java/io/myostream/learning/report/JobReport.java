package io.myostream.learning.report;

import io.myostream.classifier.Task;
import io.myostream.learning.evaluation.Scores;
import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.search.Trial;
import io.myostream.learning.training.Epoch;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The HTML report of one training job. */
public final class JobReport {
  private JobReport() {}

  /** The whole document. {@code scores} is null for a job that has tested nothing so far. */
  public static String of(
      String subject,
      TrainingOptions options,
      @Nullable Scores scores,
      List<Epoch> curve,
      List<Trial> trials) {
    return of(subject, options, scores, Map.of(), curve, trials);
  }

  /**
   * The same for any task. A model of axes or of brief gestures has {@code figures} and no scores.
   */
  public static String of(
      String subject,
      TrainingOptions options,
      @Nullable Scores scores,
      Map<String, Double> figures,
      List<Epoch> curve,
      List<Trial> trials) {
    List<Html> body = new ArrayList<>(List.of(EvaluationReport.warnings(options, List.of())));
    if (scores == null && options.architecture().task() != Task.GESTURES && !figures.isEmpty()) {
      body.add(
          Html.table(
              List.of("Score", "Value"),
              figures.entrySet().stream()
                  .map(one -> List.of(one.getKey(), Html.fixed(one.getValue(), 3)))));
    } else if (scores == null) {
      body.add(Html.of("<p>This job has no test scores.</p>\n"));
    } else {
      body.add(
          Html.of(
              "<p>Accuracy %s (95 % interval %s to %s) and macro F1 %s, on %s windows of %s test"
                  + " repetitions, with no smoothing.</p>\n",
              EvaluationReport.percent(scores.accuracy()),
              EvaluationReport.percent(scores.accuracyLow()),
              EvaluationReport.percent(scores.accuracyHigh()),
              Html.fixed(scores.macroF1(), 3),
              scores.windows(),
              scores.repetitions()));
      body.add(
          ModelSection.errors(
              scores.gestures().stream().map(Scores.PerGesture::gesture).toList(),
              scores.confusion().stream()
                  .map(row -> row.stream().mapToInt(count -> count).toArray())
                  .toArray(int[][]::new)));
    }
    if (!curve.isEmpty()) {
      body.add(ModelSection.curves(List.of(Map.entry(subject, curve))));
    }
    if (!trials.isEmpty()) {
      body.add(
          Html.of(
              "<h2>Trials</h2>%s",
              Html.table(
                  List.of("Trial", "State", "Validation", "Settings"),
                  trials.stream()
                      .map(
                          trial ->
                              List.of(
                                  trial.number(),
                                  trial.outcome().state().words(),
                                  trial.outcome().validationAccuracy() == null
                                      ? ""
                                      : EvaluationReport.percent(trial.outcome().accuracy()),
                                  trial.settings().entrySet().stream()
                                      .map(Object::toString)
                                      .collect(Collectors.joining(" ")))))));
    }
    return Html.page(options.model() + " for " + subject, body);
  }
}
