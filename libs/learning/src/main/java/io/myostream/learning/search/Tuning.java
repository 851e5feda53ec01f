package io.myostream.learning.search;

import io.myostream.learning.evaluation.Parallel;
import io.myostream.learning.evaluation.TrainedModel;
import io.myostream.learning.strategy.Dimension;
import io.myostream.learning.strategy.Space;
import io.myostream.learning.training.Progress;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A search for each subject, and the settings that their winners have in common.
 *
 * @param shared null for one subject, and where subjects train on each other
 */
public record Tuning(
    SearchOptions options, Space space, List<Subject> subjects, @Nullable Shared shared) {
  private static final double SEARCHING_SHARE = 0.9;
  private static final int MAX_SUGGESTIONS = 3;

  /**
   * One subject's trials, and the winner trained on all of their training data.
   *
   * @param defaultsAccuracy the test accuracy with no search
   */
  public record Subject(
      Study.Trials search,
      Trial best,
      TrainedModel model,
      Verdict verdict,
      double defaultsAccuracy) {
    /** A subject whose winner was not compared with the defaults. */
    public Subject(Study.Trials search, Trial best, TrainedModel model) {
      this(
          search,
          best,
          model,
          new Verdict(Verdict.Kind.DEFAULTS_INCOMPLETE, best, best, 0, 0),
          Double.NaN);
    }

    public String name() {
      return search.subject();
    }

    /** The training time of the trials up to the winner, and of the winner. */
    public double secondsToBest() {
      return search.trials().stream()
          .filter(trial -> trial.number() <= best.number())
          .mapToDouble(trial -> trial.outcome().seconds())
          .sum();
    }
  }

  /** Settings for everyone, and each subject's test accuracy with them. */
  public record Shared(Map<String, String> settings, Map<String, Double> testAccuracies) {}

  private record Searched(Study.Trials search, Verdict verdict, boolean crossesSubjects) {}

  /**
   * Searches one subject after another, each on all cores. Each starts from the leaders of those
   * before, unless they train on each other's test data.
   */
  public static Tuning run(Study study, SearchOptions options, Progress progress) {
    Space space = options.spaceFor(study.base);
    List<Searched> searches = new ArrayList<>();
    for (String subject : study.subjects) {
      Progress part =
          progress
              .part(0, SEARCHING_SHARE)
              .step(searches.size(), study.subjects.size())
              .named(subject);
      searches.add(
          study.folds.useLast(
              subject,
              fold -> {
                Study.Searched found =
                    study.search(
                        fold,
                        options,
                        fold.crossesSubjects() ? List.of() : suggestions(searches),
                        part);
                return new Searched(
                    new Study.Trials(subject, found.trials()),
                    found.verdict(),
                    fold.crossesSubjects());
              }));
    }
    boolean share = searches.size() > 1 && searches.stream().noneMatch(Searched::crossesSubjects);
    Progress testing = progress.part(SEARCHING_SHARE, 1);
    List<Subject> subjects =
        Parallel.map(
            searches,
            testing.step(0, share ? 2 : 1),
            (searched, own) -> tested(study, searched, own));
    if (!share) {
      return new Tuning(options, space, subjects, null);
    }
    Map<String, String> common =
        common(space, subjects.stream().map(subject -> subject.best().settings()).toList());
    Map<String, Double> tests = new LinkedHashMap<>();
    if (subjects.stream()
        .allMatch(subject -> subject.best().settings().equals(subjects.get(0).best().settings()))) {
      subjects.forEach(subject -> tests.put(subject.name(), subject.model().accuracy()));
      return new Tuning(
          options, space, subjects, new Shared(subjects.get(0).best().settings(), tests));
    }
    return new Tuning(
        options, space, subjects, new Shared(common, study.testAll(common, testing.step(1, 2))));
  }

  /** The leaders that gained most for earlier subjects. */
  private static List<Map<String, String>> suggestions(List<Searched> earlier) {
    return earlier.stream()
        .map(Searched::verdict)
        .filter(verdict -> verdict.gain() > 0)
        .sorted(Comparator.comparingDouble(verdict -> -verdict.gain()))
        .map(verdict -> verdict.leader().settings())
        .distinct()
        .limit(MAX_SUGGESTIONS)
        .toList();
  }

  private static Subject tested(Study study, Searched searched, Progress progress) {
    String name = searched.search().subject();
    Verdict verdict = searched.verdict();
    TrainedModel model = study.test(name, verdict.winner().settings(), progress.step(0, 2));
    double ofDefaults =
        switch (verdict.kind()) {
          case DEFAULTS_BEST, WITHIN_NOISE -> model.accuracy();
          case IMPROVED -> study.test(name, Map.of(), progress.step(1, 2)).accuracy();
          case DEFAULTS_INCOMPLETE -> Double.NaN;
        };
    return new Subject(searched.search(), verdict.winner(), model, verdict, ofDefaults);
  }

  /** The mean test accuracy with no search; NaN if the defaults did not complete for someone. */
  public double meanDefaultsAccuracy() {
    return subjects.stream().mapToDouble(Subject::defaultsAccuracy).average().orElseThrow();
  }

  /** The mean of each real setting and the mode of each other, with ties going to the first. */
  static Map<String, String> common(Space space, List<Map<String, String>> winners) {
    Map<String, String> common = new LinkedHashMap<>();
    for (Dimension dimension : space.dimensions()) {
      // The defaults may leave a setting out, or lie outside its range.
      List<@Nullable String> all =
          winners.stream().<@Nullable String>map(winner -> winner.get(dimension.name())).toList();
      List<String> values = all.stream().filter(Objects::nonNull).toList();
      if (2 * values.size() <= all.size()) {
        continue;
      }
      // The milliseconds of a window are whole only as written.
      common.put(
          dimension.name(),
          dimension instanceof Dimension.Range range
                  && (!range.whole() || !range.unit().isEmpty())
                  && values.stream().allMatch(value -> range.placeOf(value).isPresent())
              ? range.text(values.stream().mapToDouble(range::numberOf).average().orElseThrow())
              : Collections.max(
                  values, Comparator.comparingInt(value -> Collections.frequency(values, value))));
    }
    return common;
  }

  /** The winners' mean test accuracy. */
  public double meanTestAccuracy() {
    return subjects.stream()
        .mapToDouble(subject -> subject.model().accuracy())
        .average()
        .orElseThrow();
  }

  /** Every subject's trials. */
  public List<Study.Trials> trials() {
    return subjects.stream().map(Subject::search).toList();
  }
}
