package io.myostream.learning.onnx;

import ai.onnx.proto.OnnxMl.GraphProto;
import ai.onnx.proto.OnnxMl.ModelProto;
import ai.onnx.proto.OnnxMl.NodeProto;
import ai.onnx.proto.OnnxMl.TensorProto;
import ai.onnx.proto.OnnxMl.TensorShapeProto;
import ai.onnx.proto.OnnxMl.TypeProto;
import ai.onnx.proto.OnnxMl.ValueInfoProto;
import com.google.protobuf.Message;
import io.myostream.classifier.Classifier;
import io.myostream.classifier.ModelCard;
import io.myostream.classifier.Task;
import io.myostream.classifier.control.TrainedAxes;
import io.myostream.classifier.rejection.Rejector;
import io.myostream.signal.Signal;
import io.myostream.signal.Window;
import io.myostream.signal.recipe.Recipe;
import io.myostream.signal.recipe.Representation;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Checks an ONNX file made elsewhere, and gives it a card so that it can serve like any other. */
public final class ForeignModel {
  /** The architecture's name on the card of such a model. */
  public static final String NAME = "uploaded";

  /** The largest file that is taken. */
  public static final int MAX_BYTES = 32 << 20;

  private static final Set<String> DOMAINS = Set.of("", "ai.onnx", "ai.onnx.ml");
  private static final int TRIAL_WINDOWS = 3;
  private static final double TOLERANCE = 1e-3;

  /** A file that has passed its trial run, and its card. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  public record Checked(byte[] onnx, ModelCard card) {}

  private ForeignModel() {}

  /** The card of a model that is described by its maker. {@code fullEffort} is 0 if unknown. */
  public static ModelCard describe(Recipe recipe, List<String> gestures, float fullEffort) {
    return describe(recipe, gestures, fullEffort, Task.GESTURES);
  }

  /** The same for a model with one value for each of these axes: a speed from -1 to 1. */
  public static ModelCard describeAxes(Recipe recipe, List<String> axes, float fullEffort) {
    return describe(recipe, axes, fullEffort, Task.AXES);
  }

  private static ModelCard describe(
      Recipe recipe, List<String> gestures, float fullEffort, Task task) {
    if (recipe.representation() instanceof Representation.Features features
        && features.set().needsFitting()) {
      throw new IllegalArgumentException(
          "the features "
              + features.set()
              + " have a threshold relative to training data; give the absolute one, such as"
              + " WAMP:0.002");
    }
    if (gestures.stream().anyMatch(String::isBlank)
        || Set.copyOf(gestures).size() < gestures.size()) {
      throw new IllegalArgumentException(
          "each "
              + (task == Task.AXES ? "axis" : "gesture")
              + " needs a name of its own, got "
              + gestures);
    }
    if (!(fullEffort >= 0) || Float.isInfinite(fullEffort)) {
      throw new IllegalArgumentException(
          "the level of full effort must be 0 or more, got " + fullEffort);
    }
    return new ModelCard(
        ModelCard.FORMAT_VERSION,
        NAME,
        ModelCard.RecipeText.of(recipe),
        gestures,
        Collections.nCopies(gestures.size(), fullEffort),
        Map.of(),
        0,
        0,
        "",
        "none",
        Map.of(),
        task,
        List.of(),
        false);
  }

  /**
   * Refuses a file that is unsafe or does not work as described. One that ends in logits gets a
   * softmax.
   *
   * @param described null for a file that has a card already
   */
  public static Checked check(byte[] onnx, @Nullable ModelCard described) {
    if (onnx.length > MAX_BYTES) {
      throw new IllegalArgumentException(
          "the file has "
              + onnx.length
              + " bytes, but a model may have up to "
              + (MAX_BYTES >> 20)
              + " MiB");
    }
    ModelProto model = Protos.parse(onnx);
    requireSelfContained(model);
    ModelCard card = described != null ? described : ownCard(model);
    requireInput(model.getGraph(), card.recipe().parse());
    ModelProto.Builder carded = model.toBuilder();
    if (described != null) {
      carded
          .clearMetadataProps()
          .addMetadataPropsBuilder()
          .setKey(ModelCard.METADATA_KEY)
          .setValue(card.toJson());
    }
    ValueInfoProto output = scores(model.getGraph());
    carded.getGraphBuilder().clearOutput().addOutput(output);
    if (card.task() == Task.AXES) {
      trialRun(carded.build().toByteArray());
    } else if (!givesProbabilities(carded.build().toByteArray())) {
      String name = output.getName() + ".softmax";
      carded
          .getGraphBuilder()
          .setOutput(0, output.toBuilder().setName(name))
          .addNodeBuilder()
          .setOpType("Softmax")
          .addInput(output.getName())
          .addOutput(name);
      if (!givesProbabilities(carded.build().toByteArray())) {
        throw new IllegalArgumentException(
            "the model's output must be one row per window, of probabilities or logits");
      }
    }
    return new Checked(carded.build().toByteArray(), card);
  }

