package io.myostream.learning.evaluation;

import io.myostream.classifier.Classifier;
import io.myostream.classifier.ModelCard;
import io.myostream.classifier.control.Control;
import io.myostream.classifier.fit.FitBasis;
import io.myostream.classifier.rejection.Rejector;
import io.myostream.learning.data.Examples;
import io.myostream.learning.data.Fold;
import io.myostream.learning.data.PairMixer;
import io.myostream.learning.data.Repetition;
import io.myostream.learning.data.Split;
import io.myostream.learning.data.WindowCache;
import io.myostream.learning.fit.BasisTraining;
import io.myostream.learning.graph.Graph;
import io.myostream.learning.model.AxisModel;
import io.myostream.learning.model.EventNetwork;
import io.myostream.learning.model.Fit;
import io.myostream.learning.model.Model;
import io.myostream.learning.onnx.BaseModel;
import io.myostream.learning.onnx.OnnxFile;
import io.myostream.learning.rejection.RejectorTraining;
import io.myostream.learning.training.Epoch;
import io.myostream.learning.training.Progress;
import io.myostream.recordings.Recording;
import io.myostream.signal.problem.InvalidInputException;
import io.myostream.signal.problem.Remedy;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Trains a model on one side of a fold, exports it, and scores the exported file on the other. */
public final class Experiment {
  /** In a card's scores, this and a member's name give that member's accuracy alone. */
  static final String MEMBER_SCORE = "member:";

  private static final String NO_FINE_TUNING =
      "a model of axes cannot be pre-trained or fine-tuned; train it afresh";

  private Experiment() {}

  /** Runs it on the calling thread. */
  public static TrainedModel run(
      Fold fold, TrainingOptions options, WindowCache cache, Progress progress) {
    return run(fold, options, null, cache, progress);
  }

  /** The same, fine-tuning a model if there is one. */
  public static TrainedModel run(
      Fold fold,
      TrainingOptions options,
      @Nullable BaseModel base,
      WindowCache cache,
      Progress progress) {
    return run(fold, options, options.architecture(), base, cache, progress);
  }

  /** The same with this model in place of the one that the options name. */
  static TrainedModel run(
      Fold fold,
      TrainingOptions options,
      Model model,
      @Nullable BaseModel base,
      WindowCache cache,
      Progress progress) {
    if (model instanceof EventNetwork events && base == null) {
      return EventExperiment.run(
          fold.limitedTo(options.repetitions()), options, events, Control.DEFAULTS, progress);
    }
    if (model instanceof AxisModel axes) {
      if (base != null) {
        throw new IllegalArgumentException(NO_FINE_TUNING);
      }
      return AxisExperiment.run(fold.limitedTo(options.repetitions()), options, axes, progress);
    }
    Fold limited = fold.limitedTo(options.repetitions());
    return conduct(
        options
            .pairs()
            .map(
                pairs ->
                    PairMixer.forTraining(
                        limited, pairs, limited.samples(options.recipe()), options.seed()))
            .orElse(limited),
        options,
        model,
        base,
        true,
        cache,
        progress,
        (training, part) ->
            base == null
                ? fit(model, training, options, part)
                : model.fineTune(base, training, options.seed(), part));
  }

  /**
   * Leaves out calibration and the chain's parts, which change no accuracy. For comparing settings.
   */
  public static TrainedModel trial(
      Fold fold, TrainingOptions options, WindowCache cache, Progress progress) {
    if (options.architecture() instanceof EventNetwork events) {
      return EventExperiment.run(
          fold, options, events, Control.DEFAULTS, progress.named(options.model()));
    }
    if (options.architecture() instanceof AxisModel axes) {
      // Its training loss rises with the noise that helps it, so no pruner may judge its epochs.
      return AxisExperiment.run(fold, options, axes, progress.named(options.model()));
    }
    return conduct(
        options
            .pairs()
            .map(
                pairs ->
                    PairMixer.forValidation(
                        fold, pairs, fold.samples(options.recipe()), options.seed()))
            .orElse(fold),
        options,
        options.architecture(),
        null,
        false,
        cache,
        progress,
        (training, part) ->
            new Fit(
                fit(options.architecture(), training, options, part).logits(), Optional::empty));
  }

  /**
   * Learns from all of several subjects' recordings, for others to start from. It has no scores.
   */
  public static TrainedModel pretrain(
      List<Recording> recordings, TrainingOptions options, Progress progress) {
    if (options.architecture() instanceof AxisModel) {
      throw new IllegalArgumentException(NO_FINE_TUNING);
    }
    if (options.pairs().isPresent()) {
      throw new IllegalArgumentException(
          "pairs are mixed from one wearer's movements, so leave them out of pre-training");
    }
    if (options.int8()) {
      throw new InvalidInputException(
          "an int8 model cannot be fine-tuned; pre-train with float weights",
          Remedy.KEEP_FLOAT_WEIGHTS);
    }
    return conduct(
        new Split(Split.Kind.NONE, 0).lastFold(recordings).limitedTo(options.repetitions()),
        options,
        options.architecture(),
        null,
        true,
        new WindowCache(),
        progress,
        (training, part) -> options.architecture().pretrain(training, options.seed(), part));
  }

