package io.myostream.learning.model;

import io.myostream.classifier.Task;
import io.myostream.classifier.control.TrainedAxes;
import io.myostream.learning.data.AxisExamples;
import io.myostream.learning.data.Examples;
import io.myostream.learning.graph.Node;
import io.myostream.learning.training.Progress;
import io.myostream.signal.recipe.Recipe;
import io.myostream.signal.recipe.Representation;
import java.util.Map;

/** An architecture that learns continuous targets. */
public interface AxisModel extends Model {
  /** What it sees of the signal. */
  AxisInputs inputs();

  /**
   * Learns a graph that ends in one value for each axis, in the target's own unit. Scaling a signal
   * up must never bring a value nearer to the axis's rest. The same seed gives the same weights.
   */
  Node regress(AxisExamples examples, TrainedAxes axes, long seed, Progress progress);

  /**
   * The models, by name, among which validation chooses in its place. The first is taken unless
   * another is clearly better. It is empty for a model that is no such choice.
   */
  default Map<String, AxisModel> candidates(TrainedAxes axes) {
    return Map.of();
  }

  @Override
  default Task task() {
    return Task.AXES;
  }

  @Override
  default Representation representation(Recipe samples) {
    return inputs().representation(samples);
  }

  @Override
  default Fit fit(Examples examples, long seed, Progress progress) {
    throw new IllegalArgumentException("this model learns continuous targets, and not gestures");
  }
}
