package io.myostream.learning.model;

import io.myostream.classifier.control.TrainedAxes;
import io.myostream.learning.data.AxisExamples;
import io.myostream.learning.graph.Node;
import io.myostream.learning.graph.Recurrent;
import io.myostream.learning.training.AxisTrainer;
import io.myostream.learning.training.AxisTraining;
import io.myostream.learning.training.Progress;
import io.myostream.learning.training.Setting;

/** A GRU over the earlier windows and the present one, ending as {@link AxesMlp} does. */
public record AxesGru(
    AxisInputs inputs,
    @Setting(value = "hidden units", max = 4096) int units,
    AxisTraining training)
    implements AxisModel {
  static final Models.Entry ENTRY =
      new Models.Entry(
          "axes-gru",
          "axes by one GRU over the amplitudes' history",
          new AxesGru(AxisInputs.LONG, 64, new AxisTraining(0.01, 128, 20, 0.4)),
          AxesMlp.SEARCH);

  @Override
  public Node regress(AxisExamples examples, TrainedAxes axes, long seed, Progress progress) {
    return new AxisTrainer(examples, axes)
        .train(
            pattern -> Recurrent.last(Recurrent.gru(pattern, units)).dense(units).relu(),
            training,
            seed,
            progress);
  }
}
