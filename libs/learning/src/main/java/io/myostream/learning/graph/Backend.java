package io.myostream.learning.graph;

import java.util.List;

/**
 * The operations that graphs are made of. Each method computes the node {@code out} from nodes that
 * it has already been given. Axes count the batch as 0; images are maps by height by width.
 */
public interface Backend {
  /** The number added to a variance before its root is taken. */
  float EPSILON = 1e-5f;

  /** Functions of each value alone. */
  enum Unary {
    RELU,
    RELU6,
    ELU,
    TANH,
    SIGMOID,
    ABS
  }

  /** Functions of two values, with NumPy's broadcasting; or the matrix product. */
  enum Binary {
    ADD,
    SUBTRACT,
    MULTIPLY,
    MATMUL
  }

  /** Ways to remove an axis. */
  enum Reduction {
    MEAN,
    MAX
  }

  /** The recurrent layers that both libtorch and ONNX have built in. */
  enum Cell {
    /** Gates in libtorch's order: input, forget, candidate, output. */
    LSTM(4),
    /** Gates in libtorch's order: reset, update, candidate. */
    GRU(3);

    final int gates;

    Cell(int gates) {
      this.gates = gates;
    }
  }

  /** The weights of a batch norm. */
  record Normalisation(Weights gain, Weights bias, Weights mean, Weights variance) {}

  /** One direction of a recurrent layer. Each matrix has a block of rows per gate. */
  record Direction(Weights input, Weights hidden, Weights inputBias, Weights hiddenBias) {
    /** The four, in libtorch's order. */
    public List<Weights> all() {
      return List.of(input, hidden, inputBias, hiddenBias);
    }
  }

  void input(Node out);

  void weights(Node out, Weights weights);

  void unary(Node out, Unary function, Node x);

  void binary(Node out, Binary function, Node a, Node b);

  void conv(Node out, Node x, Weights filters, Weights bias, Kernel kernel);

  void batchNorm(Node out, Node x, Normalisation weights);

  /** Normalises over the last axis. */
  void layerNorm(Node out, Node x, Weights gain, Weights bias);

  /** Keeps the largest of each disjoint patch, and drops a partial patch. */
  void maxPool(Node out, Node x, int height, int width);

  /** Repeats each pixel twice along both axes. */
  void upsample(Node out, Node x);

  void reduce(Node out, Reduction reduction, Node x, int axis);

  /** Takes the shape of {@code out}; the batch axis takes up any difference in size. */
  void reshape(Node out, Node x);

  void transpose(Node out, Node x, int... axes);

  void concat(Node out, List<Node> parts, int axis);

  /** Takes as much of an axis as {@code out} has, starting at {@code from}. */
  void slice(Node out, Node x, int axis, int from);

  /** Over the last axis. */
  void softmax(Node out, Node x);

  /** 1 for the largest along the last axis, and 0 for the others. */
  void oneHotOfMax(Node out, Node x);

  /** Zeroes this share of the values, in training only. */
  void dropout(Node out, Node x, double share);

  /** Runs over steps by features from a zero state, and gives the output of every step. */
  void recurrent(Node out, Cell cell, Node x, List<Direction> directions);

  /** Any ONNX operator. Only a back end that writes ONNX can take one. */
  default void operator(Node out, Operator operator, List<Node> inputs) {
    throw new UnsupportedOperationException(
        "a graph with an ONNX operator can be exported, but not trained by gradient descent");
  }
}
