package io.myostream.classifier.control;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.myostream.classifier.ChainModel;
import io.myostream.classifier.ModelCard;
import io.myostream.classifier.ModelPart;
import java.util.List;

/** What training saw of each of a model's axes, in the order of its outputs. */
public record TrainedAxes(List<Axis> axes) {
  /** Its place in a model file. */
  public static final ModelPart<TrainedAxes> PART =
      new ModelPart<>("myostream.axes.1", TrainedAxes.class, TrainedAxes::parse);

  private static final ObjectMapper JSON = new ObjectMapper();

  /**
   * One axis, in its target's unit.
   *
   * @param rest its value when the arm is relaxed
   * @param speed whether it is a speed unless a deployment says otherwise
   */
  public record Axis(String name, float min, float max, float rest, boolean speed) {
    public Axis {
      if (!(min <= rest && rest <= max && Float.isFinite(max - min))) {
        throw new IllegalArgumentException(
            "the axis " + name + " cannot run from " + min + " to " + max + " and rest at " + rest);
      }
    }

    /** How far from rest it goes, on its longer side. */
    public double reach() {
      return Math.max((double) max - rest, (double) rest - min);
    }
  }

  public TrainedAxes {
    axes = List.copyOf(axes);
  }

  /** Those of a model of axes. One that was made elsewhere gives speeds from -1 to 1. */
  public static TrainedAxes of(ChainModel model) {
    return model
        .part(PART)
        .orElseGet(
            () ->
                new TrainedAxes(
                    model.card().gestures().stream()
                        .map(name -> new Axis(name, -1, 1, 0, true))
                        .toList()));
  }

  private static TrainedAxes parse(ModelCard card, String json) {
    try {
      TrainedAxes read = JSON.readValue(json, TrainedAxes.class);
      if (!read.axes.stream().map(Axis::name).toList().equals(card.gestures())) {
        throw new IllegalArgumentException("the model's axes are not those of its card");
      }
      return read;
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException(
          "the model's axes cannot be read: " + e.getOriginalMessage(), e);
    }
  }

  /** Each axis's value at rest. */
  public float[] rests() {
    float[] rests = new float[axes.size()];
    for (int i = 0; i < rests.length; i++) {
      rests[i] = axes.get(i).rest();
    }
    return rests;
  }

  /** The text that {@link #PART} reads. */
  public String toJson() {
    return JSON.valueToTree(this).toString();
  }
}
