package io.myostream.learning.evaluation;

import io.myostream.classifier.Task;
import io.myostream.learning.data.Example;
import io.myostream.learning.data.Examples;
import io.myostream.learning.data.Fold;
import io.myostream.learning.data.Repetition;
import io.myostream.learning.data.WindowCache;
import io.myostream.learning.fit.Alignment;
import io.myostream.learning.model.Model;
import io.myostream.learning.model.Network;
import io.myostream.learning.onnx.BaseModel;
import io.myostream.learning.training.Progress;
import io.myostream.recordings.Recording;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Updates a model with one short labelled repetition of each gesture, after Vidovic et al.,
 * "Improving the Robustness of Myoelectric Pattern Recognition for Upper Limb Prostheses by
 * Covariate Shift Adaptation".
 *
 * <p>The earlier sessions are first aligned with the fresh one. The fresh windows then get a fixed
 * share of the weight, however many the earlier ones are. For a discriminant, that moves each mean
 * and the covariance by that share toward today's.
 */
public final class Refresh {
  private static final double FRESH_SHARE = 0.5;

  private Refresh() {}

  /**
   * Learns under the present model's architecture, settings and windows. Nothing is left to test
   * on, so the card has no accuracy.
   *
   * @param earlier what the present model learned from, with its background
   */
  public static TrainedModel train(
      BaseModel present, List<Recording> earlier, List<Recording> fresh, Progress progress) {
    TrainingOptions options =
        TrainingOptions.of(present.card().model(), Map.of()).following(present.card());
    List<Recording> all = Stream.concat(earlier.stream(), fresh.stream()).toList();
    Fold recorded =
        new Fold("none", Repetition.allOf(all), List.of(), Fold.Sharing.NOTHING)
            .withBackgroundIn(all);
    boolean ring = present.card().ring() || fresh.stream().anyMatch(one -> one.info().ring());
    Alignment days = Alignment.withFresh(recorded, fresh, recorded.samples(options.recipe()), ring);
    Model model = options.architecture();
    WindowCache cache = new WindowCache();
    if (options.pairs().isPresent() || model.task() != Task.GESTURES) {
      return Experiment.run(days.fold(), options, cache, progress);
    }
    return Experiment.trainOn(
        days.fold(),
        options,
        model,
        () ->
            weighted(
                days.refined(
                    Preparation.trainingExamples(
                        days.fold(), model, options.recipe(), present.card(), cache)),
                example -> fresh.contains(example.repetition().recording())),
        present,
        true,
        cache,
        progress,
        (training, part) ->
            model instanceof Network
                ? model.fineTune(present, training, options.seed(), part)
                : model.fit(training, options.seed(), part));
  }

  /** Repeats the fresh windows until they make up their share. */
  private static Examples weighted(Examples examples, Predicate<Example> isFresh) {
    long fresh = Math.max(1, examples.stream().filter(isFresh).count());
    double times =
        FRESH_SHARE / (1 - FRESH_SHARE) * (double) (examples.size() - fresh) / (double) fresh;
    int copies = (int) Math.max(1, Math.round(times));
    return examples.repeated(example -> isFresh.test(example) ? copies : 1);
  }
}
