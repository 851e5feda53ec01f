package io.myostream.learning.graph;

import ai.onnx.proto.OnnxMl.AttributeProto;
import ai.onnx.proto.OnnxMl.AttributeProto.AttributeType;
import ai.onnx.proto.OnnxMl.NodeProto;
import com.google.protobuf.ByteString;
import java.util.List;

/**
 * Any ONNX operator with its attributes, for {@link Node#apply} to add as a layer. This is how a
 * model that was fitted in plain Java, such as a forest or a support vector machine, becomes a
 * graph. Such a graph is exported, calibrated and served like any other, but libtorch cannot train
 * it. Each {@code with} returns a new operator.
 */
public final class Operator {
  /** The domain of ONNX's operators for classical machine learning. */
  public static final String ML_DOMAIN = "ai.onnx.ml";

  private final NodeProto proto;
  private final int usedOutput;

  private Operator(NodeProto proto, int usedOutput) {
    this.proto = proto;
    this.usedOutput = usedOutput;
  }

  /** An operator of the default domain, as opset 17 defines it, such as {@code Log}. */
  public static Operator standard(String type) {
    return new Operator(NodeProto.newBuilder().setOpType(type).build(), 0);
  }

  /** An operator of {@value #ML_DOMAIN} version 3, such as {@code TreeEnsembleRegressor}. */
  public static Operator ml(String type) {
    return new Operator(NodeProto.newBuilder().setOpType(type).setDomain(ML_DOMAIN).build(), 0);
  }

  /** Takes a later output, counted from 0. A classifier's scores are output 1, after its label. */
  public Operator output(int index) {
    return new Operator(proto, index);
  }

  public Operator withInt(String name, long value) {
    return with(attribute(name, AttributeType.INT).setI(value));
  }

  public Operator withFloat(String name, float value) {
    return with(attribute(name, AttributeType.FLOAT).setF(value));
  }

  public Operator withString(String name, String value) {
    return with(attribute(name, AttributeType.STRING).setS(ByteString.copyFromUtf8(value)));
  }

  public Operator withInts(String name, List<Integer> values) {
    return with(
        attribute(name, AttributeType.INTS)
            .addAllInts(values.stream().map(Integer::longValue).toList()));
  }

  /** The values count among the model's parameters. */
  public Operator withFloats(String name, List<Float> values) {
    return with(attribute(name, AttributeType.FLOATS).addAllFloats(values));
  }

  public Operator withStrings(String name, List<String> values) {
    return with(
        attribute(name, AttributeType.STRINGS)
            .addAllStrings(values.stream().map(ByteString::copyFromUtf8).toList()));
  }

  /** It as an ONNX node that reads these inputs, and gives the output in use this name. */
  public NodeProto connect(List<String> inputs, String output) {
    NodeProto.Builder node = proto.toBuilder().addAllInput(inputs);
    for (int unused = 0; unused < usedOutput; unused++) {
      node.addOutput(output + "." + unused);
    }
    return node.addOutput(output).build();
  }

  /** Its lists of floats, so that a graph can count them. */
  List<Weights> weights() {
    return proto.getAttributeList().stream()
        .filter(attribute -> attribute.getFloatsCount() > 0)
        .map(
            attribute -> {
              float[] values = new float[attribute.getFloatsCount()];
              for (int i = 0; i < values.length; i++) {
                values[i] = attribute.getFloats(i);
              }
              return new Weights(Weights.Kind.VECTOR, values, values.length);
            })
        .toList();
  }

  private static AttributeProto.Builder attribute(String name, AttributeType type) {
    return AttributeProto.newBuilder().setName(name).setType(type);
  }

  private Operator with(AttributeProto.Builder attribute) {
    return new Operator(proto.toBuilder().addAttribute(attribute).build(), usedOutput);
  }
}
