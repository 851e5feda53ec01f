package io.myostream.learning.training;

import static io.myostream.learning.training.Amplitudes.constant;

import io.myostream.classifier.control.TrainedAxes;
import io.myostream.learning.data.AxisExamples;
import io.myostream.learning.graph.Node;
import io.myostream.learning.graph.Weights;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Ridge regression on amplitudes, in closed form. The amplitudes are first shrunk by the effort of
 * a relaxed arm, in place of an intercept. So a relaxed arm gives each axis's value at rest, and a
 * stronger contraction of the same pattern lies further from it.
 */
public final class RidgeRegression {
  /** This share of the training windows counts as relaxed. */
  private static final double RELAXED_SHARE = 0.05;

  /** Always added, so that a dead channel leaves the matrix invertible. */
  private static final double MIN_PENALTY = 1e-8;

  private RidgeRegression() {}

  /**
   * The fitted graph, ending in one value for each axis.
   *
   * @param penalty as a share of the mean square of the inputs
   */
  public static Node fit(
      AxisExamples examples, TrainedAxes axes, double penalty, Progress progress) {
    Amplitudes amplitudes = new Amplitudes(examples);
    double[] efforts =
        examples.items().stream()
            .mapToDouble(item -> amplitudes.effort(item.tensor()))
            .sorted()
            .toArray();
    double relaxed = efforts[(int) (RELAXED_SHARE * (efforts.length - 1))];
    float[] rests = axes.rests();
    int size = examples.recipe().tensorSize();
    DMatrixRMaj inputs = new DMatrixRMaj(examples.size(), size);
    DMatrixRMaj targets = new DMatrixRMaj(examples.size(), rests.length);
    for (int row = 0; row < examples.size(); row++) {
      AxisExamples.Item item = examples.items().get(row);
      double excess = Math.max(0, amplitudes.effort(item.tensor()) - relaxed);
      double[] pattern = amplitudes.pattern(item.tensor());
      for (int i = 0; i < size; i++) {
        inputs.set(row, i, pattern[i] * excess);
      }
      for (int axis = 0; axis < rests.length; axis++) {
        targets.set(row, axis, (double) item.targets()[axis] - rests[axis]);
      }
    }
    progress.update(0.3, "solving");
    DMatrixRMaj solved = solve(inputs, targets, penalty);
    float[] weights = new float[solved.getNumElements()];
    for (int i = 0; i < weights.length; i++) {
      weights[i] = (float) solved.get(i);
    }
    Node input = Node.input(examples.recipe().shape(), 0);
    Node effort = amplitudes.effort(input);
    return amplitudes
        .pattern(input, effort)
        .dot(input.constant(new Weights(Weights.Kind.MATRIX, weights, size, rests.length)))
        .times(effort.minus(constant(input, (float) relaxed)).relu())
        .plus(constant(input, rests));
  }

  /** The weights that best give the targets from the inputs, each with a row for each window. */
  static DMatrixRMaj solve(DMatrixRMaj inputs, DMatrixRMaj targets, double penalty) {
    DMatrixRMaj products = CommonOps_DDRM.multTransA(inputs, inputs, null);
    double added = Math.max(penalty, MIN_PENALTY) * CommonOps_DDRM.trace(products) / inputs.numCols;
    for (int i = 0; i < inputs.numCols; i++) {
      products.add(i, i, added > 0 ? added : 1);
    }
    DMatrixRMaj weights = new DMatrixRMaj(inputs.numCols, targets.numCols);
    if (!CommonOps_DDRM.solveSPD(
        products, CommonOps_DDRM.multTransA(inputs, targets, null), weights)) {
      throw new IllegalArgumentException(
          "the regression has no solution; raise the setting penalty");
    }
    return weights;
  }
}
