package io.myostream.learning.model;

import io.myostream.learning.graph.Node;
import io.myostream.learning.training.FeatureTable;
import io.myostream.learning.training.Progress;
import io.myostream.learning.training.Setting;
import io.myostream.signal.problem.InvalidInputException;
import io.myostream.signal.problem.Remedy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/** Quadratic discriminant analysis: a Gaussian with its own covariance for each gesture. */
record Qda(
    @Setting("features and groups, separated by commas") String features,
    @Setting(value = "how far each covariance is shrunk toward the identity", min = 1e-6, max = 1)
        double shrinkage)
    implements FeatureClassifier {
  static final Models.Entry ENTRY =
      new Models.Entry(
          "qda",
          "quadratic discriminant on any features",
          new Qda(FEATURES, 0.3),
          new SearchDefaults(
              """
              shrinkage: {min: 0.001, max: 0.9, log: true}
              window: {min: 100ms, max: 300ms}
              """));

  @Override
  public Node logits(FeatureTable table, long seed, Progress progress) {
    Node x = table.input();
    List<Node> logits = new ArrayList<>();
    for (int g = 0; g < table.gestures(); g++) {
      progress.update((double) g / table.gestures(), "fitting Gaussians");
      logits.add(logDensity(x, table, g));
    }
    return Node.concat(0, logits);
  }

  /** Of one gesture, with its prior, up to a constant. */
  private Node logDensity(Node x, FeatureTable table, int gesture) {
    int size = table.columns();
    List<float[]> rows =
        IntStream.range(0, table.size())
            .filter(e -> table.label(e) == gesture)
            .mapToObj(table::row)
            .toList();
    double[] mean =
        IntStream.range(0, size)
            .mapToDouble(i -> rows.stream().mapToDouble(row -> row[i]).average().orElseThrow())
            .toArray();
    DMatrixRMaj centred = new DMatrixRMaj(rows.size(), size);
    Arrays.setAll(centred.data, cell -> rows.get(cell / size)[cell % size] - mean[cell % size]);
    DMatrixRMaj root =
        CommonOps_DDRM.multTransA(
            (1 - shrinkage) / Math.max(1, rows.size() - 1), centred, centred, null);
    IntStream.range(0, size).forEach(i -> root.add(i, i, shrinkage));
    if (!DecompositionFactory_DDRM.chol(true).decompose(root)) {
      throw new InvalidInputException(
          "the features' covariance cannot be inverted; raise the setting shrinkage",
          Remedy.RAISE_SHRINKAGE);
    }
    double logVolume = IntStream.range(0, size).mapToDouble(i -> Math.log(root.get(i, i))).sum();
    TriangularSolver_DDRM.invertLower(root.data, size);
    Node white =
        x.minus(x.vectorOf(size, i -> mean[i]))
            .dot(x.matrixOf(size, size, (i, j) -> i <= j ? root.get(j, i) : 0));
    return white
        .times(white)
        .reshape(1, size)
        .mean(1)
        .times(x.scalar(-size / 2.0))
        .plus(x.scalar(Math.log(rows.size()) - logVolume));
  }
}
