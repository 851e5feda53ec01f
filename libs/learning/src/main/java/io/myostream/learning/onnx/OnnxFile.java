package io.myostream.learning.onnx;

import ai.onnx.proto.OnnxMl.GraphProto;
import ai.onnx.proto.OnnxMl.ModelProto;
import ai.onnx.proto.OnnxMl.OperatorSetIdProto;
import io.myostream.classifier.ModelCard;
import io.myostream.learning.graph.Node;
import io.myostream.learning.graph.Operator;
import java.util.Map;
import java.util.TreeMap;

/** A trained graph, neural or not, as one ONNX file that takes a batch of windows. */
public final class OnnxFile {
  private static final int IR_VERSION = 8;
  private static final int OPSET = 17;
  private static final int ML_OPSET = 3;

  private final GraphProto graph;
  private final Map<String, String> metadata;

  /** Captures a graph that ends in logits, with its weights as they are now. */
  public OnnxFile(Node logits) {
    this(OnnxGraph.write(logits).proto(), Map.of());
  }

  private OnnxFile(GraphProto graph, Map<String, String> metadata) {
    this.graph = graph;
    this.metadata = metadata;
  }

  /** Captures a graph that ends in one value for each axis. */
  public static OnnxFile ofAxes(Node values) {
    return new OnnxFile(OnnxGraph.write(values, "axes").proto(), Map.of());
  }

  /** The same with more in its metadata than the card. */
  public OnnxFile holding(Map<String, String> more) {
    return new OnnxFile(graph, new TreeMap<>(more));
  }

  /** The same with its large weights stored as 8-bit integers. */
  public OnnxFile inInt8() {
    return new OnnxFile(Int8Weights.of(graph), metadata);
  }

  /** The file's bytes, with this card in its metadata. */
  public byte[] with(ModelCard card) {
    ModelProto.Builder model =
        ModelProto.newBuilder()
            .setIrVersion(IR_VERSION)
            .setProducerName("Myostream")
            .addOpsetImport(OperatorSetIdProto.newBuilder().setVersion(OPSET))
            .setGraph(graph);
    if (graph.getNodeList().stream()
        .anyMatch(node -> node.getDomain().equals(Operator.ML_DOMAIN))) {
      model.addOpsetImportBuilder().setDomain(Operator.ML_DOMAIN).setVersion(ML_OPSET);
    }
    metadata.forEach((key, value) -> model.addMetadataPropsBuilder().setKey(key).setValue(value));
    model.addMetadataPropsBuilder().setKey(ModelCard.METADATA_KEY).setValue(card.toJson());
    return model.build().toByteArray();
  }
}
