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
import io.myostream.learning.training.Progress;
import io.myostream.recordings.Dataset;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What a search, sweep or selection works on: the subjects, the base options, and the journal of
 * finished trials.
 */
public final class Study {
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

  /** Searches on this machine. A resumed search has only what is left of its time budget. */
  List<Trial> search(Fold fold, SearchOptions options, Progress progress) {
    TrialRunner runner = new TrialRunner(fold, base, options.delayBudgetMs(), journal);
    String key = Journal.key(runner.identity(), options);
    Instant start = Instant.now().minus(journal.spent(key));
    try (LocalWorkers workers = new LocalWorkers(runner)) {
      return new Search(options, base, () -> start).run(workers, progress);
    } finally {
      if (options.maxSeconds() != null) {
        journal.spend(key, Duration.between(start, Instant.now()));
      }
    }
  }

  /** A runner for a choice that all subjects make together, which no one's test data may inform. */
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
    return new TrialRunner(fold, base, Double.POSITIVE_INFINITY, journal);
  }

  /** Trains on a subject's whole training side with these settings, and scores the test side. */
  TrainedModel test(String subject, Map<String, String> settings, Progress progress) {
    return folds.useLast(
        subject,
        fold ->
            Experiment.run(fold, base.with(settings), new WindowCache(), progress.named(subject)));
  }

  /** Each subject's test accuracy with the same settings. */
  Map<String, Double> testAll(Map<String, String> settings, Progress progress) {
    List<Double> accuracies =
        Parallel.map(subjects, progress, (subject, own) -> test(subject, settings, own).accuracy());
    Map<String, Double> bySubject = new LinkedHashMap<>();
    subjects.forEach(subject -> bySubject.put(subject, accuracies.get(bySubject.size())));
    return bySubject;
  }

  /** The mean of a figure that each subject has. */
  public static double mean(Map<String, Double> bySubject) {
    return bySubject.values().stream().mapToDouble(Double::doubleValue).average().orElseThrow();
  }
}
