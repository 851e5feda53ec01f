package io.myostream.learning.model;

import io.myostream.learning.data.Examples;
import io.myostream.learning.graph.Node;
import io.myostream.learning.training.FeatureTable;
import io.myostream.learning.training.Progress;
import io.myostream.signal.feature.FeatureSet;
import io.myostream.signal.recipe.Recipe;
import io.myostream.signal.recipe.Representation;

/** A classifier of standardised features that is fitted in one go, and then written as a graph. */
interface FeatureClassifier extends Model {
  /** The default features. */
  String FEATURES = "LS4,WAMP:0.2rms,LOGCOV,DLOGCOV";

  /** Its features and groups, separated by commas. */
  String features();

  /** The most windows that it learns from. */
  default int maxWindows() {
    return 100_000;
  }

  /** The fitted graph, ending in logits. */
  Node logits(FeatureTable table, long seed, Progress progress);

  @Override
  default Representation representation(Recipe samples) {
    return new Representation.Features(FeatureSet.parse(features()));
  }

  @Override
  default Fit fit(Examples examples, long seed, Progress progress) {
    return new Fit(
        logits(new FeatureTable(examples, maxWindows()), seed, progress.step(0, 2)),
        () ->
            examples
                .holdOutAnyway()
                .map(
                    sides ->
                        new Fit.Unseen(
                            logits(
                                new FeatureTable(sides.training(), maxWindows()),
                                seed,
                                progress.step(1, 2)),
                            sides.validation())));
  }
}
