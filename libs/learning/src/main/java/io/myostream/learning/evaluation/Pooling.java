package io.myostream.learning.evaluation;

import io.myostream.classifier.ModelCard;
import io.myostream.learning.data.Examples;
import io.myostream.learning.data.Fold;
import io.myostream.learning.data.WindowCache;
import io.myostream.learning.fit.Alignment;
import io.myostream.learning.model.Lda;
import io.myostream.learning.model.Model;
import io.myostream.signal.recipe.Recipe;
import io.myostream.signal.recipe.RecipeOptions;
import org.jspecify.annotations.Nullable;

/** Gives a fold's training windows. Those of several people who wore a ring are aligned first. */
final class Pooling {
  /** A discriminant on many people gains nothing from windows that are closer than this. */
  private static final double THINNED_HOP_SECONDS = 0.1;

  private Pooling() {}

  static Examples trainingExamples(
      Fold fold, Model model, RecipeOptions options, @Nullable ModelCard base, WindowCache cache) {
    Recipe samples = fold.samples(options);
    if (!Alignment.poolsRings(fold, samples)) {
      return Preparation.trainingExamples(fold, model, options, base, cache);
    }
    Alignment people = Alignment.ofPeople(fold, samples);
    if (!(model instanceof Lda)) {
      return people.refined(
          Preparation.trainingExamples(people.fold(), model, options, base, cache));
    }
    int hop = samples.segmentation().hop();
    int skip = (int) Math.max(1, Math.round(THINNED_HOP_SECONDS * samples.windowRateHz()) / hop);
    RecipeOptions thinned =
        new RecipeOptions(
            options.filter(),
            options.decimate(),
            options.window(),
            String.valueOf(skip * hop),
            null);
    Examples examples = Preparation.trainingExamples(people.fold(), model, thinned, base, cache);
    // Self-fitting gives a discriminant the stranger's offset, so it may learn without any.
    return Alignment.centred(people.refined(examples)).hopping(hop);
  }
}
