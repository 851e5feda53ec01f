package io.myostream.classifier.chain;

import io.myostream.classifier.ChainModel;
import io.myostream.classifier.Classifier;
import io.myostream.classifier.ModelCard;
import io.myostream.classifier.Task;
import io.myostream.classifier.control.TrainedAxes;
import java.util.List;
import java.util.Optional;

/** What the live model made of a window, kept to compare a shadow model's with. */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record Verdict(long endSample, String topGesture, List<TrainedAxes.Axis> axes, float[] values) {
  /** Two values of an axis agree within this share of its trained range. */
  private static final double TOLERANCE = 0.1;

  private static final float[] NONE = {};

  static Verdict of(ChainModel model, ScoredWindow window, String topGesture) {
    return model.card().task() == Task.AXES
        ? new Verdict(
            window.endSample(), topGesture, TrainedAxes.of(model).axes(), window.outputs().clone())
        : new Verdict(window.endSample(), topGesture, List.of(), NONE);
  }

  /**
   * Whether a shadow has the same top gesture, or is near on every axis that both have. It is empty
   * if the two have nothing to compare.
   */
  Optional<Boolean> agreesWith(ModelCard shadow, float[] outputs) {
    if (shadow.task() != Task.AXES) {
      return axes.isEmpty()
          ? Optional.of(topGesture.equals(shadow.gestures().get(Classifier.top(outputs))))
          : Optional.empty();
    }
    boolean compared = false;
    boolean near = true;
    for (int i = 0; i < axes.size(); i++) {
      TrainedAxes.Axis axis = axes.get(i);
      int other = shadow.gestures().indexOf(axis.name());
      if (other >= 0) {
        compared = true;
        near &= Math.abs(values[i] - outputs[other]) <= TOLERANCE * (axis.max() - axis.min());
      }
    }
    return compared ? Optional.of(near) : Optional.empty();
  }
}