  private static ModelCard ownCard(ModelProto model) {
    return model.getMetadataPropsList().stream()
        .filter(entry -> entry.getKey().equals(ModelCard.METADATA_KEY))
        .map(entry -> ModelCard.fromJson(entry.getValue()))
        .reduce(
            (first, second) -> {
              throw new IllegalArgumentException("the file has more than one Myostream card");
            })
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "the file has no Myostream card, so give its recipe: gestures, channels, rate"
                        + " and window"));
  }

  /** Goes through every message, since tensors also hide in attributes, subgraphs and functions. */
  private static void requireSelfContained(Message message) {
    if (message instanceof TensorProto tensor) {
      if (tensor.getDataLocation() == TensorProto.DataLocation.EXTERNAL
          || tensor.getExternalDataCount() > 0) {
        throw new IllegalArgumentException(
            "the model refers to an outside file; save it with its weights inside");
      }
      return;
    }
    if (message instanceof NodeProto node
        && (!DOMAINS.contains(node.getDomain()) || node.getOpType().equals("Loop"))) {
      throw new IllegalArgumentException(
          "the model uses the operator "
              + (node.getDomain() + " " + node.getOpType()).strip()
              + "; only ONNX's standard operators are run, and not Loop, which may never end");
    }
    for (Object value : message.getAllFields().values()) {
      for (Object part : value instanceof List<?> list ? list : List.of(value)) {
        if (part instanceof Message inner) {
          requireSelfContained(inner);
        }
      }
    }
  }

  /** Axes of length 1 may differ, as when a window is taken as an image of one map. */
  private static void requireInput(GraphProto graph, Recipe recipe) {
    Set<String> weights =
        graph.getInitializerList().stream().map(TensorProto::getName).collect(Collectors.toSet());
    List<TypeProto.Tensor> inputs =
        graph.getInputList().stream()
            .filter(input -> !weights.contains(input.getName()))
            .map(input -> input.getType().getTensorType())
            .toList();
    if (inputs.size() != 1 || inputs.get(0).getElemType() != TensorProto.DataType.FLOAT_VALUE) {
      throw new IllegalArgumentException(
          "the model must have one input, of float32; it has "
              + inputs.size()
              + (inputs.size() == 1 ? " of another type" : ""));
    }
    List<Long> dims =
        inputs.get(0).getShape().getDimList().stream()
            .map(TensorShapeProto.Dimension::getDimValue)
            .toList();
    if (dims.size() < 2
        || dims.get(0) > 1
        || !dims.stream()
            .skip(1)
            .filter(d -> d != 1)
            .toList()
            .equals(recipe.shape().stream().filter(d -> d != 1).map(Integer::longValue).toList())) {
      throw new IllegalArgumentException(
          "the model takes the shape "
              + dims.stream().map(d -> d > 0 ? d.toString() : "any").toList()
              + ", but the recipe gives a batch of "
              + recipe.shape());
    }
  }

  private static ValueInfoProto scores(GraphProto graph) {
    return graph.getOutputList().stream()
        .filter(
            output ->
                output.getType().getTensorType().getElemType() == TensorProto.DataType.FLOAT_VALUE)
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "the model has no output of float32; from scikit-learn, convert it with"
                        + " zipmap=False"));
  }

  private static boolean givesProbabilities(byte[] onnx) {
    return Arrays.stream(trialRun(onnx))
        .allMatch(
            row ->
                Math.abs(
                        IntStream.range(0, row.length)
                                .mapToDouble(g -> row[g] < 0 ? Double.NaN : row[g])
                                .sum()
                            - 1)
                    < TOLERANCE);
  }

  /** Runs it on noise, alone and in a batch, and gives the batch's outputs. */
  private static float[][] trialRun(byte[] onnx) {
    try (Classifier classifier = Classifier.load(onnx)) {
      // Refuses a damaged part now, and not at a device's first window.
      classifier.part(TrainedAxes.PART);
      classifier.part(Rejector.PART);
      Recipe recipe = classifier.recipe();
      Random random = new Random(0);
      float[][] tensors = new float[TRIAL_WINDOWS][recipe.tensorSize()];
      for (float[] tensor : tensors) {
        float[][] noise = new float[recipe.channels()][recipe.segmentation().length()];
        for (float[] channel : noise) {
          for (int i = 0; i < channel.length; i++) {
            channel[i] = (float) random.nextGaussian();
          }
        }
        recipe.extractor().extract(new Window(new Signal(noise), 0, noise[0].length), tensor, 0);
      }
      float[] alone = classifier.classify(1, (i, buffer) -> buffer.put(tensors[0]))[0];
      float[][] rows = classifier.classify(TRIAL_WINDOWS, (i, buffer) -> buffer.put(tensors[i]));
      for (int g = 0; g < alone.length; g++) {
        if (!(Math.abs(alone[g] - rows[0][g]) <= TOLERANCE * Math.max(1, Math.abs(alone[g])))) {
          throw new IllegalArgumentException(
              "in a trial run the model gave no number, or another result in a batch than alone;"
                  + " export it in evaluation mode");
        }
      }
      return rows;
    }
  }
}
