package io.myostream.learning.graph;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Decision trees whose leaves add to the outputs, collected node by node into one ONNX operator.
 */
public final class TreeEnsemble {
  private final List<Integer> trees = new ArrayList<>();
  private final List<Integer> ids = new ArrayList<>();
  private final List<String> modes = new ArrayList<>();
  private final List<Integer> features = new ArrayList<>();
  private final List<Float> thresholds = new ArrayList<>();
  private final List<Integer> ifAtMost = new ArrayList<>();
  private final List<Integer> ifAbove = new ArrayList<>();
  private final List<Integer> leafTrees = new ArrayList<>();
  private final List<Integer> leafIds = new ArrayList<>();
  private final List<Integer> leafOutputs = new ArrayList<>();
  private final List<Float> leafValues = new ArrayList<>();

  /**
   * Adds a node that goes to {@code atMost} if the feature is at most the threshold. A tree's nodes
   * are added together, its root first.
   */
  public void split(int tree, int id, int feature, float threshold, int atMost, int above) {
    trees.add(tree);
    ids.add(id);
    modes.add("BRANCH_LEQ");
    features.add(feature);
    thresholds.add(threshold);
    ifAtMost.add(atMost);
    ifAbove.add(above);
  }

  /** Adds a leaf, with what it adds to some outputs. */
  public void leaf(int tree, int id, Map<Integer, Double> values) {
    split(tree, id, 0, 0, 0, 0);
    modes.set(modes.size() - 1, "LEAF");
    new TreeMap<>(values)
        .forEach(
            (output, value) -> {
              leafTrees.add(tree);
              leafIds.add(id);
              leafOutputs.add(output);
              leafValues.add(value.floatValue());
            });
  }

  /** The sums over the trees. */
  public Node applyTo(Node input, int outputs) {
    return input.apply(
        Operator.ml("TreeEnsembleRegressor")
            .withInt("n_targets", outputs)
            .withInts("nodes_treeids", trees)
            .withInts("nodes_nodeids", ids)
            .withStrings("nodes_modes", modes)
            .withInts("nodes_featureids", features)
            .withFloats("nodes_values", thresholds)
            .withInts("nodes_truenodeids", ifAtMost)
            .withInts("nodes_falsenodeids", ifAbove)
            .withInts("target_treeids", leafTrees)
            .withInts("target_nodeids", leafIds)
            .withInts("target_ids", leafOutputs)
            .withFloats("target_weights", leafValues),
        List.of(outputs));
  }
}