  private static Fit fit(
      Model model, Examples training, TrainingOptions options, Progress progress) {
    return options.pairs().isPresent()
        ? model.fitMixed(training, options.seed(), progress)
        : model.fit(training, options.seed(), progress);
  }

  private static TrainedModel conduct(
      Fold fold,
      TrainingOptions options,
      Model model,
      @Nullable BaseModel base,
      boolean deployable,
      WindowCache cache,
      Progress progress,
      BiFunction<Examples, Progress, Fit> learning) {
    return trainOn(
        fold,
        options,
        model,
        () ->
            Pooling.trainingExamples(
                fold, model, options.recipe(), base == null ? null : base.card(), cache),
        base,
        deployable,
        cache,
        progress,
        learning);
  }

  /**
   * Trains on some windows of a fold, exports the result and scores it.
   *
   * @param deployable whether to add the parts that rejection and self-fitting need
   */
  static TrainedModel trainOn(
      Fold fold,
      TrainingOptions options,
      Model model,
      Supplier<Examples> windows,
      @Nullable BaseModel base,
      boolean deployable,
      WindowCache cache,
      Progress progress,
      BiFunction<Examples, Progress, Fit> learning) {
    ThreadMXBean clock = ManagementFactory.getThreadMXBean();
    long started = clock.getCurrentThreadCpuTime();
    progress.update(0, "cutting windows");
    Examples training = windows.get();
    // First, so that a background that is too short is refused before a network has trained.
    Optional<Rejector> rejector =
        deployable
            ? Optional.of(
                RejectorTraining.fit(training, fold.background().training(), options.seed(), cache))
            : Optional.empty();
    List<Epoch> curve = new ArrayList<>();
    Fit fit = learning.apply(training, recording(progress.part(0.05, 0.95), curve));
    ModelCard card =
        Cards.of(
            options, model, training, new Graph(fit.logits()).parameters(), fold.split(), cache);
    double temperature =
        fit.unseen().get().map(unseen -> TemperatureScaling.fit(unseen, card)).orElse(1.0);
    Optional<FitBasis.Numbers> basis = deployable ? BasisTraining.fit(training) : Optional.empty();
    double seconds = (clock.getCurrentThreadCpuTime() - started) / 1e9;

    progress.update(0.95, "testing");
    Map<String, String> parts = new HashMap<>(fit.metadata());
    rejector.ifPresent(own -> parts.put(Rejector.PART.metadataKey(), own.toText()));
    basis.ifPresent(own -> parts.put(FitBasis.PART.metadataKey(), own.toText()));
    if (deployable) {
      parts.put(Leaks.METADATA_KEY, Leaks.learned(fold.training(), base));
    }
    OnnxFile full =
        new OnnxFile(TemperatureScaling.apply(fit.logits(), temperature)).holding(parts);
    OnnxFile file = options.int8() ? full.inInt8() : full;
    Examples test =
        Examples.of(fold.test(), training.recipe(), card.gestures(), cache).filter(fold::testsOn);
    List<Prediction> predictions = predict(file, card, test);
    Map<String, Double> figures = new HashMap<>(Map.of("temperature", temperature));
    rejector.ifPresent(own -> figures.putAll(RejectionScores.of(own, fold, test)));
    double leaked = base == null ? 0 : Leaks.share(fold.test(), base);
    if (leaked > 0) {
      figures.put(Leaks.SCORE, leaked);
    }
    long people = fold.training().stream().map(Repetition::subject).distinct().count();
    if (people > 1) {
      figures.put("pooledSubjects", (double) people);
    }
    if (!predictions.isEmpty()) {
      figures.putAll(CardScores.of(card, predictions));
      fit.members()
          .forEach(
              (name, logits) ->
                  figures.put(
                      MEMBER_SCORE + name,
                      Scores.accuracy(predict(new OnnxFile(logits), card, test))));
      if (options.int8()) {
        figures.put("floatAccuracy", Scores.accuracy(predict(full, card, test)));
      }
    }
    ModelCard scored = card.withScores(figures);
    progress.update(1, "trained");
    return new TrainedModel(
        file.with(scored),
        options.int8() ? full.with(scored) : null,
        scored,
        curve,
        predictions,
        seconds);
  }

  private static List<Prediction> predict(OnnxFile file, ModelCard card, Examples test) {
    try (Classifier classifier = Classifier.load(file.with(card))) {
      return Prediction.of(classifier, test);
    }
  }

  static Progress recording(Progress progress, List<Epoch> curve) {
    return new Progress() {
      @Override
      public void update(double fraction, String activity) {
        progress.update(fraction, activity);
      }

      @Override
      public boolean goesOnAfter(Epoch epoch) {
        curve.add(epoch);
        return progress.goesOnAfter(epoch);
      }
    };
  }
}
