package io.myostream.learning.search;

import static java.util.Objects.requireNonNull;

import io.myostream.learning.evaluation.Parallel;
import io.myostream.learning.statistics.Comparison;
import io.myostream.learning.training.Progress;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Every combination of window, overlap and kernel, on each subject's validation data.
 *
 * @param cells those that completed for every subject
 * @param comparisons empty for one subject
 * @param recommended null if no cell is within the budget
 * @param testAccuracies each subject's, with the recommended cell
 * @param fixed the settings that it added to every cell
 */
public record Sweep(
    SweepPlan plan,
    List<Study.Trials> trials,
    List<Cell> cells,
    List<Comparison> comparisons,
    @Nullable Cell recommended,
    Map<String, Double> testAccuracies,
    Map<String, String> fixed) {

  /** A sweep that added no setting. */
  public Sweep(
      SweepPlan plan,
      List<Study.Trials> trials,
      List<Cell> cells,
      List<Comparison> comparisons,
      @Nullable Cell recommended,
      Map<String, Double> testAccuracies) {
    this(plan, trials, cells, comparisons, recommended, testAccuracies, Map.of());
  }

  private static final double SWEEPING_SHARE = 0.95;

  /** One combination, with its mean accuracy and mean delay over the subjects. */
  public record Cell(Map<String, String> settings, double validationAccuracy, Delay delay) {}

  /** Sweeps one subject after another, each on all cores. */
  public static Sweep run(Study given, SweepPlan plan, Progress progress) {
    Map<String, String> fixed = given.equalUpdates();
    Study study = given.with(fixed);
    List<Map<String, String>> settings = plan.cells();
    List<Study.Trials> trials = new ArrayList<>();
    for (String subject : study.subjects) {
      Progress part =
          progress
              .part(0, SWEEPING_SHARE)
              .step(trials.size(), study.subjects.size())
              .named(subject);
      TrialRunner runner = study.folds.useLast(subject, study::sharedRunner);
      trials.add(
          new Study.Trials(
              subject,
              Parallel.map(
                  IntStream.range(0, settings.size()).boxed().toList(),
                  part,
                  (i, own) ->
                      new Trial(
                          i + 1, settings.get(i), runner.run(settings.get(i), List.of(), own)))));
    }
    List<Cell> cells =
        IntStream.range(0, settings.size()).boxed().flatMap(i -> cell(trials, i).stream()).toList();
    if (cells.isEmpty()) {
      throw new IllegalArgumentException(
          "no setting completed for every subject; " + failures(trials).get(0));
    }
    Optional<Cell> best =
        cells.stream()
            .filter(
                cell ->
                    cell.delay().totalMs() <= plan.maxDelayMs()
                        && Math.floor(cell.delay().windowMs()) <= plan.longestWindowMs())
            .max(
                Comparator.comparingDouble(Cell::validationAccuracy)
                    .thenComparingDouble(cell -> -cell.delay().windowMs() - cell.delay().hopMs()));
    return new Sweep(
        plan,
        trials,
        cells,
        compare(plan, trials),
        best.orElse(null),
        best.map(cell -> study.testAll(cell.settings(), progress.part(SWEEPING_SHARE, 1)))
            .orElse(Map.of()),
        fixed);
  }

  /** Each reason for which a combination failed. */
  public List<String> failures() {
    return failures(trials);
  }

  private static List<String> failures(List<Study.Trials> trials) {
    return incomplete(trials)
        .map(
            trial ->
                "a window of "
                    + trial.settings().get("window")
                    + " failed because "
                    + trial.outcome().message())
        .distinct()
        .toList();
  }

  private static Stream<Trial> incomplete(List<Study.Trials> trials) {
    return trials.stream()
        .flatMap(subject -> subject.trials().stream())
        .filter(trial -> !trial.outcome().completed());
  }

  private static Optional<Cell> cell(List<Study.Trials> trials, int index) {
    List<Outcome> outcomes =
        trials.stream().map(subject -> subject.trials().get(index).outcome()).toList();
    if (!outcomes.stream().allMatch(Outcome::completed)) {
      return Optional.empty();
    }
    List<Delay> delays = outcomes.stream().map(outcome -> requireNonNull(outcome.delay())).toList();
    return Optional.of(
        new Cell(
            trials.get(0).trials().get(index).settings(),
            mean(outcomes, Outcome::accuracy),
            new Delay(
                mean(delays, Delay::windowMs),
                mean(delays, Delay::hopMs),
                mean(delays, Delay::processingMs))));
  }

  /** A window with any failure is left out whole, so that every level averages the same cells. */
  private static List<Comparison> compare(SweepPlan plan, List<Study.Trials> trials) {
    Function<Trial, String> window = trial -> requireNonNull(trial.settings().get("window"));
    Set<String> spoilt = incomplete(trials).map(window).collect(Collectors.toSet());
    List<Comparison> comparisons = new ArrayList<>();
    Predicate<Trial> whole = trial -> !spoilt.contains(window.apply(trial));
    plan.levels()
        .keySet()
        .forEach(setting -> compare(setting, setting, trials, whole).ifPresent(comparisons::add));
    if (plan.overlapsPercent().contains(0) && plan.overlapsPercent().size() > 1) {
      // Ashraf et al. found that the window's length acts oppositely on these two.
      Predicate<Trial> disjoint = trial -> "0%".equals(trial.settings().get("overlap"));
      compare("disjoint window", "window", trials, whole.and(disjoint)).ifPresent(comparisons::add);
      compare("overlapping window", "window", trials, whole.and(disjoint.negate()))
          .ifPresent(comparisons::add);
    }
    return comparisons;
  }

  private static Optional<Comparison> compare(
      String name, String setting, List<Study.Trials> trials, Predicate<Trial> counts) {
    List<Map<String, Double>> rows =
        trials.stream()
            .<Map<String, Double>>map(
                subject ->
                    subject.trials().stream()
                        .filter(counts)
                        .collect(
                            Collectors.groupingBy(
                                trial -> requireNonNull(trial.settings().get(setting)),
                                LinkedHashMap::new,
                                Collectors.averagingDouble(trial -> trial.outcome().accuracy()))))
            .toList();
    if (rows.size() < 2 || rows.get(0).size() < 2) {
      return Optional.empty();
    }
    return Optional.of(
        Comparison.of(
            name,
            List.copyOf(rows.get(0).keySet()),
            rows.stream()
                .map(row -> row.values().stream().mapToDouble(Double::doubleValue).toArray())
                .toArray(double[][]::new)));
  }

  private static <T> double mean(List<T> items, ToDoubleFunction<T> figure) {
    return items.stream().mapToDouble(figure).average().orElseThrow();
  }
}
