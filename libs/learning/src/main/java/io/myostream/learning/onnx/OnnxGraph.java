package io.myostream.learning.onnx;

import static io.myostream.learning.onnx.Protos.integer;
import static io.myostream.learning.onnx.Protos.integers;
import static io.myostream.learning.onnx.Protos.real;
import static io.myostream.learning.onnx.Protos.text;
import static java.util.Objects.requireNonNull;

import ai.onnx.proto.OnnxMl.AttributeProto;
import ai.onnx.proto.OnnxMl.GraphProto;
import ai.onnx.proto.OnnxMl.TensorProto;
import io.myostream.learning.graph.Backend;
import io.myostream.learning.graph.Backend.Binary;
import io.myostream.learning.graph.Backend.Reduction;
import io.myostream.learning.graph.Backend.Unary;
import io.myostream.learning.graph.Graph;
import io.myostream.learning.graph.Kernel;
import io.myostream.learning.graph.Node;
import io.myostream.learning.graph.Operator;
import io.myostream.learning.graph.Weights;
import java.nio.FloatBuffer;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import us.hebi.matlab.mat.types.Cell;

/** Writes each layer as ONNX operators. */
final class OnnxGraph implements Backend {
  private static final String INPUT = "window";
  private static final String OUTPUT = "probabilities";

  /** For each gate in ONNX's order, its place in libtorch's. */
  private static final Map<Cell, List<Integer>> GATE_ORDER =
      Map.of(Cell.LSTM, List.of(0, 3, 1, 2), Cell.GRU, List.of(1, 0, 2));

  private final GraphProto.Builder graph = GraphProto.newBuilder().setName("myostream");
  private final IdentityHashMap<Node, String> names = new IdentityHashMap<>();
  private final Map<TensorProto, String> constants = new HashMap<>();

  private final IdentityHashMap<Weights, String> stored = new IdentityHashMap<>();
  private final Map<String, Consumer<FloatBuffer>> restorers = new HashMap<>();

  private OnnxGraph() {}

  /** Writes a graph that ends in logits. The names of its weights follow from its layers alone. */
  static OnnxGraph write(Node logits) {
    return write(logits.softmax(), OUTPUT);
  }

  /** Writes a graph whose output has this name. */
  static OnnxGraph write(Node output, String name) {
    Graph whole = new Graph(output);
    OnnxGraph written = new OnnxGraph();
    whole.applyTo(written);
    written
        .graph
        .addNodeBuilder()
        .setOpType("Identity")
        .addInput(written.of(whole.output()))
        .addOutput(name);
    written.graph.addOutput(Protos.port(name, whole.output()));
    return written;
  }

  GraphProto proto() {
    return graph.build();
  }

  /** Puts a stored tensor's values back into the weights that were written under its name. */
  void restore(TensorProto tensor) {
    Consumer<FloatBuffer> restorer = restorers.get(tensor.getName());
    if (restorer != null) {
      restorer.accept(Protos.values(tensor));
    }
  }

  @Override
  public void input(Node out) {
    graph.addInput(Protos.port(INPUT, out));
    names.put(out, INPUT);
  }

  @Override
  public void weights(Node out, Weights weights) {
    names.put(out, of(weights));
  }

  @Override
  public void unary(Node out, Unary function, Node x) {
    names.put(
        out,
        switch (function) {
          case RELU -> op("Relu", List.of(of(x)));
          case RELU6 -> op("Clip", List.of(of(x), scalar(0), scalar(6)));
          case ELU -> op("Elu", List.of(of(x)));
          case TANH -> op("Tanh", List.of(of(x)));
          case SIGMOID -> op("Sigmoid", List.of(of(x)));
          case ABS -> op("Abs", List.of(of(x)));
        });
  }

  @Override
  public void binary(Node out, Binary function, Node a, Node b) {
    String type =
        switch (function) {
          case ADD -> "Add";
          case SUBTRACT -> "Sub";
          case MULTIPLY -> "Mul";
          case MATMUL -> "MatMul";
        };
    names.put(out, op(type, List.of(of(a), of(b))));
  }

  @Override
  public void conv(Node out, Node x, Weights filters, Weights bias, Kernel kernel) {
    int pad = kernel.padding();
    names.put(
        out,
        op(
            "Conv",
            List.of(of(x), of(filters), of(bias)),
            integers("kernel_shape", kernel.size(), kernel.size()),
            integers("dilations", kernel.dilation(), kernel.dilation()),
            integers("strides", kernel.stride(), kernel.stride()),
            integers("pads", pad, pad, pad, pad),
            integer("group", kernel.groups())));
  }

  @Override
  public void batchNorm(Node out, Node x, Normalisation norm) {
    names.put(
        out,
        op(
            "BatchNormalization",
            List.of(of(x), of(norm.gain()), of(norm.bias()), of(norm.mean()), of(norm.variance())),
            real("epsilon", EPSILON)));
  }

  @Override
  public void layerNorm(Node out, Node x, Weights gain, Weights bias) {
    names.put(
        out,
        op("LayerNormalization", List.of(of(x), of(gain), of(bias)), real("epsilon", EPSILON)));
  }

  @Override
  public void maxPool(Node out, Node x, int height, int width) {
    names.put(
        out,
        op(
            "MaxPool",
            List.of(of(x)),
            integers("kernel_shape", height, width),
            integers("strides", height, width)));
  }

