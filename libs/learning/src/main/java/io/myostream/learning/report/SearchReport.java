package io.myostream.learning.report;

import static io.myostream.learning.report.EvaluationReport.percent;
import static java.util.Objects.requireNonNull;

import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.search.Outcome;
import io.myostream.learning.search.Study;
import io.myostream.learning.search.Trial;
import io.myostream.learning.search.Tuning;
import io.myostream.learning.strategy.Dimension;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** The HTML report of a search. */
public final class SearchReport {
  private static final int LISTED_TRIALS = 10;

  private SearchReport() {}

  /** The whole document. */
  public static String of(
      String dataset, TrainingOptions options, Tuning tuning, List<String> warnings) {
    return Html.page(
        "Settings for " + options.model() + " on " + dataset,
        List.of(
            Html.of(
                "<p>Strategy %s, split %s, seed %s. Trials are judged on validation data, which is"
                    + " set aside from the training side. Each winner is then trained on the whole"
                    + " training side and tested once.</p>\n",
                requireNonNull(tuning.options().strategy()),
                tuning.subjects().get(0).model().card().split(),
                options.seed()),
            EvaluationReport.warnings(options, warnings),
            winners(tuning),
            Html.of(
                "<h2>Best so far</h2><div class=side-by-side>%s%s</div>",
                bestSoFar(tuning, "Trials", trial -> 1),
                bestSoFar(
                    tuning,
                    "Seconds of training, on one core",
                    trial -> trial.outcome().seconds())),
            Html.of(
                "<h2>Setting against score</h2><div class=side-by-side>%s</div>",
                tuning.space().dimensions().stream()
                    .map(dimension -> against(tuning, dimension))
                    .toList()),
            Html.of(
                "<h2>The best trials</h2>%s",
                tuning.subjects().stream().map(subject -> trials(tuning, subject)).toList())));
  }

  private static Html winners(Tuning tuning) {
    List<List<String>> rows = new ArrayList<>();
    for (Tuning.Subject subject : tuning.subjects()) {
      rows.add(
          row(
              values(tuning, subject.best()),
              subject.name(),
              subject.verdict().words(),
              percent(subject.best().outcome().accuracy()),
              percent(subject.model().accuracy())));
    }
    Html own =
        Html.table(
            row(tuning.space().names(), "Subject", "Verdict", "Validation", "Test"), rows.stream());
    Tuning.Shared shared = tuning.shared();
    return Html.of(
        "<h2>Winners</h2>%s%s",
        own,
        shared == null
            ? ""
            : Html.of(
                "<h3>Shared settings</h3><p>The winners' means and modes are <code>%s</code>. With"
                    + " them the mean test accuracy is %s, against %s with each subject's"
                    + " own.</p>%s",
                shared.settings().entrySet().stream()
                    .map(Object::toString)
                    .collect(Collectors.joining(" ")),
                percent(Study.mean(shared.testAccuracies())),
                percent(tuning.meanTestAccuracy()),
                tests(shared.testAccuracies())));
  }

  /** Each subject's test accuracy. */
  static Html tests(Map<String, Double> accuracies) {
    return Html.table(
        List.of("Subject", "Test"),
        accuracies.entrySet().stream().map(one -> List.of(one.getKey(), percent(one.getValue()))));
  }

  private static Html bestSoFar(Tuning tuning, String axis, ToDoubleFunction<Trial> cost) {
    Chart chart = new Chart("Validation accuracy, %", axis);
    for (Tuning.Subject subject : tuning.subjects()) {
      DoubleStream.Builder xs = DoubleStream.builder();
      DoubleStream.Builder ys = DoubleStream.builder();
      double spent = 0;
      double best = -1;
      for (Trial trial : subject.search().trials()) {
        spent += cost.applyAsDouble(trial);
        double next =
            trial.outcome().completed() ? Math.max(best, 100 * trial.outcome().accuracy()) : best;
        for (double y : DoubleStream.of(best, next).filter(value -> value >= 0).toArray()) {
          xs.accept(spent);
          ys.accept(y);
        }
        best = next;
      }
      chart.add(subject.name(), Chart.Style.LINE, xs.build().toArray(), ys.build().toArray());
    }
    return chart.svg();
  }

  private static Html against(Tuning tuning, Dimension dimension) {
    Function<Trial, String> value = trial -> requireNonNull(trial.settings().get(dimension.name()));
    ToDoubleFunction<Trial> x;
    String axis;
    Html key = Html.of("");
    if (dimension instanceof Dimension.Range range) {
      x =
          trial ->
              range.log()
                  ? Math.log10(range.numberOf(value.apply(trial)))
                  : range.numberOf(value.apply(trial));
      axis =
          (range.log() ? "log₁₀ of " : "")
              + range.name()
              + (range.unit().isEmpty() ? "" : ", " + range.unit());
    } else {
      List<String> values = ((Dimension.Choice) dimension).values();
      x = trial -> values.indexOf(value.apply(trial)) + 1;
      axis = dimension.name() + ", by its number below";
      key =
          Html.of(
              "<ol class=note>%s</ol>",
              values.stream().map(one -> Html.of("<li>%s</li>", one)).toList());
    }
    Chart chart = new Chart("Validation accuracy, %", axis);
    for (Tuning.Subject subject : tuning.subjects()) {
      List<Trial> scored =
          scored(subject)
              .filter(
                  trial ->
                      dimension
                          .placeOf(trial.settings().getOrDefault(dimension.name(), ""))
                          .isPresent())
              .toList();
      chart.add(
          subject.name(),
          Chart.Style.DOTS,
          scored.stream().mapToDouble(x).toArray(),
          scored.stream().mapToDouble(trial -> 100 * trial.outcome().accuracy()).toArray());
    }
    return Html.of("<div>%s%s</div>", chart.svg(), key);
  }

  private static Html trials(Tuning tuning, Tuning.Subject subject) {
    Map<Outcome.State, Long> states =
        subject.search().trials().stream()
            .collect(
                Collectors.groupingBy(
                    trial -> trial.outcome().state(), TreeMap::new, Collectors.counting()));
    return Html.of(
        "<h3>%s</h3><p class=note>Trials: %s.</p>%s",
        subject.name(),
        states.entrySet().stream()
            .map(state -> state.getValue() + " " + state.getKey().words())
            .collect(Collectors.joining(", ")),
        Html.table(
            row(tuning.space().names(), "Trial", "State", "Validation", "Training", "Delay"),
            scored(subject)
                .sorted(Comparator.comparingDouble(trial -> -trial.outcome().accuracy()))
                .limit(LISTED_TRIALS)
                .map(
                    trial ->
                        row(
                            values(tuning, trial),
                            String.valueOf(trial.number()),
                            trial.outcome().state().words(),
                            percent(trial.outcome().accuracy()),
                            Html.fixed(trial.outcome().seconds(), 1) + " s",
                            Html.fixed(requireNonNull(trial.outcome().delay()).totalMs(), 0)
                                + " ms"))));
  }

  private static List<String> values(Tuning tuning, Trial trial) {
    return tuning.space().names().stream()
        .map(name -> trial.settings().getOrDefault(name, "default"))
        .toList();
  }

  private static Stream<Trial> scored(Tuning.Subject subject) {
    return subject.search().trials().stream()
        .filter(trial -> trial.outcome().validationAccuracy() != null);
  }

  private static List<String> row(Collection<String> last, String... first) {
    return Stream.concat(Stream.of(first), last.stream()).toList();
  }
}
