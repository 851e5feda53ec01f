package io.myostream.learning.evaluation;

import io.myostream.learning.data.Examples;
import io.myostream.learning.graph.Node;
import io.myostream.learning.graph.Operator;
import io.myostream.learning.model.Fit;
import io.myostream.learning.model.Model;
import io.myostream.learning.training.Progress;
import io.myostream.learning.training.Setting;
import io.myostream.signal.feature.FeatureSet;
import io.myostream.signal.recipe.Recipe;
import io.myostream.signal.recipe.Representation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A model that is neither neural nor linear: a complete binary tree, which cuts each feature in
 * turn at its mean. Node n has the children 2n + 1 and 2n + 2.
 */
public record DecisionTree(@Setting(value = "levels of the tree", max = 12) int depth)
    implements Model {

  @Override
  public Representation representation(Recipe samples) {
    return new Representation.Features(FeatureSet.parse("MAV"));
  }

  @Override
  public Fit fit(Examples examples, long seed, Progress progress) {
    return new Fit(
        logits(examples),
        () ->
            examples
                .holdOut()
                .map(sides -> new Fit.Unseen(logits(sides.training()), sides.validation())));
  }

  private Node logits(Examples examples) {
    int size = examples.recipe().tensorSize();
    int gestures = examples.gestures().size();
    float[][] x = new float[examples.size()][size];
    IntStream.range(0, x.length).forEach(e -> examples.copy(e, x[e], 0));

    int branches = (1 << depth) - 1;
    List<Integer> nodes = IntStream.rangeClosed(0, 2 * branches).boxed().toList();
    List<Integer> features =
        nodes.stream().map(n -> (31 - Integer.numberOfLeadingZeros(n + 1)) % size).toList();
    List<List<Integer>> reaching =
        new ArrayList<>(List.of(IntStream.range(0, x.length).boxed().toList()));
    List<Float> cuts = new ArrayList<>(Collections.nCopies(nodes.size(), 0f));
    for (int n = 0; n < branches; n++) {
      int feature = features.get(n);
      List<Integer> own = reaching.get(n);
      float cut = (float) own.stream().mapToDouble(e -> x[e][feature]).average().orElse(0);
      cuts.set(n, cut);
      reaching.add(own.stream().filter(e -> x[e][feature] <= cut).toList());
      reaching.add(own.stream().filter(e -> x[e][feature] > cut).toList());
    }

    // One weight for each leaf and gesture: its count there, plus 1 so that the logarithm is
    // finite.
    List<Integer> cells = IntStream.range(0, (branches + 1) * gestures).boxed().toList();
    List<Float> counts =
        cells.stream()
            .map(
                c ->
                    1f
                        + reaching.get(branches + c / gestures).stream()
                            .filter(e -> examples.get(e).gesture() == c % gestures)
                            .count())
            .toList();
    Operator tree =
        Operator.ml("TreeEnsembleRegressor")
            .withInt("n_targets", gestures)
            .withInts("nodes_treeids", Collections.nCopies(nodes.size(), 0))
            .withInts("nodes_nodeids", nodes)
            .withStrings(
                "nodes_modes",
                nodes.stream().map(n -> n < branches ? "BRANCH_LEQ" : "LEAF").toList())
            .withInts("nodes_featureids", features)
            .withFloats("nodes_values", cuts)
            .withInts(
                "nodes_truenodeids", nodes.stream().map(n -> n < branches ? 2 * n + 1 : 0).toList())
            .withInts(
                "nodes_falsenodeids",
                nodes.stream().map(n -> n < branches ? 2 * n + 2 : 0).toList())
            .withInts("target_treeids", Collections.nCopies(cells.size(), 0))
            .withInts("target_nodeids", cells.stream().map(c -> branches + c / gestures).toList())
            .withInts("target_ids", cells.stream().map(c -> c % gestures).toList())
            .withFloats("target_weights", counts);
    return Node.input(examples.recipe().shape(), 0)
        .apply(tree, List.of(gestures))
        .apply(Operator.standard("Log"), List.of(gestures));
  }
}
