package io.myostream.learning.model;

import io.myostream.classifier.control.TrainedAxes;
import io.myostream.learning.data.AxisExamples;
import io.myostream.learning.graph.Node;
import io.myostream.learning.training.AxisTrainer;
import io.myostream.learning.training.AxisTraining;
import io.myostream.learning.training.Progress;
import io.myostream.learning.training.Setting;

/** Two ReLU layers from the pattern of amplitudes to each axis's curve over effort. */
public record AxesMlp(
    AxisInputs inputs,
    @Setting(value = "units in each layer", max = 4096) int units,
    AxisTraining training)
    implements AxisModel {
  static final AxesMlp DEFAULT =
      new AxesMlp(AxisInputs.LONG, 128, new AxisTraining(0.005, 128, 20, 0.5));

  static final SearchDefaults SEARCH =
      new SearchDefaults(
          """
          units: {min: 32, max: 256, log: true}
          noise: {min: 0.1, max: 1.2}
          rate: {min: 0.0005, max: 0.01, log: true}
          history-ms: [200, 400, 800, 1600, 3200]
          """);

  static final Models.Entry ENTRY =
      new Models.Entry("axes-mlp", "axes by two ReLU layers on amplitudes", DEFAULT, SEARCH);

  @Override
  public Node regress(AxisExamples examples, TrainedAxes axes, long seed, Progress progress) {
    return new AxisTrainer(examples, axes)
        .train(
            pattern -> pattern.flatten().dense(units).relu().dense(units).relu(),
            training,
            seed,
            progress);
  }
}
