package io.myostream.learning.report;

import static io.myostream.learning.report.EvaluationReport.percent;

import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.search.Selection;
import io.myostream.learning.search.Study;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The HTML report of a selection of features. */
public final class SelectionReport {
  private SelectionReport() {}

  /** The whole document. */
  public static String of(
      String dataset, TrainingOptions options, Selection selection, List<String> warnings) {
    return Html.page(
        "Features for " + options.model() + " on " + dataset,
        List.of(
            Html.of(
                "<p>Chosen on validation data, set aside from the training side, for %s.</p>\n",
                String.join(", ", selection.testAccuracies().keySet())),
            EvaluationReport.warnings(options, warnings),
            Html.table(
                List.of("", "Predictors", "Validation", "Test"),
                Stream.of(
                    List.of(
                        "All",
                        selection.offered(),
                        percent(selection.fullValidationAccuracy()),
                        percent(Study.mean(selection.fullTestAccuracies()))),
                    List.of(
                        "Kept",
                        selection.sensitivities().size(),
                        percent(selection.validationAccuracy()),
                        percent(Study.mean(selection.testAccuracies()))))),
            Html.of("<p><code>--features %s</code></p><h2>Best so far</h2>", selection.setting()),
            new Chart("Validation accuracy, %", "Generation")
                .add(
                    "",
                    Chart.Style.DOTTED_LINE,
                    IntStream.rangeClosed(1, selection.generations().size())
                        .asDoubleStream()
                        .toArray(),
                    selection.generations().stream()
                        .mapToDouble(accuracy -> 100 * accuracy)
                        .toArray())
                .svg(),
            bars(selection.sensitivities())));
  }

  private static Html bars(List<Selection.Sensitivity> all) {
    double widest =
        all.stream().mapToDouble(one -> Math.abs(one.changePercent())).reduce(1e-9, Math::max);
    DoubleFunction<String> width = change -> Html.fixed(100 * Math.max(0, change) / widest, 1);
    List<Selection.Sensitivity> felt =
        all.stream().filter(one -> one.changePercent() != 0).toList();
    return Html.of(
        "<h2>Sensitivity</h2><p class=note>The change in validation accuracy when one predictor is"
            + " left out, in per cent of that accuracy. The number after @ is the channel. The %s"
            + " predictors that change nothing alone are not listed.</p>%s",
        all.size() - felt.size(),
        Html.table(
            List.of("Predictor", "Change", "Worse without", "Better without"),
            felt.stream()
                .map(
                    one ->
                        List.of(
                            one.predictor(),
                            Html.fixed(one.changePercent(), 2) + " %",
                            Html.of(
                                "<td class='bar loss'><div style='width:%s%'></div></td>",
                                width.apply(-one.changePercent())),
                            Html.of(
                                "<td class=bar><div style='width:%s%'></div></td>",
                                width.apply(one.changePercent()))))));
  }
}
