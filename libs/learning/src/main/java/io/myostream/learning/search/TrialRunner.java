package io.myostream.learning.search;

import io.myostream.classifier.Classifier;
import io.myostream.learning.data.Fold;
import io.myostream.learning.data.Repetition;
import io.myostream.learning.data.WindowCache;
import io.myostream.learning.evaluation.Experiment;
import io.myostream.learning.evaluation.Timing;
import io.myostream.learning.evaluation.TrainedModel;
import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.training.Progress;
import io.myostream.signal.Numbers;
import io.myostream.signal.recipe.Recipe;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;

/**
 * Runs one subject's trials. It keeps only the training side of its fold, so no trial can see test
 * data. All trials share filtered signal and features. Safe for threads.
 */
public final class TrialRunner {
  private static final Duration TIMING = Duration.ofMillis(2);

  private final Fold validation;
  private final TrainingOptions base;
  private final double maxDelayMs;
  private final Journal journal;
  private final String data;
  private final WindowCache cache = new WindowCache();

  /** Refuses a fold with too little training data to set some aside. */
  public TrialRunner(Fold fold, TrainingOptions base, double maxDelayMs, Journal journal) {
    validation = fold.limitedTo(base.repetitions()).validation();
    this.base = base;
    this.maxDelayMs = maxDelayMs;
    this.journal = journal;
    data =
        Repetition.fingerprint(validation.training()) + Repetition.fingerprint(validation.test());
  }

  /** Runs a trial on the calling thread. Settings that cannot be trained give a failure. */
  public Outcome run(Map<String, String> settings, List<Double> bar, Progress progress) {
    try {
      Optional<Outcome> known = known(settings, bar);
      if (known.isPresent()) {
        return known.get();
      }
      Outcome outcome = train(base.with(settings), new MedianPruner(bar, progress));
      journal.add(key(settings, bar), outcome);
      return outcome;
    } catch (IllegalArgumentException e) {
      return Outcome.failure(String.valueOf(e.getMessage()));
    } catch (CancellationException | UncheckedIOException e) {
      throw e;
    } catch (RuntimeException | OutOfMemoryError e) {
      return Outcome.failure("training failed with " + e);
    }
  }

  /** The outcome of a trial that need not be run: one in the journal, or one that cannot be. */
  Optional<Outcome> known(Map<String, String> settings, List<Double> bar) {
    try {
      return journal.find(key(settings, bar));
    } catch (IllegalArgumentException e) {
      return Optional.of(Outcome.failure(String.valueOf(e.getMessage())));
    }
  }

  /** A digest of its data and options, which keeps its trials apart from others in a journal. */
  String identity() {
    return Journal.key(data, base, maxDelayMs);
  }

  private String key(Map<String, String> settings, List<Double> bar) {
    TrainingOptions options = base.with(settings);
    return Journal.key(
        identity(), options.architecture(), validation.samples(options.recipe()), bar);
  }

  int channels() {
    return validation.training().get(0).recording().info().channels();
  }

  private Outcome train(TrainingOptions options, MedianPruner pruner) {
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
      message = "it fell far behind earlier trials";
    }
    return new Outcome(
        state, model.accuracy(), model.trainingSeconds(), delay, pruner.merits(), message);
  }

  private String tooSlow(Delay delay) {
    return String.format(
        Locale.ROOT,
        "its delay of %.1f ms is over the budget of %s ms",
        delay.totalMs(),
        Numbers.plain(maxDelayMs));
  }
}
