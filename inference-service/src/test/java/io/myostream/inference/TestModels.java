package io.myostream.inference;

import ai.onnx.proto.OnnxMl.GraphProto;
import ai.onnx.proto.OnnxMl.ModelProto;
import ai.onnx.proto.OnnxMl.TypeProto;
import com.google.protobuf.ByteString;
import io.myostream.classifier.ModelCard;
import io.myostream.schemas.Deployment;
import io.myostream.schemas.EmgWindow;
import io.myostream.schemas.RecipeSpec;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Models and windows for the tests. */
final class TestModels {
  /** A device that has no deployment. */
  static final String NOT_DEPLOYED = "not-deployed";

  private static final Deployment DEFAULTS =
      Deployment.newBuilder()
          .setDeviceId("any")
          .setModelId("m")
          .setRecipe(new RecipeSpec(1, 200.0, "none", 1, 40, 8, "samples"))
          .setDeployedAtMicros(0)
          .build();

  private TestModels() {}

  /** Every other device has one with the default settings. */
  static Optional<Deployment> deployment(String device) {
    return Optional.of(DEFAULTS).filter(any -> !device.equals(NOT_DEPLOYED));
  }

  static ModelCard card(int window) {
    return new ModelCard(
        1,
        "test",
        new ModelCard.RecipeText(1, 200, "none", 1, window, 8, "samples"),
        List.of("rest", "fist"),
        List.of(1f, 1f),
        Map.of(),
        0,
        0,
        "",
        "",
        Map.of());
  }

  static EmgWindow window(
      String device, String model, int samples, long end, long receivedAtMicros) {
    return new EmgWindow(
        device,
        "s",
        end,
        model,
        List.of(1, samples),
        ByteBuffer.allocate(4 * samples),
        1f,
        0L,
        receivedAtMicros,
        0L,
        false,
        false);
  }

  /** Two matrices on a window of one channel. */
  static byte[] model(int window, int weights) {
    int hidden = weights / window;
    ModelProto.Builder model = ModelProto.newBuilder().setIrVersion(8);
    model.addOpsetImportBuilder().setVersion(13);
    model.addMetadataPropsBuilder().setKey(ModelCard.METADATA_KEY).setValue(card(window).toJson());
    GraphProto.Builder graph = model.getGraphBuilder().setName("test");
    TypeProto.Tensor.Builder input =
        graph.addInputBuilder().setName("x").getTypeBuilder().getTensorTypeBuilder().setElemType(1);
    input.getShapeBuilder().addDimBuilder().setDimParam("n");
    input.getShapeBuilder().addDimBuilder().setDimValue(window);
    graph.addOutputBuilder().setName("p").getTypeBuilder().getTensorTypeBuilder().setElemType(1);
    graph
        .addInitializerBuilder()
        .setName("a")
        .setDataType(1)
        .addDims(window)
        .addDims(hidden)
        .setRawData(ByteString.copyFrom(new byte[4 * window * hidden]));
    graph
        .addInitializerBuilder()
        .setName("b")
        .setDataType(1)
        .addDims(hidden)
        .addDims(2)
        .setRawData(ByteString.copyFrom(new byte[8 * hidden]));
    graph.addNodeBuilder().setOpType("MatMul").addInput("x").addInput("a").addOutput("h");
    graph.addNodeBuilder().setOpType("MatMul").addInput("h").addInput("b").addOutput("y");
    graph.addNodeBuilder().setOpType("Softmax").addInput("y").addOutput("p");
    return model.build().toByteArray();
  }
}
