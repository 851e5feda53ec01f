package io.myostream.learning.onnx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import ai.onnx.proto.OnnxMl.GraphProto;
import ai.onnx.proto.OnnxMl.ModelProto;
import ai.onnx.proto.OnnxMl.TensorProto;
import ai.onnx.proto.OnnxMl.TypeProto;
import io.myostream.classifier.Classifier;
import io.myostream.classifier.ModelCard;
import io.myostream.signal.recipe.RecipeOptions;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class ForeignModelTest {
  private static final ModelCard CARD =
      ForeignModel.describe(
          new RecipeOptions("none", null, "3", "1", null).resolve(2, 200, 0, false),
          List.of("rest", "fist"),
          0);

  /** A linear layer with no softmax: the first logit sums channel 1, and the second channel 2. */
  private static ModelProto.Builder linear(long... input) {
    ModelProto.Builder model = ModelProto.newBuilder().setIrVersion(8);
    model.addOpsetImportBuilder().setVersion(13);
    GraphProto.Builder graph = model.getGraphBuilder().setName("foreign");
    TypeProto.Tensor.Builder type =
        graph.addInputBuilder().setName("x").getTypeBuilder().getTensorTypeBuilder().setElemType(1);
    for (long size : input) {
      if (size == 0) {
        type.getShapeBuilder().addDimBuilder().setDimParam("n");
      } else {
        type.getShapeBuilder().addDimBuilder().setDimValue(size);
      }
    }
    graph.addOutputBuilder().setName("y").getTypeBuilder().getTensorTypeBuilder().setElemType(1);
    graph.addInitializer(
        Protos.floats(new float[] {1, 0, 1, 0, 1, 0, 0, 1, 0, 1, 0, 1}, 6, 2).setName("w"));
    graph.addNodeBuilder().setOpType("Flatten").addInput("x").addOutput("flat");
    graph.addNodeBuilder().setOpType("MatMul").addInput("flat").addInput("w").addOutput("y");
    return model;
  }

  private static void assertRefused(byte[] onnx, ModelCard card, String said) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> ForeignModel.check(onnx, card))
        .withMessageContaining(said);
  }

  @Test
  void logitsGetASoftmaxWhateverTheBatchSize() {
    for (ModelProto.Builder model : List.of(linear(0, 2, 3), linear(1, 2, 3), linear(0, 1, 2, 3))) {
      byte[] onnx = ForeignModel.check(model.build().toByteArray(), CARD).onnx();
      try (Classifier classifier = Classifier.load(onnx)) {
        float[][] rows =
            classifier.classify(
                2, (i, buffer) -> buffer.put(new float[] {0, 0, 0, 0, 0, i * (float) Math.log(3)}));
        assertThat(rows[0]).containsExactly(0.5f, 0.5f);
        assertThat(rows[1]).containsExactly(new float[] {0.25f, 0.75f}, within(1e-6f));
      }
      assertThat(ForeignModel.check(onnx, null).card()).isEqualTo(CARD);
    }
  }

  @Test
  void aFileThatIsNotWhatItClaimsIsRefused() {
    byte[] good = linear(0, 2, 3).build().toByteArray();
    assertRefused(Arrays.copyOf(good, good.length / 2), CARD, "corrupt");
    assertRefused(new byte[0], CARD, "corrupt");
    assertRefused(new byte[ForeignModel.MAX_BYTES + 1], CARD, "up to 32 MiB");
    assertRefused(good, null, "give its recipe");
    assertRefused(
        linear(0, 3, 2).build().toByteArray(),
        CARD,
        "takes the shape [any, 3, 2], but the recipe gives a batch of [2, 3]");
    assertRefused(
        good,
        ForeignModel.describe(CARD.recipe().parse(), List.of("a", "b", "c"), 0),
        "gave 2 values for 1 windows of 3 gestures");
    ModelProto.Builder broken = linear(0, 2, 3);
    broken
        .getGraphBuilder()
        .setInitializer(
            0,
            Protos.floats(new float[] {Float.NaN, 0, 1, 0, 1, 0, 0, 1, 0, 1, 0, 1}, 6, 2)
                .setName("w"));
    assertRefused(broken.build().toByteArray(), CARD, "gave no number");
  }

  @Test
  void aReferenceToAnOutsideFileIsFoundWhereverItIs() {
    TensorProto.Builder outside =
        TensorProto.newBuilder().setName("v").setDataLocation(TensorProto.DataLocation.EXTERNAL);
    outside.addExternalDataBuilder().setKey("location").setValue("weights.bin");
    List<Consumer<ModelProto.Builder>> places =
        List.of(
            model -> model.getGraphBuilder().addInitializer(outside),
            model -> model.getGraphBuilder().addSparseInitializerBuilder().setValues(outside),
            model ->
                model
                    .getGraphBuilder()
                    .getNodeBuilder(0)
                    .addAttributeBuilder()
                    .getGBuilder()
                    .addInitializer(outside),
            model ->
                model.addFunctionsBuilder().addNodeBuilder().addAttributeBuilder().setT(outside));
    for (Consumer<ModelProto.Builder> place : places) {
      ModelProto.Builder model = linear(0, 2, 3);
      place.accept(model);
      assertRefused(model.build().toByteArray(), CARD, "outside file");
    }
  }
}
