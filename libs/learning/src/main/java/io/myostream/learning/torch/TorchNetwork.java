package io.myostream.learning.torch;

import static java.util.Objects.requireNonNull;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.NDScope;
import ai.djl.ndarray.types.Shape;
import ai.djl.pytorch.engine.PtNDArray;
import ai.djl.pytorch.jni.JniUtils;
import io.myostream.learning.graph.Graph;
import io.myostream.learning.graph.Weights;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A graph on libtorch, with its own copy of the weights. It is used and closed on the thread that
 * made it, and frees all its native memory then.
 */
public final class TorchNetwork implements AutoCloseable {
  private static final float ADAM_SECOND_DECAY = 0.999f;
  private static final float ADAM_EPSILON = 1e-8f;

  /** The optimiser's memory of one array's gradients. */
  private record Moments(Weights weights, PtNDArray first, PtNDArray second) {}

  private final NDManager manager = Libtorch.enter();
  private final Graph graph;
  private final Map<Weights, PtNDArray> arrays = new LinkedHashMap<>();
  private final List<Moments> trained = new ArrayList<>();
  private int steps;

  /** Copies the graph's weights into native memory. */
  public TorchNetwork(Graph graph) {
    this.graph = graph;
    for (Weights weights : graph.weights()) {
      PtNDArray array = create(weights.values(), new Shape(weights.shape()));
      arrays.put(weights, array);
      if (weights.isTrainable()) {
        trained.add(
            new Moments(weights, (PtNDArray) array.zerosLike(), (PtNDArray) array.zerosLike()));
        array.setRequiresGradient(true);
      }
    }
  }

  /** The log-probabilities of a batch, window by window, and within each step by step. */
  public float[] logProbabilities(float[] batch) {
    // Without gradients libtorch picks another LSTM kernel, which is wrong on the processors that
    // TorchPass.conv describes.
    JniUtils.setGradMode(true);
    return scoped(() -> forward(batch, null).logSoftmax(-1).toFloatArray());
  }

  /**
   * Takes one step down the cross-entropy of a batch, and returns that loss.
   *
   * @param targets for each output value, its weight in the loss: 0 for all but the true gesture
   */
  public double train(float[] batch, float[] targets, Descent descent, Random random) {
    return step(
        batch,
        out -> out.logSoftmax(-1).mul(create(targets, out.getShape())).sum().neg(),
        descent,
        random);
  }

  /** Takes one step down the mean squared error of a batch, and returns that loss. */
  public double regress(float[] batch, float[] targets, Descent descent, Random random) {
    return step(
        batch, out -> out.sub(create(targets, out.getShape())).square().mean(), descent, random);
  }

  private double step(
      float[] batch, UnaryOperator<NDArray> lossOf, Descent descent, Random random) {
    JniUtils.setGradMode(true);
    return scoped(
        () -> {
          PtNDArray loss = (PtNDArray) lossOf.apply(forward(batch, random));
          JniUtils.backward(loss, (PtNDArray) loss.onesLike(), false, false);
          JniUtils.setGradMode(false);
          steps++;
          trained.forEach(moments -> update(moments, descent));
          return (double) loss.getFloat();
        });
  }

  /** Writes the weights as they are now back into the graph. */
  public void store() {
    JniUtils.setGradMode(false);
    arrays.forEach(
        (weights, array) ->
            System.arraycopy(
                scoped(array::toFloatArray), 0, weights.values(), 0, weights.values().length));
  }

  private NDArray forward(float[] batch, @Nullable Random training) {
    TorchPass pass = new TorchPass(create(batch, new Shape(batch.length)), this::arrayOf, training);
    graph.applyTo(pass);
    return pass.of(graph.output());
  }

  private void update(Moments moments, Descent descent) {
    PtNDArray array = arrayOf(moments.weights());
    PtNDArray gradient = JniUtils.getGradient(array);
    if (gradient == null) {
      // A recurrent matrix has no effect on a sequence of one step.
      return;
    }
    float rate = (float) descent.rate();
    float momentum = (float) descent.momentum();
    float l2 = moments.weights().kind() == Weights.Kind.MATRIX ? (float) descent.l2() : 0;
    if (descent.optimizer() == Descent.Optimizer.SGD) {
      JniUtils.sgdUpdate(array, gradient, moments.first(), rate, l2, 1, -1, momentum);
    } else {
      float corrected =
          (float)
              (rate
                  * Math.sqrt(1 - Math.pow(ADAM_SECOND_DECAY, steps))
                  / (1 - Math.pow(momentum, steps)));
      JniUtils.adamUpdate(
          array,
          gradient,
          moments.first(),
          moments.second(),
          rate,
          corrected,
          l2,
          1,
          -1,
          momentum,
          ADAM_SECOND_DECAY,
          ADAM_EPSILON,
          false);
    }
    JniUtils.zeroGrad(array);
  }

  private PtNDArray arrayOf(Weights weights) {
    return requireNonNull(arrays.get(weights));
  }

  /** A copy that libtorch owns, since DJL's own would live on in a Java buffer. */
  private PtNDArray create(float[] values, Shape shape) {
    try (NDArray borrowed = manager.create(values, shape)) {
      return (PtNDArray) borrowed.duplicate();
    }
  }

  /** Closes every array that the work makes. */
  private static <T> T scoped(Supplier<T> work) {
    try (NDScope scope = new NDScope()) {
      scope.suppressNotUsedWarning();
      return work.get();
    }
  }

  @Override
  public void close() {
    manager.close();
  }
}
