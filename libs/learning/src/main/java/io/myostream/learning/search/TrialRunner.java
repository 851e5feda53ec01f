package io.myostream.learning.search;

import io.myostream.classifier.Classifier;
import io.myostream.learning.data.Fold;
import io.myostream.learning.data.Repetition;
import io.myostream.learning.data.WindowCache;
import io.myostream.learning.evaluation.Experiment;
import io.myostream.learning.evaluation.Prediction;
import io.myostream.learning.evaluation.Timing;
import io.myostream.learning.evaluation.TrainedModel;
import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.training.Progress;
import io.myostream.signal.Numbers;
import io.myostream.signal.recipe.Recipe;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.IntFunction;
import java.util.stream.Collectors;

/**
 * Runs one subject's trials. It keeps only the training side of its fold, so no trial can see test
 * data. All trials share filtered signal and features. Safe for threads.
 */
public final class TrialRunner {
  private static final String BEHIND = "it fell behind earlier trials";
  private static final Duration TIMING = Duration.ofMillis(2);

  private static final int MAX_FOLDS = 3;

  private record Validation(Fold fold, String identity) {}

  private final List<Validation> validations;
  private final TrainingOptions base;
  private final double maxDelayMs;
  private final Journal journal;

  private final WindowCache cache = new WindowCache();

  /** Refuses a fold with too little training data to set some aside. */
  public TrialRunner(Fold fold, TrainingOptions base, double maxDelayMs, Journal journal) {
    this(fold, base, maxDelayMs, journal, MAX_FOLDS);
  }

  /** The same with at most so many validation folds. */
  TrialRunner(Fold fold, TrainingOptions base, double maxDelayMs, Journal journal, int folds) {
    this.base = base;
    this.maxDelayMs = maxDelayMs;
    this.journal = journal;
    validations =
        fold.limitedTo(base.repetitions()).validations(folds).stream()
            .map(
                one ->
                    new Validation(
                        one,
                        Journal.key(
                            Repetition.fingerprint(one.training())
                                + Repetition.fingerprint(one.test()),
                            base,
                            maxDelayMs)))
            .toList();
  }

  /** Runs a trial on the calling thread. Settings that cannot be trained give a failure. */
  public Outcome run(Map<String, String> settings, List<Double> bar, Progress progress) {
    return run(new Proposal(0, settings, bar), progress);
  }

  /** The same for a search's proposal. */
  public Outcome run(Proposal proposal, Progress progress) {
    try {
      return overFolds(
              proposal,
              k ->
                  stored(proposal, k)
                      .or(
                          () -> {
                            Outcome outcome =
                                train(
                                    validations.get(k).fold(),
                                    optionsOf(proposal),
                                    new MedianPruner(
                                        barOf(proposal, k), progress.step(k, validations.size())));
                            journal.add(key(proposal, k), outcome);
                            return Optional.of(outcome);
                          }))
          .orElseThrow();
    } catch (IllegalArgumentException e) {
      return Outcome.failure(String.valueOf(e.getMessage()));
    } catch (CancellationException | UncheckedIOException e) {
      throw e;
    } catch (RuntimeException | OutOfMemoryError e) {
      return Outcome.failure("training failed with " + e);
    }
  }

  /** The outcome of a trial that need not be run: one in the journal, or one that cannot be. */
  Optional<Outcome> known(Proposal proposal) {
    try {
      return overFolds(proposal, k -> stored(proposal, k));
    } catch (IllegalArgumentException e) {
      return Optional.of(Outcome.failure(String.valueOf(e.getMessage())));
    }
  }

  /** Goes through the folds until one does not complete. Empty if one has no outcome. */
  private Optional<Outcome> overFolds(Proposal proposal, IntFunction<Optional<Outcome>> outcomeOf) {
    List<Outcome> folds = new ArrayList<>();
    for (int k = 0; k < validations.size(); k++) {
      Optional<Outcome> outcome = outcomeOf.apply(k);
      if (outcome.isEmpty() || !outcome.get().completed()) {
        return outcome;
      }
      folds.add(outcome.get());
      if (k == 0
          && validations.size() > 1
          && proposal.floor() > 0
          && outcome.get().firstFold() < proposal.floor()) {
        return Optional.of(joined(folds, Outcome.State.STOPPED_EARLY, BEHIND));
      }
    }
    return Optional.of(joined(folds, Outcome.State.COMPLETE, ""));
  }

