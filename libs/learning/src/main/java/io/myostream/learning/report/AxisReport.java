package io.myostream.learning.report;

import io.myostream.learning.evaluation.AxisEvaluation;
import io.myostream.learning.evaluation.AxisPrediction;
import io.myostream.learning.evaluation.AxisResult;
import io.myostream.learning.evaluation.AxisScores;
import io.myostream.learning.evaluation.TrainedModel;
import io.myostream.learning.evaluation.TrainingOptions;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The HTML report of models of axes. It plots each axis's prediction over the truth. */
public final class AxisReport {
  private static final double PLOTTED_SECONDS = 60;
  private static final int MAX_POINTS = 500;

  private AxisReport() {}

  /** The whole document. All evaluations are of the same subjects, windows and split. */
  public static String of(String dataset, List<AxisEvaluation> evaluations, List<String> warnings) {
    AxisEvaluation first = evaluations.get(0);
    List<Html> body = new ArrayList<>();
    body.add(
        Html.of(
            "<p>Each subject is tested with a model of their own: %s. Scores are per window, with"
                + " no smoothing, and come from the exported ONNX file. MAE is the mean absolute"
                + " error, in the target's unit.</p>\n",
            first.method()));
    body.add(EvaluationReport.warnings(first.options(), warnings));
    body.add(
        Html.of(
            "<h2>Summary</h2>%s",
            Html.table(
                List.of("Model", "Mean R²", "MAE", "Correlation", "Training", "Per window"),
                evaluations.stream()
                    .map(
                        one ->
                            List.of(
                                one.card().model(),
                                Html.fixed(one.meanR2(), 3),
                                amount(one.mean(subject -> subject.scores().meanMae())),
                                Html.fixed(
                                    one.mean(subject -> subject.scores().meanCorrelation()), 3),
                                Html.fixed(one.mean(AxisEvaluation.Subject::trainingSeconds), 1)
                                    + " s",
                                Html.fixed(one.mean(AxisEvaluation.Subject::microsPerWindow), 0)
                                    + " µs")))));
    for (AxisEvaluation evaluation : evaluations) {
      for (AxisEvaluation.Subject subject : evaluation.subjects()) {
        body.add(
            Html.of("<h2>%s for subject %s</h2>", evaluation.card().model(), subject.subject()));
        body.add(section(subject.scores(), subject.model()));
      }
    }
    return Html.page("Continuous control on " + dataset, body);
  }

  /** The whole document for one job's model of axes. */
  public static String ofJob(String subject, TrainingOptions options, TrainedModel model) {
    AxisResult result = model.axes().orElseThrow();
    return Html.page(
        options.model() + " for " + subject,
        List.of(
            EvaluationReport.warnings(options, result.warnings()),
            result
                .scores()
                .map(scores -> section(scores, model))
                .orElse(Html.of("<p>This job has no test scores.</p>\n")),
            ModelSection.curves(List.of(Map.entry(subject, model.curve())))));
  }

  private static Html section(AxisScores scores, TrainedModel model) {
    AxisResult result = model.axes().orElseThrow();
    return Html.of(
        "<p>Mean R² %s on %s windows, by %s.</p>%s<div class=side-by-side>%s</div><p class=note>The"
            + " plots show up to %s s from the start of the test side, with its repetitions joined"
            + " end to end.</p>\n",
        Html.fixed(scores.meanR2(), 3),
        scores.windows(),
        result.chosen(),
        Html.table(
            List.of("Axis", "R²", "MAE", "Correlation"),
            scores.axes().stream().map(AxisReport::cells)),
        IntStream.range(0, result.names().size())
            .mapToObj(axis -> plot(result, axis, model.card().recipe().hopMs() / 1000))
            .toList(),
        Html.fixed(PLOTTED_SECONDS, 0));
  }

  private static Html plot(AxisResult result, int axis, double hopSeconds) {
    List<AxisPrediction> all = result.predictions();
    int count = (int) Math.min(all.size(), Math.ceil(PLOTTED_SECONDS / hopSeconds));
    int[] shown =
        IntStream.iterate(0, i -> i < count, i -> i + 1 + (count - 1) / MAX_POINTS).toArray();
    double[] seconds = IntStream.of(shown).mapToDouble(i -> i * hopSeconds).toArray();
    return new Chart(result.names().get(axis), "Seconds")
        .add(
            "truth",
            Chart.Style.LINE,
            seconds,
            IntStream.of(shown).mapToDouble(i -> all.get(i).truth()[axis]).toArray())
        .add(
            "prediction",
            Chart.Style.HAIRLINE,
            seconds,
            IntStream.of(shown).mapToDouble(i -> all.get(i).predicted()[axis]).toArray())
        .svg();
  }

  /** An axis's name, R², mean absolute error and correlation, as text. */
  public static List<String> cells(AxisScores.PerAxis axis) {
    return List.of(axis.axis(), share(axis.r2()), amount(axis.mae()), share(axis.correlation()));
  }

  private static String share(@Nullable Double value) {
    return value == null ? "none" : Html.fixed(value, 3);
  }

  /** A figure in a target's own unit, to three significant digits. */
  public static String amount(double value) {
    return BigDecimal.valueOf(value).round(new MathContext(3)).toPlainString();
  }
}
