package io.myostream.learning.onnx;

import ai.onnx.proto.OnnxMl.GraphProto;
import ai.onnx.proto.OnnxMl.NodeProto;
import ai.onnx.proto.OnnxMl.TensorProto;
import com.google.protobuf.ByteString;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * Stores the weights of matrices, convolutions and recurrent layers as 8-bit integers, with a scale
 * per output. Activations stay float, so a window's result does not depend on its batch.
 */
final class Int8Weights {
  /**
   * For each operator, the minimum rank of its weights. Its biases have a lower rank, and stay
   * float.
   */
  private static final Map<String, Integer> RANKS =
      Map.of("MatMul", 2, "Conv", 4, "LSTM", 3, "GRU", 3);

  private static final int MAX_INT8 = 127;

  private Int8Weights() {}

  static GraphProto of(GraphProto graph) {
    Map<String, Integer> minRank = new HashMap<>();
    for (NodeProto node : graph.getNodeList()) {
      Integer rank = RANKS.get(node.getOpType());
      if (rank != null) {
        node.getInputList().stream().skip(1).forEach(input -> minRank.put(input, rank));
      }
    }
    GraphProto.Builder packed = graph.toBuilder().clearInitializer().clearNode();
    for (TensorProto tensor : graph.getInitializerList()) {
      if (tensor.getDimsCount() >= minRank.getOrDefault(tensor.getName(), Integer.MAX_VALUE)) {
        pack(tensor, packed);
      } else {
        packed.addInitializer(tensor);
      }
    }
    return packed.addAllNode(graph.getNodeList()).build();
  }

  private static void pack(TensorProto tensor, GraphProto.Builder graph) {
    int axis = tensor.getDimsCount() == 4 ? 0 : 1;
    int outputs = (int) tensor.getDims(axis);
    int stride =
        (int)
            tensor.getDimsList().stream()
                .skip(axis + 1L)
                .mapToLong(d -> d)
                .reduce(1, (a, b) -> a * b);
    FloatBuffer values = Protos.values(tensor);
    float[] scales = new float[outputs];
    Arrays.fill(scales, Float.MIN_NORMAL);
    for (int i = 0; i < values.limit(); i++) {
      int output = i / stride % outputs;
      scales[output] = Math.max(scales[output], Math.abs(values.get(i)) / MAX_INT8);
    }
    byte[] steps = new byte[values.limit()];
    for (int i = 0; i < steps.length; i++) {
      steps[i] = (byte) Math.round(values.get(i) / scales[i / stride % outputs]);
    }
    String name = tensor.getName();
    graph.addInitializer(
        tensor.toBuilder()
            .setName(name + "q")
            .setDataType(TensorProto.DataType.INT8_VALUE)
            .setRawData(ByteString.copyFrom(steps)));
    graph.addInitializer(Protos.floats(scales, outputs).setName(name + "s"));
    graph
        .addNodeBuilder()
        .setOpType("DequantizeLinear")
        .addInput(name + "q")
        .addInput(name + "s")
        .addOutput(name)
        .addAttribute(Protos.integer("axis", axis));
  }
}
