package io.myostream.learning.model;

import io.myostream.classifier.Task;
import io.myostream.learning.data.Examples;
import io.myostream.learning.onnx.BaseModel;
import io.myostream.learning.training.Progress;
import io.myostream.signal.recipe.Recipe;
import io.myostream.signal.recipe.Representation;
import java.util.Map;

/** An architecture with its settings. It is a record, whose {@link Setting}s a user may change. */
public interface Model {
  /** What its outputs mean. */
  default Task task() {
    return Task.GESTURES;
  }

  /** What it sees of a window, given the recipe for the filtered samples. */
  default Representation representation(Recipe samples) {
    return samples.representation();
  }

  /** Learns from the examples. The same seed gives the same weights. */
  Fit fit(Examples examples, long seed, Progress progress);

  /** The settings that its other settings leave without effect, each with the reason. */
  default Map<String, String> unusedSettings() {
    return Map.of();
  }

  /** Its default settings when pairs are to be learned from single movements. */
  default Model forPairs() {
    return this;
  }

  /** Like {@link #fit}, where the gestures named {@code a+b} were mixed from single movements. */
  default Fit fitMixed(Examples examples, long seed, Progress progress) {
    return fit(examples, seed, progress);
  }

  /** Learns from many subjects, so that another can start from the result. */
  default Fit pretrain(Examples examples, long seed, Progress progress) {
    throw cannotBeFineTuned();
  }

  /** Learns from the examples, starting from a model of the same architecture. */
  default Fit fineTune(BaseModel base, Examples examples, long seed, Progress progress) {
    throw cannotBeFineTuned();
  }

  private static IllegalArgumentException cannotBeFineTuned() {
    return new IllegalArgumentException(
        "this model cannot be pre-trained or fine-tuned; choose a discriminant or a single"
            + " network");
  }
}
