package io.myostream.learning.model;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.myostream.learning.graph.Node;
import io.myostream.learning.graph.TreeEnsemble;
import io.myostream.learning.training.FeatureTable;
import io.myostream.learning.training.Progress;
import io.myostream.learning.training.Setting;
import java.io.IOException;
import java.nio.FloatBuffer;
import java.util.HashMap;
import java.util.Map;
import ml.dmlc.xgboost4j.java.Booster;
import ml.dmlc.xgboost4j.java.DMatrix;
import ml.dmlc.xgboost4j.java.XGBoost;
import ml.dmlc.xgboost4j.java.XGBoostError;

/** XGBoost's gradient-boosted trees: in each round, one tree for each gesture. */
record GradientBoosting(
    @Setting("features and groups, separated by commas") String features,
    @Setting("rounds of boosting") int rounds,
    @Setting(value = "the most levels of a tree", max = 16) int depth,
    @Setting(value = "learning rate", min = 1e-4, max = 1) double rate,
    @Setting(value = "the share of the features that each split chooses among", min = 0.01, max = 1)
        double featureShare)
    implements FeatureClassifier {
  static final GradientBoosting DEFAULT = new GradientBoosting(FEATURES, 100, 3, 0.2, 0.1);
  static final Models.Entry ENTRY =
      new Models.Entry(
          "gradient-boosting",
          "gradient-boosted decision trees",
          DEFAULT,
          new SearchDefaults(
              """
              rounds: {min: 30, max: 300, log: true}
              depth: {min: 1, max: 6}
              rate: {min: 0.03, max: 0.5, log: true}
              feature-share: {min: 0.05, max: 1, log: true}
              """));

  private static final ObjectMapper JSON = new ObjectMapper();

  @Override
  public Node logits(FeatureTable table, long seed, Progress progress) {
    try {
      Booster booster = train(table, seed, progress);
      try {
        return graph(booster, table);
      } finally {
        booster.dispose();
      }
    } catch (XGBoostError | IOException e) {
      throw new IllegalStateException("XGBoost failed", e);
    } catch (LinkageError e) {
      throw new IllegalArgumentException(
          "gradient-boosting needs the OpenMP library; install libgomp1 on Linux, or libomp on"
              + " macOS",
          e);
    }
  }

  /** The caller disposes of it. */
  Booster train(FeatureTable table, long seed, Progress progress) throws XGBoostError {
    FloatBuffer values = FloatBuffer.allocate(table.size() * table.columns());
    float[] labels = new float[table.size()];
    for (int e = 0; e < labels.length; e++) {
      values.put(table.row(e));
      labels[e] = table.label(e);
    }
    DMatrix data = new DMatrix(values.array(), table.size(), table.columns(), Float.NaN);
    Booster booster = null;
    try {
      data.setLabel(labels);
      Map<String, Object> settings =
          new HashMap<>(
              Map.of(
                  "objective",
                  "multi:softprob",
                  "num_class",
                  table.gestures(),
                  "max_depth",
                  depth,
                  "eta",
                  rate,
                  "colsample_bynode",
                  featureShare,
                  "seed",
                  seed,
                  "nthread",
                  1,
                  "verbosity",
                  0));
      booster = XGBoost.train(data, settings, 0, new HashMap<>(), null, null);
      for (int round = 0; round < rounds; round++) {
        progress.update((double) round / rounds, "boosting");
        booster.update(data, round);
      }
      Booster trained = booster;
      booster = null;
      return trained;
    } finally {
      data.dispose();
      if (booster != null) {
        booster.dispose();
      }
    }
  }

  /** It leaves out the base score, which is the same for every gesture. */
  static Node graph(Booster booster, FeatureTable table) throws XGBoostError, IOException {
    TreeEnsemble ensemble = new TreeEnsemble();
    String[] trees = booster.getModelDump((String) null, false, "json");
    for (int tree = 0; tree < trees.length; tree++) {
      add(ensemble, tree, JSON.readTree(trees[tree]), tree % table.gestures());
    }
    return ensemble.applyTo(table.input(), table.gestures());
  }

  private static void add(TreeEnsemble ensemble, int tree, JsonNode node, int gesture) {
    int id = node.path("nodeid").asInt();
    if (node.has("leaf")) {
      ensemble.leaf(tree, id, Map.of(gesture, node.path("leaf").asDouble()));
      return;
    }
    // XGBoost asks whether a value is below the threshold.
    ensemble.split(
        tree,
        id,
        Integer.parseInt(node.path("split").asText().substring(1)),
        Math.nextDown(node.path("split_condition").floatValue()),
        node.path("yes").asInt(),
        node.path("no").asInt());
    node.path("children").forEach(child -> add(ensemble, tree, child, gesture));
  }
}