  private static Outcome joined(List<Outcome> folds, Outcome.State state, String message) {
    return new Outcome(
        state,
        folds.stream().mapToDouble(Outcome::accuracy).average().orElseThrow(),
        folds.stream().mapToDouble(Outcome::seconds).sum(),
        folds.get(0).delay(),
        folds.get(0).merits(),
        message,
        folds.stream()
            .map(one -> one.folds().isEmpty() ? List.of(one.accuracy()) : one.folds().get(0))
            .toList());
  }

  /** A digest of its data and options, which keeps its trials apart from others in a journal. */
  String identity() {
    return validations.get(0).identity();
  }

  private Optional<Outcome> stored(Proposal proposal, int fold) {
    return journal.find(key(proposal, fold));
  }

  private String key(Proposal proposal, int fold) {
    TrainingOptions options = optionsOf(proposal);
    Validation validation = validations.get(fold);
    return Journal.key(
        validation.identity() + (proposal.rerun() == 0 ? "" : "/" + proposal.rerun()),
        options.architecture(),
        validation.fold().samples(options.recipe()),
        barOf(proposal, fold));
  }

  private TrainingOptions optionsOf(Proposal proposal) {
    return base.with(proposal.settings()).seeded(base.seed() + proposal.rerun());
  }

  /** The bar comes from first folds, so only those are held against it. */
  private static List<Double> barOf(Proposal proposal, int fold) {
    return fold == 0 ? proposal.bar() : List.of();
  }

  int channels() {
    return validations.get(0).fold().training().get(0).recording().info().channels();
  }

  private Outcome train(Fold validation, TrainingOptions options, MedianPruner pruner) {
    Recipe samples = validation.samples(options.recipe());
    Delay least = Delay.of(samples, 0);
    if (least.totalMs() > maxDelayMs) {
      return new Outcome(Outcome.State.TOO_SLOW, null, 0, null, List.of(), tooSlow(least));
    }
    TrainedModel model = Experiment.trial(validation, options, cache, pruner);
    Delay delay;
    try (Classifier classifier = Classifier.load(model.onnx())) {
      delay =
          Delay.of(samples, Timing.microsPerWindow(classifier, validation, cache, TIMING) / 1000);
    }
    Outcome.State state = Outcome.State.COMPLETE;
    String message = "";
    if (delay.totalMs() > maxDelayMs) {
      state = Outcome.State.TOO_SLOW;
      message = tooSlow(delay);
    } else if (pruner.hasPruned()) {
      state = Outcome.State.STOPPED_EARLY;
      message = BEHIND;
    }
    return new Outcome(
        state,
        model.accuracy(),
        model.trainingSeconds(),
        delay,
        pruner.merits(),
        message,
        List.of(byRepetition(validation, model)));
  }

  /** In an order that no setting changes. One with no window gets the score of the whole. */
  private static List<Double> byRepetition(Fold validation, TrainedModel model) {
    if (model.predictions().isEmpty()) {
      return List.of(model.accuracy());
    }
    Map<Repetition, Double> scores = new LinkedHashMap<>();
    double overall = model.accuracy();
    validation.test().forEach(repetition -> scores.put(repetition, overall));
    scores.putAll(
        model.predictions().stream()
            .collect(
                Collectors.groupingBy(
                    Prediction::repetition,
                    LinkedHashMap::new,
                    Collectors.averagingInt(one -> one.isRight() ? 1 : 0))));
    return scores.values().stream().map(score -> Math.round(1e4 * score) / 1e4).toList();
  }

  private String tooSlow(Delay delay) {
    return String.format(
        Locale.ROOT,
        "its delay of %.1f ms is over the budget of %s ms",
        delay.totalMs(),
        Numbers.plain(maxDelayMs));
  }
}
