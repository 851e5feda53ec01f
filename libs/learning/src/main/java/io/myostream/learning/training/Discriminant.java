package io.myostream.learning.training;

import io.myostream.learning.data.Examples;
import io.myostream.learning.graph.Node;
import io.myostream.learning.graph.Weights;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;
import org.jspecify.annotations.Nullable;

/** Linear discriminant analysis on standardised features, in closed form. */
public final class Discriminant {
  /** Always added, so that a repeated or dead feature leaves the covariance invertible. */
  private static final double RIDGE = 1e-7;

  /** Other people's spread, and its share in the covariance, from 0 to 1. */
  public record Prior(Spread spread, double share) {}

  private Discriminant() {}

  /**
   * The graph of the fitted discriminant, ending in logits.
   *
   * @param shrinkage how far the covariance moves toward its mean diagonal, from 0 to 1
   */
  public static Node fit(
      Examples examples, double shrinkage, @Nullable Prior prior, Progress progress) {
    Scaling.Fitted scaling = Scaling.Z_SCORE.fit(examples);
    int size = examples.recipe().tensorSize();
    int[] counts = examples.counts();
    double[][] centres = Spread.means(examples);
    Spread own = Spread.about(centres, examples, progress);
    DMatrixRMaj means = new DMatrixRMaj(size, counts.length);
    DMatrixRMaj covariance = new DMatrixRMaj(size, size);
    for (int i = 0; i < size; i++) {
      for (int g = 0; g < counts.length; g++) {
        means.set(i, g, (centres[g][i] - scaling.offset()[i]) * scaling.factor()[i]);
      }
      for (int j = 0; j <= i; j++) {
        double value =
            own.of(i, j)
                + (prior == null ? 0 : prior.share() * (prior.spread().of(i, j) - own.of(i, j)));
        covariance.set(i, j, value * scaling.factor()[i] * scaling.factor()[j]);
        covariance.set(j, i, covariance.get(i, j));
      }
    }
    shrink(covariance, shrinkage);
    DMatrixRMaj weights = solve(covariance, means);
    float[] bias = new float[counts.length];
    for (int g = 0; g < bias.length; g++) {
      double centre = 0;
      for (int i = 0; i < size; i++) {
        centre += weights.get(i, g) * means.get(i, g);
      }
      bias[g] = (float) (Math.log((double) counts[g] / examples.size()) - centre / 2);
    }
    float[] matrix = new float[weights.getNumElements()];
    for (int i = 0; i < matrix.length; i++) {
      matrix[i] = (float) weights.get(i);
    }
    Node input = scaling.applyTo(Node.input(examples.recipe().shape(), 0));
    return input
        .dot(input.constant(new Weights(Weights.Kind.MATRIX, matrix, size, bias.length)))
        .plus(input.constant(new Weights(Weights.Kind.VECTOR, bias, bias.length)));
  }

  private static void shrink(DMatrixRMaj covariance, double shrinkage) {
    double meanDiagonal = CommonOps_DDRM.trace(covariance) / covariance.numRows;
    CommonOps_DDRM.scale(1 - shrinkage, covariance);
    for (int i = 0; i < covariance.numRows; i++) {
      covariance.add(i, i, shrinkage * meanDiagonal + RIDGE);
    }
  }

  private static DMatrixRMaj solve(DMatrixRMaj covariance, DMatrixRMaj means) {
    LinearSolverDense<DMatrixRMaj> solver = LinearSolverFactory_DDRM.chol(covariance.numRows);
    if (!solver.setA(covariance)) {
      throw new IllegalArgumentException(
          "the features' covariance cannot be inverted; raise the shrinkage with --set"
              + " shrinkage=0.02");
    }
    DMatrixRMaj weights = new DMatrixRMaj(means.numRows, means.numCols);
    solver.solve(means.copy(), weights);
    return weights;
  }
}
