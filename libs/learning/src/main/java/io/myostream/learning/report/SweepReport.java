package io.myostream.learning.report;

import static io.myostream.learning.report.EvaluationReport.percent;
import static java.util.Objects.requireNonNull;

import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.search.Study;
import io.myostream.learning.search.Sweep;
import io.myostream.learning.statistics.Comparison;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The HTML report of a sweep. */
public final class SweepReport {
  private SweepReport() {}

  /** The whole document. */
  public static String of(
      String dataset, TrainingOptions options, Sweep sweep, List<String> warnings) {
    return Html.page(
        "Windows for " + options.model() + " on " + dataset,
        List.of(
            Html.of(
                "<p>Every combination is judged on validation data, set aside from the training"
                    + " side, and averaged over %s.</p>\n",
                sweep.trials().stream()
                    .map(Study.Trials::subject)
                    .collect(Collectors.joining(", "))),
            EvaluationReport.warnings(
                options, Stream.concat(warnings.stream(), sweep.failures().stream()).toList()),
            recommendation(sweep),
            Html.of(
                "<h2>Window against overlap</h2><div class=side-by-side>%s</div><p"
                    + " class=note>Validation accuracy in per cent, and the delay.</p>",
                sweep.plan().levels().getOrDefault("kernel", List.of("")).stream()
                    .map(kernel -> heatMap(sweep, kernel))
                    .toList()),
            sweep.comparisons().stream().map(SweepReport::statistics).toList()));
  }

  private static Html recommendation(Sweep sweep) {
    Sweep.Cell cell = sweep.recommended();
    return cell == null
        ? Html.of("<p class=warning>No combination is within the delay budget.</p>")
        : Html.of(
            "<h2>Recommended</h2><p><code>%s</code> is the most accurate within the budget: %s on"
                + " validation data, and %s on the test data. Its delay is %s ms, or %s ms as Kulwa"
                + " et al. count it.</p>%s",
            cell.settings().entrySet().stream()
                .map(Object::toString)
                .collect(Collectors.joining(" ")),
            percent(cell.validationAccuracy()),
            percent(Study.mean(sweep.testAccuracies())),
            Html.fixed(cell.delay().totalMs(), 0),
            Html.fixed(cell.delay().kulwaMs(), 0),
            SearchReport.tests(sweep.testAccuracies()));
  }

  private static Html heatMap(Sweep sweep, String kernel) {
    List<String> overlaps = requireNonNull(sweep.plan().levels().get("overlap"));
    return Html.of(
        "<div>%s%s</div>",
        kernel.isEmpty() ? "" : Html.of("<h3>Kernel %s</h3>", kernel),
        Html.table(
            Stream.concat(Stream.of("Window ↓, overlap →"), overlaps.stream()).toList(),
            requireNonNull(sweep.plan().levels().get("window")).stream()
                .map(
                    window ->
                        Stream.concat(
                                Stream.of(window),
                                overlaps.stream()
                                    .map(overlap -> heat(sweep, List.of(window, overlap, kernel))))
                            .toList())));
  }

  private static Html heat(Sweep sweep, List<String> values) {
    DoubleSummaryStatistics all =
        sweep.cells().stream().mapToDouble(Sweep.Cell::validationAccuracy).summaryStatistics();
    return sweep.cells().stream()
        .filter(cell -> values.containsAll(cell.settings().values()))
        .findFirst()
        .map(
            cell -> {
              double shade =
                  (cell.validationAccuracy() - all.getMin())
                      / Math.max(1e-9, all.getMax() - all.getMin());
              return Html.of(
                  "<td class='heat%s' style='background:rgba(0,94,150,%s)'>%s<br><small>%s"
                      + " ms</small></td>",
                  cell.equals(sweep.recommended()) ? " best" : "",
                  Html.fixed(Html.MAX_SHADE * shade, 2),
                  Html.fixed(100 * cell.validationAccuracy(), 1),
                  Html.fixed(cell.delay().totalMs(), 0));
            })
        .orElse(Html.of("<td class=heat>failed</td>"));
  }

  private static Html statistics(Comparison comparison) {
    return Html.of(
        "<h2>Does the %s matter?</h2><p>One-way ANOVA: F = %s, p %s. Friedman's test, within"
            + " subjects: χ² = %s, p %s.</p><div class=side-by-side>%s%s</div>",
        comparison.setting(),
        Html.fixed(comparison.anova().statistic(), 2),
        chance(comparison.anova().p()),
        Html.fixed(comparison.friedman().statistic(), 2),
        chance(comparison.friedman().p()),
        Html.table(
            List.of("Level", "Mean", "Mean rank"),
            comparison.levels().stream()
                .map(
                    level ->
                        List.of(
                            level.value(),
                            percent(level.mean()),
                            Html.fixed(level.meanRank(), 2)))),
        Html.table(
            List.of("From, to", "Points gained", "Tukey's p", "Dunn's p"),
            comparison.pairs().stream()
                .map(
                    pair ->
                        List.of(
                            pair.one() + ", " + pair.other(),
                            Html.fixed(100 * pair.difference(), 2),
                            Html.fixed(pair.tukeyP(), 3),
                            Html.fixed(pair.dunnP(), 3)))));
  }

  private static String chance(double p) {
    return p < 0.001 ? "< 0.001" : "= " + Html.fixed(p, 3);
  }
}
