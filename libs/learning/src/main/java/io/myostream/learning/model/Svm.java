package io.myostream.learning.model;

import io.myostream.learning.graph.Node;
import io.myostream.learning.graph.Operator;
import io.myostream.learning.training.FeatureTable;
import io.myostream.learning.training.Progress;
import io.myostream.learning.training.Setting;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import libsvm.svm;
import libsvm.svm_model;
import libsvm.svm_node;
import libsvm.svm_parameter;
import libsvm.svm_problem;

/**
 * LIBSVM's support vector machines with an RBF kernel, one for each pair of gestures. A gesture's
 * logit is its least margin against any other, so one that wins all of its pairs is on top.
 */
record Svm(
    @Setting("features and groups, separated by commas") String features,
    @Setting(value = "the cost of a window inside the margin", min = 1e-6, max = 1e6) double cost,
    @Setting(value = "the kernel's gamma, times the number of features", min = 1e-6, max = 1e3)
        double gamma,
    @Setting(value = "the most windows to learn from", min = 100, max = 100_000) int maxWindows)
    implements FeatureClassifier {
  static final Svm DEFAULT = new Svm(FEATURES, 1, 1, 10_000);
  static final Models.Entry ENTRY =
      new Models.Entry(
          "svm",
          "support vector machines with an RBF kernel",
          DEFAULT,
          new SearchDefaults(
              """
              cost: {min: 0.1, max: 1000, log: true}
              gamma: {min: 0.01, max: 3, log: true}
              """));

  /** Margins are about 1, and this brings their temperature within the range that is fitted. */
  private static final double LOGITS_A_MARGIN = 8;

  /** A gesture's margin against itself, which must never be its least. */
  private static final double NO_RIVAL = 1e4;

  static {
    svm.svm_set_print_string_function(text -> {});
  }

  @Override
  public Node logits(FeatureTable table, long seed, Progress progress) {
    progress.update(0, "finding support vectors");
    return graph(train(table), table);
  }

  svm_model train(FeatureTable table) {
    svm_problem problem = new svm_problem();
    problem.l = table.size();
    problem.y = IntStream.range(0, table.size()).mapToDouble(table::label).toArray();
    problem.x =
        IntStream.range(0, table.size())
            .mapToObj(e -> nodes(table.row(e)))
            .toArray(svm_node[][]::new);
    svm_parameter settings = new svm_parameter();
    settings.svm_type = svm_parameter.C_SVC;
    settings.kernel_type = svm_parameter.RBF;
    settings.C = cost;
    settings.gamma = gamma / table.columns();
    settings.cache_size = 64;
    settings.eps = 1e-3;
    settings.shrinking = 1;
    return svm.svm_train(problem, settings);
  }

  static svm_node[] nodes(float[] row) {
    svm_node[] nodes = new svm_node[row.length];
    for (int i = 0; i < row.length; i++) {
      nodes[i] = new svm_node();
      nodes[i].index = i + 1;
      nodes[i].value = row[i];
    }
    return nodes;
  }

  /**
   * LIBSVM numbers classes as it meets them, keeps their support vectors together, and takes a
   * positive value for the earlier class of a pair.
   */
  static Node graph(svm_model model, FeatureTable table) {
    int count = model.nr_class;
    int[] classOf = new int[count];
    IntStream.range(0, count).forEach(c -> classOf[model.label[c]] = c);
    Node x = table.input();
    Node norm = x.times(x).reshape(1, x.size()).mean(1).times(x.scalar(x.size()));
    Node kernel =
        table
            .closeness(x, Arrays.stream(model.sv_indices).map(fromOne -> fromOne - 1).toArray())
            .minus(norm)
            .times(x.scalar(model.param.gamma))
            .apply(Operator.standard("Exp"), List.of(model.l));
    List<Node> rows = new ArrayList<>();
    for (int own : classOf) {
      int first = Arrays.stream(model.nSV, 0, own).sum();
      rows.add(
          kernel
              .slice(0, first, first + model.nSV[own])
              .dot(
                  x.matrixOf(
                      model.nSV[own],
                      count,
                      (v, g) ->
                          classOf[g] == own
                              ? 0
                              : Math.abs(
                                  model
                                      .sv_coef[classOf[g] > own ? classOf[g] - 1 : classOf[g]][
                                      first + v]))));
    }
    // In row a and column b, what the support vectors of a add to its margin against b.
    Node support = Node.concat(0, rows).reshape(count, count);
    Node deficits =
        support
            .transpose(1, 0)
            .minus(support)
            .minus(x.matrixOf(count, count, (a, b) -> bias(model, classOf[a], classOf[b])));
    return deficits.globalMaxPool().times(x.scalar(-LOGITS_A_MARGIN));
  }

  private static double bias(svm_model model, int own, int rival) {
    if (own == rival) {
      return NO_RIVAL;
    }
    int low = Math.min(own, rival);
    int pair = low * (2 * model.nr_class - low - 1) / 2 + Math.max(own, rival) - low - 1;
    return own < rival ? -model.rho[pair] : model.rho[pair];
  }
}
