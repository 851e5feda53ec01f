package io.myostream.learning.search;

import io.myostream.classifier.Task;
import io.myostream.learning.data.Fold;
import io.myostream.learning.data.Folds;
import io.myostream.learning.data.TargetRecordings;
import io.myostream.learning.data.WindowCache;
import io.myostream.learning.evaluation.Experiment;
import io.myostream.learning.evaluation.Parallel;
import io.myostream.learning.evaluation.TrainedModel;
import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.model.Settings;
import io.myostream.learning.training.Progress;
import io.myostream.recordings.Dataset;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * What a search, sweep or selection works on: the subjects, the base options, and the journal of
 * finished trials.
 */
public final class Study {
  private static final String EPOCH_STEPS = "epoch-steps";
  private static final double EQUAL_HOP_SECONDS = 0.1;

  final TrainingOptions base;
  final Folds folds;
  final List<String> subjects;
  private final Journal journal;

  /** One subject's trials. */
  public record Trials(String subject, List<Trial> trials) {}

  /** Of a split with several folds, it uses the last. */
  public Study(Dataset dataset, List<String> subjects, TrainingOptions base, Journal journal) {
    this.base = base;
    this.journal = journal;
    folds =
        new Folds(
            base.architecture().task() == Task.AXES ? TargetRecordings.of(dataset) : dataset,
            base.split());
    this.subjects = folds.tested(subjects);
  }

  /** The same study with some settings changed for every trial. */
  Study with(Map<String, String> settings) {
    return new Study(base.with(settings), folds, subjects, journal);
  }

  private Study(TrainingOptions base, Folds folds, List<String> subjects, Journal journal) {
    this.base = base;
    this.folds = folds;
    this.subjects = subjects;
    this.journal = journal;
  }

  /** One subject's trials, and what became of the defaults. */
  record Searched(List<Trial> trials, Verdict verdict) {}

  /** Searches on this machine. A resumed search has only what is left of its time budget. */
  Searched search(
      Fold fold, SearchOptions options, List<Map<String, String>> suggestions, Progress progress) {
    TrialRunner runner = new TrialRunner(fold, base, options.delayBudgetMs(), journal);
    String key = Journal.key(runner.identity(), options);
    Instant start = Instant.now().minus(journal.spent(key));
    Search search = new Search(options, base, () -> start, suggestions);
    List<Trial> trials;
    try (LocalWorkers workers = new LocalWorkers(runner)) {
      trials = search.run(workers, progress.part(0, 0.8));
    } finally {
      if (options.maxSeconds() != null) {
        journal.spend(key, Duration.between(start, Instant.now()));
      }
    }
    try (LocalWorkers workers = new LocalWorkers(runner)) {
      return new Searched(trials, search.judge(workers, progress.part(0.8, 1)));
    }
  }

  /**
   * A runner for a choice that all subjects make together, which no one's test data may inform. It
   * has one validation fold, since the subjects supply the repetitions.
   */
  TrialRunner sharedRunner(Fold fold) {
    if (fold.crossesSubjects()
        && subjects.stream()
            .anyMatch(
                other ->
                    fold.training().stream()
                        .anyMatch(repetition -> repetition.subject().equals(other)))) {
      throw new IllegalArgumentException(
          "under this split one subject's test data is another's training data, so they cannot"
              + " choose together; name one subject");
    }
    return new TrialRunner(fold, base, Double.POSITIVE_INFINITY, journal, 1);
  }

  /** Trains on a subject's whole training side with these settings, and scores the test side. */
  TrainedModel test(String subject, Map<String, String> settings, Progress progress) {
    return folds.useLast(
        subject,
        fold ->
            Experiment.run(fold, base.with(settings), new WindowCache(), progress.named(subject)));
  }

  /** Each subject's test accuracy with the same settings. */
  public Map<String, Double> testAll(Map<String, String> settings, Progress progress) {
    List<Double> accuracies =
        Parallel.map(subjects, progress, (subject, own) -> test(subject, settings, own).accuracy());
    Map<String, Double> bySubject = new LinkedHashMap<>();
    subjects.forEach(subject -> bySubject.put(subject, accuracies.get(bySubject.size())));
    return bySubject;
  }

  /** Whether its split has other folds, whose test data the last fold's training side holds. */
  public boolean hasSeveralFolds() {
    return folds.use(subjects.get(0), all -> all.size() > 1);
  }

  /**
   * The setting that gives a network as many updates in an epoch whatever its windows: as many as a
   * hop of 100 ms gives the first subject. Empty for another model, or if the user has chosen.
   */
  public Map<String, String> equalUpdates() {
    Map<String, String> settings =
        Settings.of(base.architecture()).stream()
            .collect(Collectors.toMap(Settings.Entry::name, Settings.Entry::value));
    if (!settings.containsKey(EPOCH_STEPS) || base.given().contains(EPOCH_STEPS)) {
      return Map.of();
    }
    double seconds =
        folds.useLast(
            subjects.get(0),
            fold ->
                fold.training().stream()
                    .mapToDouble(
                        one ->
                            (double) (one.span().end() - one.span().start())
                                / one.recording().info().sampleRateHz())
                    .sum());
    return Map.of(
        EPOCH_STEPS,
        String.valueOf(
            Math.max(
                1,
                Math.round(
                    seconds
                        / EQUAL_HOP_SECONDS
                        / Integer.parseInt(settings.getOrDefault("batch", "1"))))));
  }

  /** The mean of a figure that each subject has. */
  public static double mean(Map<String, Double> bySubject) {
    return bySubject.values().stream().mapToDouble(Double::doubleValue).average().orElseThrow();
  }
}
