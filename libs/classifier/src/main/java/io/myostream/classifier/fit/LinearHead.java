package io.myostream.classifier.fit;

import io.myostream.classifier.ModelCard;
import io.myostream.classifier.ModelPart;
import java.util.ArrayList;
import java.util.List;

/**
 * A discriminant's weights outside its graph. With them, self-fitting can correct the logits, and
 * need not run the model a second time. Immutable.
 */
public final class LinearHead {
  /** Its place in a model file. Only a model whose logits are linear in its input has one. */
  public static final ModelPart<LinearHead> PART =
      new ModelPart<>("myostream.linear.1", LinearHead.class, LinearHead::parse);

  private final float[] centre;
  private final float[][] weights;
  private final float[] biases;

  /**
   * Keeps the arrays.
   *
   * @param centre what is subtracted from the input first
   * @param weights a row for each gesture
   */
  public LinearHead(float[] centre, float[][] weights, float[] biases) {
    this.centre = centre;
    this.weights = weights;
    this.biases = biases;
  }

  /** The logits of a tensor, before the card's temperature divides them. */
  float[] logits(float[] tensor) {
    float[] centred = tensor.clone();
    Vectors.add(centred, -1, centre);
    float[] logits = biases.clone();
    for (int g = 0; g < logits.length; g++) {
      logits[g] += Vectors.dot(weights[g], centred);
    }
    return logits;
  }

  /** The text for {@link #PART}: the centre, the biases and the weights. */
  public String toText() {
    List<float[]> rows = new ArrayList<>(List.of(centre, biases));
    rows.addAll(List.of(weights));
    return PackedFloats.toText(rows);
  }

  private static LinearHead parse(ModelCard card, String text) {
    int size = card.recipe().parse().tensorSize();
    PackedFloats in = new PackedFloats(text);
    float[] centre = in.row(size);
    float[] biases = in.row(card.gestures().size());
    float[][] weights = in.rows(biases.length, size);
    in.finish();
    return new LinearHead(centre, weights, biases);
  }
}
