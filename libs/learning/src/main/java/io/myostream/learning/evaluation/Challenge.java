package io.myostream.learning.evaluation;

import io.myostream.classifier.Classifier;
import io.myostream.classifier.Decision;
import io.myostream.classifier.ModelCard;
import io.myostream.classifier.Task;
import io.myostream.classifier.control.Control;
import io.myostream.learning.data.Background;
import io.myostream.learning.data.Examples;
import io.myostream.learning.data.Fold;
import io.myostream.learning.data.Repetition;
import io.myostream.learning.data.WindowCache;
import io.myostream.learning.events.EventRun;
import io.myostream.learning.onnx.BaseModel;
import io.myostream.learning.training.Progress;
import io.myostream.recordings.Recording;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Trains a candidate on a wearer's recent repetitions, and sets it against the current model. */
public final class Challenge {
  /** The new repetitions needed of each gesture: one to learn from, and one to test on. */
  public static final int MIN_REPETITIONS = 2;

  /**
   * The former name of {@link #MIN_REPETITIONS}.
   *
   * @deprecated use that
   */
  @Deprecated public static final int LEAST_REPETITIONS = MIN_REPETITIONS;

  /** The split's name on a candidate's card. */
  private static final String SPLIT = "recent";

  /** Both models' scores on the same repetitions: the mean recall, or for axes the mean R². */
  public record Outcome(
      TrainedModel candidate, double candidateScore, double currentScore, int repetitions) {

    /** Why the candidate must not take over; empty if it may. */
    public Optional<String> objection(double minScore, double minGain) {
      if (candidateScore < minScore) {
        return Optional.of(
            "it scores "
                + percent(candidateScore)
                + ", under the least allowed "
                + percent(minScore)
                + "; the labels may be wrong");
      }
      if (candidateScore <= currentScore || candidateScore < currentScore + minGain) {
        return Optional.of(comparison() + ", which is not enough of a gain");
      }
      ModelCard card = candidate.card();
      for (int g = 0; g < card.gestures().size(); g++) {
        if (Decision.isRest(card.gestures().get(g))
            && card.fullEffortLevels().get(g) > card.weakestEffort()) {
          return Optional.of(
              "what is labelled rest is stronger than a movement, so it would move a resting arm");
        }
      }
      return Optional.empty();
    }

    /** Both scores, in words. */
    public String comparison() {
      return "it scores " + percent(candidateScore) + " against " + percent(currentScore);
    }

    private static String percent(double share) {
      return String.format(Locale.ROOT, "%.1f %%", 100 * share);
    }
  }

  private Challenge() {}

  /**
   * Tests on the latest third of each gesture's recent repetitions. The candidate learns from the
   * rest of them, and from the older ones too where that validates better: they help unless the
   * armband has moved.
   *
   * @param recent oldest first; the current model must not have learned from them
   */
  public static Outcome run(
      Classifier current,
      List<Recording> older,
      List<Recording> recent,
      TrainingOptions options,
      @Nullable BaseModel base,
      Progress progress) {
    return run(current, older, recent, Background.NONE, options, base, progress);
  }

  /**
   * The same for a model of any task, whose candidate also learns from this background. For axes,
   * the recordings are those that {@link TargetRecordings} gives.
   */
  public static Outcome run(
      Classifier current,
      List<Recording> older,
      List<Recording> recent,
      Background background,
      TrainingOptions options,
      @Nullable BaseModel base,
      Progress progress) {
    Background unmeant =
        background.plus(Background.labelledIn(older)).plus(Background.labelledIn(recent));
    List<Repetition> fresh =
        recent.stream()
            .flatMap(recording -> Repetition.allOf(List.of(recording)).stream())
            .toList();
    List<Repetition> old = Repetition.allOf(older);
    Fold fold = latestThird(fresh);
    WindowCache cache = new WindowCache();
    if (current.card().task() == Task.EVENTS) {
      // A few repetitions could pass so small a test, and yet give false events all day.
      fold = alsoOn(old, fold);
    } else if (!old.isEmpty()
        && byGesture(fold.training()).stream().allMatch(own -> own.size() >= MIN_REPETITIONS)) {
      Fold validation = latestThird(fold.training());
      double alone =
          score(
              Experiment.run(validation.with(unmeant), options, base, cache, progress.step(0, 3)));
      double together =
          score(
              Experiment.run(
                  alsoOn(old, validation).with(unmeant),
                  options,
                  base,
                  cache,
                  progress.step(1, 3)));
      fold = together >= alone ? alsoOn(old, fold) : fold;
    }
    TrainedModel candidate =
        Experiment.run(fold.with(unmeant), options, base, cache, progress.step(2, 3));
    return new Outcome(
        candidate, score(candidate), score(current, fold, options, cache), fold.test().size());
  }

  private static double score(TrainedModel model) {
    return switch (model.card().task()) {
      case GESTURES -> score(model.predictions());
      case EVENTS -> model.card().scores().getOrDefault("recall", 0.0);
      case AXES -> model.accuracy();
    };
  }

  private static double score(
      Classifier model, Fold fold, TrainingOptions options, WindowCache cache) {
    List<String> outputs = model.card().gestures();
    return switch (model.card().task()) {
      case GESTURES ->
          score(Prediction.of(model, Examples.of(fold.test(), model.recipe(), outputs, cache)));
      case EVENTS ->
          new EventRun(model, Control.of(Map.of()))
              .score(fold, options.seed(), Progress.NONE)
              .recall()
              .fraction();
      case AXES -> AxisScores.of(outputs, AxisPrediction.of(model, fold.test())).meanR2();
    };
  }

  private static Collection<List<Repetition>> byGesture(List<Repetition> repetitions) {
    return repetitions.stream().collect(Collectors.groupingBy(Repetition::gesture)).values();
  }

  private static Fold latestThird(List<Repetition> repetitions) {
    Set<Repetition> held =
        byGesture(repetitions).stream()
            .filter(own -> own.size() >= MIN_REPETITIONS)
            .flatMap(own -> own.stream().skip(own.size() - Math.max(1L, own.size() / 3)))
            .collect(Collectors.toSet());
    return new Fold(
        SPLIT,
        repetitions.stream().filter(one -> !held.contains(one)).toList(),
        repetitions.stream().filter(held::contains).toList(),
        Fold.Sharing.NOTHING);
  }

  /** Adds the older repetitions of the same gestures. Others could not be tested. */
  private static Fold alsoOn(List<Repetition> old, Fold fold) {
    Set<String> gestures =
        fold.training().stream().map(Repetition::gesture).collect(Collectors.toSet());
    return new Fold(
        SPLIT,
        Stream.concat(
                old.stream().filter(one -> gestures.contains(one.gesture())),
                fold.training().stream())
            .toList(),
        fold.test(),
        Fold.Sharing.NOTHING);
  }

  private static double score(List<Prediction> predictions) {
    return predictions.stream()
        .collect(Collectors.groupingBy(Prediction::truth, TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .mapToDouble(Scores::accuracy)
        .average()
        .orElse(0);
  }
}
