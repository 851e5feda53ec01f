package io.myostream.learning.graph;

import io.myostream.learning.graph.Backend.Binary;
import io.myostream.learning.graph.Backend.Reduction;
import io.myostream.learning.graph.Backend.Unary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * A value in a network. Each method adds a layer on top and returns its output. Shapes and axes
 * here leave out the batch.
 */
public final class Node {
  private final int[] shape;
  private final Random random;
  private final List<Node> inputs;
  private final List<Weights> weights;
  private final BiConsumer<Backend, Node> operation;

  private Node(
      int[] shape,
      Random random,
      List<Node> inputs,
      List<Weights> weights,
      BiConsumer<Backend, Node> operation) {
    this.shape = shape;
    this.random = random;
    this.inputs = inputs;
    this.weights = weights;
    this.operation = operation;
  }

  /** The start of a network. The seed decides the first weights of every layer built on it. */
  public static Node input(List<Integer> shape, long seed) {
    return new Node(
        shape.stream().mapToInt(d -> d).toArray(),
        new Random(seed),
        List.of(),
        List.of(),
        Backend::input);
  }

  /** Joins values along an axis. */
  public static Node concat(int axis, List<Node> parts) {
    Node first = parts.get(0);
    int[] joined = first.resized(axis, parts.stream().mapToInt(part -> part.dim(axis)).sum());
    List<Node> all = List.copyOf(parts);
    return new Node(
        joined, first.random, all, List.of(), (b, out) -> b.concat(out, all, first.axis(axis) + 1));
  }

  public int rank() {
    return shape.length;
  }

  /** The size of an axis; -1 is the last. */
  public int dim(int axis) {
    return shape[axis(axis)];
  }

  /** The number of values per window. */
  public int size() {
    return Weights.size(shape);
  }

  /** The shape with a batch axis of this size in front. */
  public long[] batchShape(long batch) {
    return LongStream.concat(LongStream.of(batch), Arrays.stream(shape).asLongStream()).toArray();
  }

  /** Weights as a value, the same for every window. */
  public Node constant(Weights values) {
    int[] own = Arrays.stream(values.shape()).mapToInt(Math::toIntExact).toArray();
    return new Node(own, random, List.of(), List.of(values), (b, out) -> b.weights(out, values));
  }

  /** A new learned matrix, drawn as Glorot and Bengio do and then scaled. */
  public Node matrix(int rows, int columns, double scale) {
    return constant(
        Weights.uniform(random, scale * Math.sqrt(6.0 / (rows + columns)), rows, columns));
  }

