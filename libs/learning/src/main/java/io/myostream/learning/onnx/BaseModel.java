package io.myostream.learning.onnx;

import ai.onnx.proto.OnnxMl.ModelProto;
import ai.onnx.proto.OnnxMl.StringStringEntryProto;
import ai.onnx.proto.OnnxMl.TensorProto;
import io.myostream.classifier.ModelCard;
import io.myostream.learning.graph.Node;
import io.myostream.signal.problem.InvalidInputException;
import io.myostream.signal.problem.Remedy;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A model file that another model starts from. */
public final class BaseModel {
  /** With other gestures, only the last layer's matrix and bias change their size. */
  private static final int HEAD_ARRAYS = 2;

  private final ModelProto model;
  private final ModelCard card;

  /** Refuses a file that Myostream did not train, or whose weights have been rounded. */
  public BaseModel(byte[] onnx) {
    model = Protos.parse(onnx);
    card =
        metadata(ModelCard.METADATA_KEY)
            .map(ModelCard::fromJson)
            .filter(found -> !found.model().equals(ForeignModel.NAME))
            .orElseThrow(
                () ->
                    new InvalidInputException(
                        "only a model that Myostream trained can be fine-tuned; pre-train one"
                            + " first",
                        Remedy.PRETRAIN));
    if (model.getGraph().getNodeList().stream()
        .anyMatch(node -> node.getOpType().equals("DequantizeLinear"))) {
      throw new InvalidInputException(
          "an int8 model cannot be fine-tuned; start from one with float weights",
          Remedy.KEEP_FLOAT_WEIGHTS);
    }
  }

  public ModelCard card() {
    return card;
  }

  /** One value of its metadata. */
  public Optional<String> metadata(String key) {
    return model.getMetadataPropsList().stream()
        .filter(entry -> entry.getKey().equals(key))
        .map(StringStringEntryProto::getValue)
        .findFirst();
  }

  /** Gives a graph of the same architecture its weights. A last layer of another size stays new. */
  public void loadInto(Node logits) {
    Map<String, TensorProto> stored = new HashMap<>();
    model.getGraph().getInitializerList().forEach(tensor -> stored.put(tensor.getName(), tensor));
    OnnxGraph graph = OnnxGraph.write(logits);
    List<TensorProto> all = graph.proto().getInitializerList();
    int head = logits.size() == card.gestures().size() ? all.size() : all.size() - HEAD_ARRAYS;
    for (int i = 0; i < all.size(); i++) {
      TensorProto wanted = all.get(i);
      TensorProto found = stored.get(wanted.getName());
      if (found != null
          && found.getDimsList().equals(wanted.getDimsList())
          && found.getRawData().size() == wanted.getRawData().size()) {
        graph.restore(found);
      } else if (i < head) {
        throw new IllegalArgumentException(
            "the layers differ from those of the model to start from; leave their settings as they"
                + " are");
      }
    }
  }
}