  @Override
  public void upsample(Node out, Node x) {
    String scales = constant(Protos.floats(new float[] {1, 1, 2, 2}, 4));
    names.put(
        out,
        op(
            "Resize",
            List.of(of(x), "", scales),
            text("mode", "nearest"),
            text("coordinate_transformation_mode", "asymmetric"),
            text("nearest_mode", "floor")));
  }

  @Override
  public void reduce(Node out, Reduction reduction, Node x, int axis) {
    names.put(
        out,
        op(
            reduction == Reduction.MAX ? "ReduceMax" : "ReduceMean",
            List.of(of(x)),
            integers("axes", axis),
            integer("keepdims", 0)));
  }

  @Override
  public void reshape(Node out, Node x) {
    names.put(out, shaped(of(x), out));
  }

  @Override
  public void transpose(Node out, Node x, int... axes) {
    names.put(out, op("Transpose", List.of(of(x)), integers("perm", axes)));
  }

  @Override
  public void concat(Node out, List<Node> parts, int axis) {
    names.put(out, op("Concat", parts.stream().map(this::of).toList(), integer("axis", axis)));
  }

  @Override
  public void slice(Node out, Node x, int axis, int from) {
    names.put(
        out,
        op(
            "Slice",
            List.of(of(x), longs(from), longs((long) from + out.dim(axis - 1)), longs(axis))));
  }

  @Override
  public void softmax(Node out, Node x) {
    names.put(out, op("Softmax", List.of(of(x)), integer("axis", -1)));
  }

  @Override
  public void oneHotOfMax(Node out, Node x) {
    names.put(out, op("Hardmax", List.of(of(x)), integer("axis", -1)));
  }

  @Override
  public void dropout(Node out, Node x, double share) {
    names.put(out, of(x));
  }

  @Override
  public void recurrent(Node out, Cell cell, Node x, List<Direction> directions) {
    int count = directions.size();
    int units = out.dim(-1) / count;
    long rows = directions.get(0).input().shape()[0];
    List<String> inputs =
        List.of(
            op("Transpose", List.of(of(x)), integers("perm", 1, 0, 2)),
            gates(cell, directions.stream().map(Direction::input).toList(), count, rows, x.dim(-1)),
            gates(cell, directions.stream().map(Direction::hidden).toList(), count, rows, units),
            gates(
                cell,
                directions.stream().flatMap(d -> Stream.of(d.inputBias(), d.hiddenBias())).toList(),
                count,
                2 * rows));
    AttributeProto size = integer("hidden_size", units);
    AttributeProto direction = text("direction", count == 2 ? "bidirectional" : "forward");
    String steps =
        cell == Cell.LSTM
            ? op("LSTM", inputs, size, direction)
            : op("GRU", inputs, size, direction, integer("linear_before_reset", 1));
    // ONNX gives steps by directions by batch by units.
    names.put(out, shaped(op("Transpose", List.of(steps), integers("perm", 2, 0, 1, 3)), out));
  }

  @Override
  public void operator(Node out, Operator operator, List<Node> inputs) {
    String name = "v" + graph.getNodeCount();
    graph.addNode(operator.connect(inputs.stream().map(this::of).toList(), name));
    names.put(out, name);
  }

  /** Joins arrays into one tensor, with the gates of each put in ONNX's order. */
  private String gates(Cell cell, List<Weights> parts, long... shape) {
    List<Integer> order = requireNonNull(GATE_ORDER.get(cell));
    FloatBuffer joined = FloatBuffer.allocate(parts.size() * parts.get(0).values().length);
    for (Weights part : parts) {
      int block = part.values().length / order.size();
      order.forEach(gate -> joined.put(part.values(), gate * block, block));
    }
    String name = initializer(Protos.floats(joined.array(), shape));
    restorers.put(
        name,
        values -> {
          for (Weights part : parts) {
            int block = part.values().length / order.size();
            order.forEach(gate -> values.get(part.values(), gate * block, block));
          }
        });
    return name;
  }

  private String shaped(String value, Node like) {
    return op("Reshape", List.of(value, longs(like.batchShape(-1))));
  }

  private String op(String type, List<String> inputs, AttributeProto... attributes) {
    String name = "v" + graph.getNodeCount();
    graph
        .addNodeBuilder()
        .setOpType(type)
        .addAllInput(inputs)
        .addOutput(name)
        .addAllAttribute(List.of(attributes));
    return name;
  }

  private String of(Node node) {
    return requireNonNull(names.get(node));
  }

  private String of(Weights weights) {
    return stored.computeIfAbsent(
        weights,
        unnamed -> {
          String name = initializer(Protos.floats(weights.values(), weights.shape()));
          restorers.put(name, values -> values.get(weights.values()));
          return name;
        });
  }

  private String scalar(float value) {
    return constant(Protos.floats(new float[] {value}));
  }

  private String longs(long... values) {
    return constant(Protos.longs(values));
  }

  private String constant(TensorProto.Builder tensor) {
    return constants.computeIfAbsent(tensor.build(), unnamed -> initializer(tensor));
  }

  private String initializer(TensorProto.Builder tensor) {
    String name = "w" + graph.getInitializerCount();
    graph.addInitializer(tensor.setName(name));
    return name;
  }
}
