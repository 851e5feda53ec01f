package io.myostream.learning.model;

import io.myostream.learning.graph.Node;
import io.myostream.learning.graph.Operator;
import io.myostream.learning.training.FeatureTable;
import io.myostream.learning.training.Progress;
import io.myostream.learning.training.Setting;
import java.util.List;
import java.util.stream.IntStream;

/** The vote of the k nearest training windows, whose features the model's file therefore holds. */
record NearestNeighbours(
    @Setting("features and groups, separated by commas") String features,
    @Setting(value = "how many neighbours vote", max = 100) int neighbours,
    @Setting(value = "the most windows to keep", min = 100, max = 100_000) int maxWindows)
    implements FeatureClassifier {
  static final Models.Entry ENTRY =
      new Models.Entry(
          "knn",
          "the vote of the nearest training windows",
          new NearestNeighbours(FEATURES, 5, 10_000),
          new SearchDefaults(
              """
              neighbours: {min: 1, max: 50, log: true}
              window: {min: 100ms, max: 300ms}
              """));

  /** Added to each gesture's votes, so that no probability is 0. */
  private static final double PSEUDO_COUNT = 0.01;

  /** Moves a neighbour that has voted out of reach. */
  private static final double FAR = 1e30;

  @Override
  public Node logits(FeatureTable table, long seed, Progress progress) {
    Node closeness = table.closeness(table.input(), IntStream.range(0, table.size()).toArray());
    Node chosen = closeness.oneHotOfMax();
    for (int k = 1; k < Math.min(neighbours, table.size()); k++) {
      chosen = chosen.plus(closeness.minus(chosen.times(chosen.scalar(FAR))).oneHotOfMax());
    }
    return chosen
        .dot(chosen.matrixOf(table.size(), table.gestures(), (e, g) -> table.label(e) == g ? 1 : 0))
        .plus(chosen.scalar(PSEUDO_COUNT))
        .apply(Operator.standard("Log"), List.of(table.gestures()));
  }
}
