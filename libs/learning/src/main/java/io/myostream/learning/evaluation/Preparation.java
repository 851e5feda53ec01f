package io.myostream.learning.evaluation;

import static java.util.stream.Collectors.toSet;

import io.myostream.classifier.ModelCard;
import io.myostream.learning.data.Examples;
import io.myostream.learning.data.Fold;
import io.myostream.learning.data.Repetition;
import io.myostream.learning.data.WindowCache;
import io.myostream.learning.model.Model;
import io.myostream.recordings.RecordingInfo;
import io.myostream.signal.problem.InvalidInputException;
import io.myostream.signal.problem.Remedy;
import io.myostream.signal.recipe.Recipe;
import io.myostream.signal.recipe.RecipeOptions;
import io.myostream.signal.recipe.Representation;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Settles the recipe and the gestures for a fold, and refuses data that cannot be learned from. */
final class Preparation {
  private Preparation() {}

  /** The training windows of a fold, as the model is to see them. */
  static Examples trainingExamples(
      Fold fold, Model model, RecipeOptions options, @Nullable ModelCard base, WindowCache cache) {
    RecordingInfo first = fold.training().get(0).recording().info();
    Recipe samples = fold.samples(options);
    List<Repetition> all = Stream.concat(fold.training().stream(), fold.test().stream()).toList();
    for (Repetition repetition : all) {
      RecordingInfo info = repetition.recording().info();
      if (!samples.fits(info.channels(), info.sampleRateHz())) {
        throw new IllegalArgumentException(
            info.name()
                + " has "
                + Recipe.describe(info.channels(), info.sampleRateHz())
                + " but "
                + first.name()
                + " has "
                + Recipe.describe(first.channels(), first.sampleRateHz())
                + "; one model needs one kind of signal, so check the columns or state the rate");
      }
    }
    List<String> own = gestures(fold);
    // In the order of the model to start from, so that its last layer fits.
    List<String> gestures =
        base != null && Set.copyOf(own).equals(Set.copyOf(base.gestures())) ? base.gestures() : own;
    Examples windows =
        Examples.of(fold.training(), samples, gestures, cache).filter(fold::trainsOn);
    int[] counts = windows.counts();
    for (int g = 0; g < counts.length; g++) {
      if (counts[g] == 0) {
        throw windowTooLong(samples, "training repetition of " + gestures.get(g));
      }
    }
    if (!fold.test().isEmpty()
        && Examples.of(fold.test(), samples, gestures, cache).stream().noneMatch(fold::testsOn)) {
      throw windowTooLong(samples, "test repetition");
    }
    Representation representation =
        base == null ? model.representation(samples) : inherited(base.recipe().parse(), samples);
    if (representation instanceof Representation.Features features
        && features.set().needsFitting()) {
      double rms =
          Math.sqrt(
              windows.stream()
                  .mapToDouble(example -> Math.pow(example.window().level(), 2))
                  .average()
                  .orElseThrow());
      representation = new Representation.Features(features.set().fittedTo(rms));
    }
    return Examples.of(fold.training(), samples.with(representation), gestures, cache)
        .filter(fold::trainsOn);
  }

  private static Representation inherited(Recipe base, Recipe samples) {
    if (!base.fits(samples.channels(), samples.sampleRateHz())
        || !base.conditioning().equals(samples.conditioning())
        || base.windowSamples() != samples.windowSamples()) {
      throw new IllegalArgumentException(
          "the model to start from needs " + words(base) + ", but this is " + words(samples));
    }
    return base.representation();
  }

  private static String words(Recipe recipe) {
    return Recipe.describe(recipe.channels(), recipe.sampleRateHz())
        + " in windows of "
        + recipe.windowSamples()
        + " samples with the filter "
        + recipe.conditioning().filterText();
  }

  private static List<String> gestures(Fold fold) {
    Set<String> trained = fold.training().stream().map(Repetition::gesture).collect(toSet());
    for (Repetition repetition : fold.test()) {
      if (!trained.contains(repetition.gesture())) {
        throw new IllegalArgumentException(
            "the gesture "
                + repetition.gesture()
                + " is in the test data ("
                + repetition.recording().info().name()
                + ") but not in the training data; record it for training too, or list its label"
                + " under unlabelled");
      }
    }
    if (trained.size() < 2) {
      throw new IllegalArgumentException(
          "the training data holds only the gesture "
              + trained.iterator().next()
              + "; a classifier needs at least two");
    }
    return fold.training().stream()
        .map(Repetition::recording)
        .distinct()
        .flatMap(recording -> recording.info().gestures().stream())
        .distinct()
        .filter(trained::contains)
        .toList();
  }

  private static IllegalArgumentException windowTooLong(Recipe recipe, String what) {
    int length = recipe.segmentation().length();
    return new InvalidInputException(
        "no "
            + what
            + " holds a whole window of "
            + length
            + " samples ("
            + Math.round(1000 * length / recipe.windowRateHz())
            + " ms); choose a shorter window",
        Remedy.CHANGE_WINDOW);
  }
}
