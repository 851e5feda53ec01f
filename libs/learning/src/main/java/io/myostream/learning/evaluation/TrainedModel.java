package io.myostream.learning.evaluation;

import io.myostream.classifier.ModelCard;
import io.myostream.learning.training.Epoch;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A model file, how it learned, and what it made of its fold's test windows. */
public final class TrainedModel {
  private final byte[] onnx;
  private final byte @Nullable [] floatOnnx;
  private final ModelCard card;
  private final List<Epoch> curve;
  private final List<Prediction> predictions;
  private final double trainingSeconds;
  private final @Nullable AxisResult axes;
  private @Nullable EventResult events;

  TrainedModel(
      byte[] onnx,
      byte @Nullable [] floatOnnx,
      ModelCard card,
      List<Epoch> curve,
      List<Prediction> predictions,
      double trainingSeconds) {
    this.onnx = onnx;
    this.floatOnnx = floatOnnx;
    this.card = card;
    this.curve = List.copyOf(curve);
    this.predictions = predictions;
    this.trainingSeconds = trainingSeconds;
    axes = null;
  }

  TrainedModel(
      byte[] onnx, ModelCard card, List<Epoch> curve, AxisResult axes, double trainingSeconds) {
    this.onnx = onnx;
    this.card = card;
    this.curve = List.copyOf(curve);
    this.axes = axes;
    this.trainingSeconds = trainingSeconds;
    floatOnnx = null;
    predictions = List.of();
  }

  /** A model of brief gestures. */
  static TrainedModel ofEvents(
      byte[] onnx, ModelCard card, List<Epoch> curve, EventResult events, double trainingSeconds) {
    TrainedModel model = new TrainedModel(onnx, null, card, curve, List.of(), trainingSeconds);
    model.events = events;
    return model;
  }

  /** What a model of brief gestures has in place of {@link #predictions}. */
  public Optional<EventResult> events() {
    return Optional.ofNullable(events);
  }

  /** What a model of axes has in place of {@link #predictions}. */
  public Optional<AxisResult> axes() {
    return Optional.ofNullable(axes);
  }

  /** The file's bytes, not a copy. */
  public byte[] onnx() {
    return onnx;
  }

  /** For an int8 model, the file that it was rounded from. */
  Optional<byte[]> floatOnnx() {
    return Optional.ofNullable(floatOnnx);
  }

  public ModelCard card() {
    return card;
  }

  /** Empty for a model that is not trained in epochs. */
  public List<Epoch> curve() {
    return curve;
  }

  public List<Prediction> predictions() {
    return predictions;
  }

  /**
   * The share of its fold's test windows that it got right. For axes, the mean R², and for brief
   * gestures the recall.
   */
  public double accuracy() {
    if (events != null) {
      return card.scores().getOrDefault("recall", 0.0);
    }
    return axes == null ? Scores.accuracy(predictions) : card.scores().getOrDefault("meanR2", 0.0);
  }

  /** Processor time on its one core, from the unfiltered recordings to the trained graph. */
  public double trainingSeconds() {
    return trainingSeconds;
  }
}
