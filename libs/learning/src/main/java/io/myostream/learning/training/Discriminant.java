package io.myostream.learning.training;

import io.myostream.classifier.fit.LinearHead;
import io.myostream.learning.data.Examples;
import io.myostream.learning.graph.Node;
import io.myostream.learning.graph.Weights;
import io.myostream.signal.problem.InvalidInputException;
import io.myostream.signal.problem.Remedy;
import java.util.List;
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

  /** A discriminant as a graph that ends in logits, and as the same weights in plain numbers. */
  public record Fitted(Node logits, LinearHead head) {}

  private Discriminant() {}

  /**
   * The graph of the fitted discriminant, ending in logits.
   *
   * @param groups the sizes of consecutive groups of features. Each gets a discriminant of its own,
   *     and their logits are averaged.
   * @param shrinkage how far the covariance moves toward its mean diagonal, from 0 to 1
   */
  public static Node fit(
      Examples examples,
      List<Integer> groups,
      double shrinkage,
      @Nullable Prior prior,
      Progress progress) {
    return fitted(examples, groups, shrinkage, prior, progress).logits();
  }

  /** The same as {@link #fit}, with the weights too. */
  public static Fitted fitted(
      Examples examples,
      List<Integer> groups,
      double shrinkage,
      @Nullable Prior prior,
      Progress progress) {
    Scaling.Fitted scaling = Scaling.Z_SCORE.fit(examples);
    int[] counts = examples.counts();
    double[][] centres = Spread.means(examples);
    Spread own = Spread.about(centres, examples, groups, progress);
    int features = examples.recipe().tensorSize();
    float[] matrix = new float[features * counts.length];
    double[] distances = new double[counts.length];
    int first = 0;
    for (int size : groups) {
      DMatrixRMaj means = new DMatrixRMaj(size, counts.length);
      for (int i = 0; i < size; i++) {
        for (int g = 0; g < counts.length; g++) {
          means.set(
              i,
              g,
              (centres[g][first + i] - scaling.offset()[first + i]) * scaling.factor()[first + i]);
        }
      }
      DMatrixRMaj covariance = covariance(own, prior, scaling.factor(), first, size);
      shrink(covariance, shrinkage);
      DMatrixRMaj weights = solve(covariance, means);
      for (int cell = 0; cell < weights.getNumElements(); cell++) {
        double weight = weights.get(cell) / groups.size();
        matrix[first * counts.length + cell] = (float) weight;
        distances[cell % counts.length] += weight * means.get(cell);
      }
      first += size;
    }
    float[] bias = new float[counts.length];
    for (int g = 0; g < bias.length; g++) {
      bias[g] = (float) (Math.log((double) counts[g] / examples.size()) - distances[g] / 2);
    }
    Node input = scaling.applyTo(Node.input(examples.recipe().shape(), 0));
    float[][] unscaled = new float[bias.length][features];
    for (int cell = 0; cell < matrix.length; cell++) {
      int feature = cell / bias.length;
      unscaled[cell % bias.length][feature] = matrix[cell] * scaling.factor()[feature];
    }
    Node logits =
        input
            .dot(input.constant(new Weights(Weights.Kind.MATRIX, matrix, features, bias.length)))
            .plus(input.constant(new Weights(Weights.Kind.VECTOR, bias, bias.length)));
    return new Fitted(logits, new LinearHead(scaling.offset(), unscaled, bias));
  }

  static DMatrixRMaj covariance(
      Spread own, @Nullable Prior prior, float[] factors, int first, int size) {
    DMatrixRMaj covariance = new DMatrixRMaj(size, size);
    for (int i = first; i < first + size; i++) {
      for (int j = first; j <= i; j++) {
        double value =
            own.of(i, j)
                + (prior == null ? 0 : prior.share() * (prior.spread().of(i, j) - own.of(i, j)));
        covariance.set(i - first, j - first, value * factors[i] * factors[j]);
        covariance.set(j - first, i - first, value * factors[i] * factors[j]);
      }
    }
    return covariance;
  }

  static void shrink(DMatrixRMaj covariance, double shrinkage) {
    double meanDiagonal = CommonOps_DDRM.trace(covariance) / covariance.numRows;
    CommonOps_DDRM.scale(1 - shrinkage, covariance);
    for (int i = 0; i < covariance.numRows; i++) {
      covariance.add(i, i, shrinkage * meanDiagonal + RIDGE);
    }
  }

  static DMatrixRMaj solve(DMatrixRMaj covariance, DMatrixRMaj means) {
    LinearSolverDense<DMatrixRMaj> solver = LinearSolverFactory_DDRM.chol(covariance.numRows);
    if (!solver.setA(covariance)) {
      throw new InvalidInputException(
          "the features' covariance cannot be inverted; raise the setting shrinkage",
          Remedy.RAISE_SHRINKAGE);
    }
    DMatrixRMaj weights = new DMatrixRMaj(means.numRows, means.numCols);
    solver.solve(means.copy(), weights);
    return weights;
  }
}
