package io.myostream.systemtests;

import static org.assertj.core.api.Assertions.assertThat;

import ai.onnx.proto.OnnxMl.AttributeProto;
import ai.onnx.proto.OnnxMl.GraphProto;
import ai.onnx.proto.OnnxMl.ModelProto;
import ai.onnx.proto.OnnxMl.TensorProto;
import ai.onnx.proto.OnnxMl.TypeProto;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Uploads small files whose trial runs would take gigabytes or many minutes. */
@Tag("thorough")
class UploadLimitsIT {
  private static final String UPLOAD =
      "models?subject=ada&gestures=rest,fist&channels=2&rate=200&window=3&hop=1";

  /** Gives each channel's mean, after squaring a matrix of this side so many times on the way. */
  private static byte[] model(long side, int squarings) {
    ModelProto.Builder model = ModelProto.newBuilder().setIrVersion(8);
    model.addOpsetImportBuilder().setVersion(13);
    GraphProto.Builder graph = model.getGraphBuilder().setName("wasteful");
    TypeProto.Tensor.Builder input =
        graph.addInputBuilder().setName("x").getTypeBuilder().getTensorTypeBuilder().setElemType(1);
    List.of(1, 2, 3).forEach(size -> input.getShapeBuilder().addDimBuilder().setDimValue(size));
    graph.addOutputBuilder().setName("y").getTypeBuilder().getTensorTypeBuilder().setElemType(1);
    graph
        .addInitializerBuilder()
        .setName("shape")
        .setDataType(TensorProto.DataType.INT64_VALUE)
        .addDims(3)
        .addAllInt64Data(List.of(1L, side, side));
    graph.addNodeBuilder().setOpType("ReduceMean").addInput("x").addOutput("level");
    graph.addNodeBuilder().setOpType("Expand").addInput("level").addInput("shape").addOutput("m0");
    for (int i = 0; i < squarings; i++) {
      graph
          .addNodeBuilder()
          .setOpType("MatMul")
          .addInput("m" + i)
          .addInput("m" + i)
          .addOutput("s" + i);
      graph.addNodeBuilder().setOpType("Tanh").addInput("s" + i).addOutput("m" + (i + 1));
    }
    graph.addNodeBuilder().setOpType("ReduceMax").addInput("m" + squarings).addOutput("waste");
    graph.addNodeBuilder().setOpType("Add").addInput("x").addInput("waste").addOutput("sum");
    graph
        .addNodeBuilder()
        .setOpType("ReduceMean")
        .addInput("sum")
        .addOutput("means")
        .addAttributeBuilder()
        .setName("axes")
        .setType(AttributeProto.AttributeType.INTS)
        .addInts(2);
    graph.addNodeBuilder().setOpType("Flatten").addInput("means").addOutput("y");
    return model.build().toByteArray();
  }

  @Test
  void aModelOverALimitIsRefusedAndTheServiceGoesOn(@TempDir Path folder) throws Exception {
    try (Broker broker = Broker.start(folder);
        Service training =
            Service.start(
                "training",
                Map.of(
                    "KAFKA_BOOTSTRAP_SERVERS",
                    broker.address(),
                    "MYOSTREAM_TRAINING_UPLOAD_TIMEOUT",
                    "20s"))) {
      Http http = training.ready().http();

      Http.Answer hungry = http.send("POST", UPLOAD, model(20_000, 0));
      Http.Answer slow = http.send("POST", UPLOAD, model(2500, 1000));
      http.ok("POST", UPLOAD, model(4, 1));

      assertThat(hungry.body()).contains("more memory", "768 MiB");
      assertThat(slow.body()).contains("did not end within 20 s");
      assertThat(List.of(hungry.status(), slow.status())).containsOnly(400);
      assertThat(http.get("/api/v1/models").json()).hasSize(1);
    }
  }
}