  /** A matrix that was fitted elsewhere, from its value in each row and column. */
  public Node matrixOf(int rows, int columns, ToDoubleBiFunction<Integer, Integer> cell) {
    float[] values = new float[Math.multiplyExact(rows, columns)];
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) cell.applyAsDouble(i / columns, i % columns);
    }
    return constant(new Weights(Weights.Kind.MATRIX, values, rows, columns));
  }

  /** A vector that was fitted elsewhere. */
  public Node vectorOf(int length, IntToDoubleFunction cell) {
    float[] values = new float[length];
    for (int i = 0; i < length; i++) {
      values[i] = (float) cell.applyAsDouble(i);
    }
    return constant(new Weights(Weights.Kind.VECTOR, values, length));
  }

  /** One number that is never learned. */
  public Node scalar(double value) {
    return constant(new Weights(Weights.Kind.CONSTANT, new float[] {(float) value}, 1));
  }

  public Node plus(Node other) {
    return binary(Binary.ADD, other, shape);
  }

  public Node minus(Node other) {
    return binary(Binary.SUBTRACT, other, shape);
  }

  public Node times(Node other) {
    return binary(Binary.MULTIPLY, other, shape);
  }

  /** The last axis times a matrix. */
  public Node dot(Node matrix) {
    return binary(Binary.MATMUL, matrix, resized(-1, matrix.dim(-1)));
  }

  /** Any ONNX operator on this value. The caller states the shape of its result. */
  public Node apply(Operator operator, List<Integer> resultShape) {
    return layer(
        resultShape.stream().mapToInt(d -> d).toArray(),
        operator.weights(),
        (b, out) -> b.operator(out, operator, List.of(this)));
  }

  /** A fully connected layer on the last axis. */
  public Node dense(int units) {
    return dot(matrix(dim(-1), units, 1))
        .plus(constant(Weights.filled(Weights.Kind.VECTOR, 0, units)));
  }

  /** A convolution over maps by height by width. */
  public Node conv(int filters, Kernel kernel) {
    int reach = dim(0) / kernel.groups();
    Weights taps =
        Weights.uniform(
            random,
            Math.sqrt(3.0 / (reach * kernel.size() * kernel.size())),
            filters,
            reach,
            kernel.size(),
            kernel.size());
    Weights bias = Weights.filled(Weights.Kind.VECTOR, 0, filters);
    int[] result = {
      filters, (dim(1) - 1) / kernel.stride() + 1, (dim(2) - 1) / kernel.stride() + 1
    };
    return layer(result, List.of(taps, bias), (b, out) -> b.conv(out, this, taps, bias, kernel));
  }

  public Node batchNorm() {
    Backend.Normalisation norm =
        new Backend.Normalisation(
            Weights.filled(Weights.Kind.VECTOR, 1, dim(0)),
                Weights.filled(Weights.Kind.VECTOR, 0, dim(0)),
            Weights.filled(Weights.Kind.STATISTIC, 0, dim(0)),
                Weights.filled(Weights.Kind.STATISTIC, 1, dim(0)));
    return layer(
        shape,
        List.of(norm.gain(), norm.bias(), norm.mean(), norm.variance()),
        (b, out) -> b.batchNorm(out, this, norm));
  }

  /** Normalises the last axis. */
  public Node layerNorm() {
    Weights gain = Weights.filled(Weights.Kind.VECTOR, 1, dim(-1));
    Weights bias = Weights.filled(Weights.Kind.VECTOR, 0, dim(-1));
    return layer(shape, List.of(gain, bias), (b, out) -> b.layerNorm(out, this, gain, bias));
  }

  public Node relu() {
    return unary(Unary.RELU);
  }

  public Node relu6() {
    return unary(Unary.RELU6);
  }

  public Node elu() {
    return unary(Unary.ELU);
  }

  public Node tanh() {
    return unary(Unary.TANH);
  }

  public Node sigmoid() {
    return unary(Unary.SIGMOID);
  }

  public Node abs() {
    return unary(Unary.ABS);
  }

  /** Over the last axis. */
  public Node softmax() {
    return layer(shape, List.of(), (b, out) -> b.softmax(out, this));
  }

  /** 1 for the largest along the last axis, and 0 for the others. */
  public Node oneHotOfMax() {
    return layer(shape, List.of(), (b, out) -> b.oneHotOfMax(out, this));
  }

  public Node dropout(double share) {
    return share == 0 ? this : layer(shape, List.of(), (b, out) -> b.dropout(out, this, share));
  }

  /** Pools square patches. An axis that is already too short is left as it is. */
  public Node maxPool(int size) {
    int height = dim(1) < size ? 1 : size;
    int width = dim(2) < size ? 1 : size;
    return layer(
        new int[] {dim(0), dim(1) / height, dim(2) / width},
        List.of(),
        (b, out) -> b.maxPool(out, this, height, width));
  }

  /** Doubles an image's height and width. */
  public Node upsample() {
    return layer(
        new int[] {dim(0), 2 * dim(1), 2 * dim(2)}, List.of(), (b, out) -> b.upsample(out, this));
  }

  public Node globalMaxPool() {
    return reshape(dim(0), size() / dim(0)).reduce(Reduction.MAX, 1);
  }

  public Node globalAveragePool() {
    return reshape(dim(0), size() / dim(0)).mean(1);
  }

  /** Averages an axis away. */
  public Node mean(int axis) {
    return reduce(Reduction.MEAN, axis(axis));
  }

  /** Channels by samples, as an image with one map. */
  public Node asImage() {
    return reshape(1, dim(0), dim(1));
  }

  public Node flatten() {
    return reshape(size());
  }

  /** Another shape. One of a different size moves steps into the batch, or back out of it. */
  public Node reshape(int... dims) {
    return layer(dims.clone(), List.of(), (b, out) -> b.reshape(out, this));
  }

  public Node transpose(int... axes) {
    int[] withBatch =
        IntStream.concat(IntStream.of(0), Arrays.stream(axes).map(axis -> axis + 1)).toArray();
    return layer(
        Arrays.stream(axes).map(this::dim).toArray(),
        List.of(),
        (b, out) -> b.transpose(out, this, withBatch));
  }

  public Node slice(int axis, int from, int to) {
    Objects.checkFromToIndex(from, to, dim(axis));
    return to - from == dim(axis)
        ? this
        : layer(
            resized(axis, to - from),
            List.of(),
            (b, out) -> b.slice(out, this, axis(axis) + 1, from));
  }

  /** One step of steps by features. */
  public Node step(int index) {
    return slice(0, index, index + 1).flatten();
  }

  /**
   * A built-in recurrent layer over steps by features. Two directions are joined, forward first.
   */
  Node recurrent(Backend.Cell cell, int units, int directions) {
    int rows = cell.gates * units;
    double bound = 1 / Math.sqrt(units);
    List<Backend.Direction> all = new ArrayList<>();
    for (int d = 0; d < directions; d++) {
      Weights bias = Weights.filled(Weights.Kind.VECTOR, 0, rows);
      // The second gate keeps the state in both cells. Starting it open lets early steps teach.
      Arrays.fill(bias.values(), units, 2 * units, 1);
      all.add(
          new Backend.Direction(
              Weights.uniform(random, Math.sqrt(6.0 / (dim(1) + units)), rows, dim(1)),
              Weights.uniform(random, bound, rows, units),
              bias,
              Weights.filled(Weights.Kind.VECTOR, 0, rows)));
    }
    return layer(
        new int[] {dim(0), directions * units},
        all.stream().flatMap(d -> d.all().stream()).toList(),
        (b, out) -> b.recurrent(out, cell, this, all));
  }

  private Node unary(Unary function) {
    return layer(shape, List.of(), (b, out) -> b.unary(out, function, this));
  }

  private Node binary(Binary function, Node other, int[] result) {
    return new Node(
        result,
        random,
        List.of(this, other),
        List.of(),
        (b, out) -> b.binary(out, function, this, other));
  }

  private Node reduce(Reduction reduction, int axis) {
    int[] rest = IntStream.range(0, rank()).filter(a -> a != axis).map(this::dim).toArray();
    return layer(rest, List.of(), (b, out) -> b.reduce(out, reduction, this, axis + 1));
  }

  private Node layer(int[] result, List<Weights> own, BiConsumer<Backend, Node> how) {
    return new Node(result, random, List.of(this), own, how);
  }

  private int axis(int axis) {
    return Math.floorMod(axis, shape.length);
  }

  private int[] resized(int axis, int size) {
    int[] result = shape.clone();
    result[axis(axis)] = size;
    return result;
  }

  List<Node> inputs() {
    return inputs;
  }

  List<Weights> weights() {
    return weights;
  }

  void applyTo(Backend backend) {
    operation.accept(backend, this);
  }
}
