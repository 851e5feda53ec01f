package io.myostream.learning.training;

import io.myostream.learning.data.Examples;
import io.myostream.learning.data.Pairs;
import io.myostream.learning.graph.Node;
import io.myostream.learning.graph.Weights;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/**
 * A discriminant for single movements and for pairs that were mixed from them. The singles share
 * one covariance and the pairs another, wider one. A real pair is never quite like a mixed one, but
 * it is even less like a single, and that is what the two covariances tell.
 *
 * <p>Only their difference matters, so the pairs' logits get one quadratic term, and a bias that
 * sets how readily a window is taken for a pair.
 */
public final class PairDiscriminant {
  /**
   * The bias leaves at least this share of the held-out windows of single movements as singles.
   * They are harder than real use, since some are scaled and the model that judges them has seen
   * less.
   */
  private static final double SINGLES_KEPT = 0.77;

  private final Examples examples;
  private final Scaling.Fitted scaling;
  private final boolean[] pairs;

  /** Features by gestures. */
  private final DMatrixRMaj weights;

  private final double[] offsets;

  /** For each group of features, half of the singles' precision matrix less the pairs'. */
  private final List<DMatrixRMaj> quadratics = new ArrayList<>();

  /** Fits it. The groups and the shrinkage are as for {@link Discriminant#fit}. */
  public PairDiscriminant(
      Examples examples, List<Integer> groups, double shrinkage, Progress progress) {
    this.examples = examples;
    scaling = Scaling.Z_SCORE.fit(examples);
    pairs = new boolean[examples.gestures().size()];
    for (int g = 0; g < pairs.length; g++) {
      pairs[g] = Pairs.isPair(examples.gestures().get(g));
    }
    weights = new DMatrixRMaj(examples.recipe().tensorSize(), pairs.length);
    offsets = new double[pairs.length];
    groups.forEach(size -> quadratics.add(new DMatrixRMaj(size, size)));
    double[][] means = Spread.means(examples);
    for (boolean ofPairs : List.of(false, true)) {
      Examples side = examples.filter(example -> pairs[example.gesture()] == ofPairs);
      Spread spread = Spread.about(means, side, groups, progress.step(ofPairs ? 1 : 0, 2));
      int first = 0;
      for (DMatrixRMaj quadratic : quadratics) {
        DMatrixRMaj covariance =
            Discriminant.covariance(spread, null, scaling.factor(), first, quadratic.numRows);
        Discriminant.shrink(covariance, shrinkage);
        double logVolume = logVolume(covariance) / groups.size();
        DMatrixRMaj precision =
            Discriminant.solve(covariance, CommonOps_DDRM.identity(quadratic.numRows));
        // The groups' logits are averaged.
        CommonOps_DDRM.divide(precision, groups.size());
        CommonOps_DDRM.addEquals(quadratic, ofPairs ? -0.5 : 0.5, precision);
        for (int g = 0; g < pairs.length; g++) {
          if (pairs[g] == ofPairs) {
            addGesture(g, means[g], precision, first);
            offsets[g] -= logVolume;
          }
        }
        first += quadratic.numRows;
      }
    }
  }

  /** Half the log of its determinant. */
  private static double logVolume(DMatrixRMaj covariance) {
    DMatrixRMaj root = covariance.copy();
    DecompositionFactory_DDRM.chol(true).decompose(root);
    return IntStream.range(0, root.numRows).mapToDouble(i -> Math.log(root.get(i, i))).sum();
  }

  private void addGesture(int gesture, double[] mean, DMatrixRMaj precision, int first) {
    DMatrixRMaj centre = new DMatrixRMaj(precision.numRows, 1);
    for (int i = 0; i < centre.numRows; i++) {
      centre.set(i, scaled(mean[first + i], first + i));
    }
    DMatrixRMaj column = CommonOps_DDRM.mult(precision, centre, null);
    CommonOps_DDRM.insert(column, weights, first, gesture);
    offsets[gesture] -= CommonOps_DDRM.dot(column, centre) / 2;
  }

  private double scaled(double value, int feature) {
    return (value - scaling.offset()[feature]) * scaling.factor()[feature];
  }

  /** The bias that keeps most of the single movements among these windows; 0 if none is needed. */
  public double biasFor(Examples heldOut) {
    float[] tensor = new float[weights.numRows];
    double[] leads =
        IntStream.range(0, heldOut.size())
            .filter(e -> !pairs[heldOut.get(e).gesture()])
            .mapToDouble(
                e -> {
                  heldOut.copy(e, tensor, 0);
                  return leadOfPairs(tensor);
                })
            .sorted()
            .toArray();
    return Math.min(0, -leads[(int) (SINGLES_KEPT * (leads.length - 1))]);
  }

  /** By how much the best pair's logit exceeds the best single's, with no bias. */
  private double leadOfPairs(float[] tensor) {
    double[] x = new double[tensor.length];
    Arrays.setAll(x, i -> scaled(tensor[i], i));
    double lead = 0;
    int first = 0;
    for (DMatrixRMaj quadratic : quadratics) {
      DMatrixRMaj part = new DMatrixRMaj(Arrays.copyOfRange(x, first, first + quadratic.numRows));
      lead += CommonOps_DDRM.dot(part, CommonOps_DDRM.mult(quadratic, part, null));
      first += quadratic.numRows;
    }
    DMatrixRMaj logits = CommonOps_DDRM.multTransA(weights, new DMatrixRMaj(x), null);
    double[] best = {Double.NEGATIVE_INFINITY, Double.NEGATIVE_INFINITY};
    for (int g = 0; g < pairs.length; g++) {
      best[pairs[g] ? 1 : 0] = Math.max(best[pairs[g] ? 1 : 0], logits.get(g) + offsets[g]);
    }
    return lead + best[1] - best[0];
  }

  /** Its graph, ending in logits. */
  public Node logits(double bias) {
    Node input = scaling.applyTo(Node.input(examples.recipe().shape(), 0));
    List<Node> products = new ArrayList<>();
    int first = 0;
    for (DMatrixRMaj quadratic : quadratics) {
      products.add(input.slice(0, first, first + quadratic.numRows).dot(matrix(input, quadratic)));
      first += quadratic.numRows;
    }
    float[] biases = new float[pairs.length];
    float[] sumOfPairs = new float[pairs.length];
    for (int g = 0; g < pairs.length; g++) {
      biases[g] = (float) (offsets[g] + (pairs[g] ? bias : 0));
      sumOfPairs[g] = pairs[g] ? input.size() : 0;
    }
    Node quadratic = Node.concat(0, products).times(input).reshape(1, input.size()).mean(1);
    return input
        .dot(matrix(input, weights))
        .plus(Amplitudes.constant(input, sumOfPairs).times(quadratic))
        .plus(input.constant(new Weights(Weights.Kind.VECTOR, biases, biases.length)));
  }

  private static Node matrix(Node graph, DMatrixRMaj matrix) {
    float[] values = new float[matrix.getNumElements()];
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) matrix.get(i);
    }
    return graph.constant(new Weights(Weights.Kind.MATRIX, values, matrix.numRows, matrix.numCols));
  }
}
