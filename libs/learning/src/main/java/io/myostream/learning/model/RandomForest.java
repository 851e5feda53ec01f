package io.myostream.learning.model;

import io.myostream.learning.graph.Node;
import io.myostream.learning.graph.Operator;
import io.myostream.learning.graph.TreeEnsemble;
import io.myostream.learning.training.FeatureTable;
import io.myostream.learning.training.Progress;
import io.myostream.learning.training.Setting;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.IntStream;
import org.tribuo.MutableDataset;
import org.tribuo.classification.Label;
import org.tribuo.classification.LabelFactory;
import org.tribuo.classification.dtree.CARTClassificationTrainer;
import org.tribuo.classification.dtree.impurity.GiniIndex;
import org.tribuo.common.tree.LeafNode;
import org.tribuo.common.tree.SplitNode;
import org.tribuo.common.tree.TreeModel;
import org.tribuo.dataset.DatasetView;
import org.tribuo.impl.ArrayExample;
import org.tribuo.provenance.SimpleDataSourceProvenance;

/**
 * A random forest of Tribuo's decision trees. Each split chooses among the square root of the
 * number of features.
 */
record RandomForest(
    @Setting("features and groups, separated by commas") String features,
    @Setting("how many trees") int trees,
    @Setting(value = "the most levels of a tree", max = 64) int depth,
    @Setting(value = "the most windows to learn from", min = 100, max = 100_000) int maxWindows)
    implements FeatureClassifier {
  static final RandomForest DEFAULT = new RandomForest(FEATURES, 100, 24, 10_000);
  static final Models.Entry ENTRY =
      new Models.Entry(
          "random-forest",
          "the vote of many decision trees",
          DEFAULT,
          new SearchDefaults(
              """
              depth: {min: 4, max: 32}
              trees: {min: 30, max: 200, log: true}
              window: {min: 100ms, max: 300ms}
              """));

  /** Tribuo logs every tree. A logger's level lasts only while something refers to it. */
  private static final Logger TRIBUO = Logger.getLogger("org.tribuo");

  /** Added to each gesture's votes, so that no probability is 0. */
  private static final double PSEUDO_COUNT = 0.1;

  static {
    TRIBUO.setLevel(Level.WARNING);
  }

  @Override
  public Node logits(FeatureTable table, long seed, Progress progress) {
    return graph(train(table, seed, progress), table);
  }

  /** One tree at a time, so that it can show progress and be cancelled. */
  List<TreeModel<Label>> train(FeatureTable table, long seed, Progress progress) {
    LabelFactory labels = new LabelFactory();
    MutableDataset<Label> data =
        new MutableDataset<>(new SimpleDataSourceProvenance("windows", labels), labels);
    IntStream.range(0, table.size()).forEach(e -> data.add(example(table.row(e), table.label(e))));
    float share = (float) Math.min(0.99, 1 / Math.sqrt(table.columns()));
    CARTClassificationTrainer trainer =
        new CARTClassificationTrainer(depth, 1, 0, share, new GiniIndex(), seed);
    Random random = new Random(seed);
    List<TreeModel<Label>> forest = new ArrayList<>();
    while (forest.size() < trees) {
      progress.update((double) forest.size() / trees, "growing trees");
      forest.add(
          trainer.train(DatasetView.createBootstrapView(data, data.size(), random.nextLong())));
    }
    return forest;
  }

  /** Features and gestures are named by their indices. */
  static ArrayExample<Label> example(float[] row, int gesture) {
    return new ArrayExample<>(
        new Label(String.valueOf(gesture)),
        IntStream.range(0, row.length).mapToObj(String::valueOf).toArray(String[]::new),
        IntStream.range(0, row.length).mapToDouble(i -> row[i]).toArray());
  }

  static Node graph(List<TreeModel<Label>> forest, FeatureTable table) {
    TreeEnsemble ensemble = new TreeEnsemble();
    for (int tree = 0; tree < forest.size(); tree++) {
      List<org.tribuo.common.tree.Node<Label>> nodes =
          new ArrayList<>(List.of(forest.get(tree).getRoot()));
      for (int id = 0; id < nodes.size(); id++) {
        if (nodes.get(id) instanceof SplitNode<Label> split) {
          int feature =
              Integer.parseInt(
                  forest.get(tree).getFeatureIDMap().get(split.getFeatureID()).getName());
          float threshold = (float) split.splitValue();
          ensemble.split(
              tree,
              id,
              feature,
              threshold > split.splitValue() ? Math.nextDown(threshold) : threshold,
              nodes.size(),
              nodes.size() + 1);
          nodes.addAll(List.of(split.getLessThanOrEqual(), split.getGreaterThan()));
        } else {
          ensemble.leaf(
              tree,
              id,
              Map.of(
                  Integer.parseInt(((LeafNode<Label>) nodes.get(id)).getOutput().getLabel()), 1.0));
        }
      }
    }
    Node votes = ensemble.applyTo(table.input(), table.gestures());
    return votes
        .plus(votes.scalar(PSEUDO_COUNT))
        .apply(Operator.standard("Log"), List.of(table.gestures()));
  }
}
