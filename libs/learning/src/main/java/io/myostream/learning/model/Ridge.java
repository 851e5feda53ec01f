package io.myostream.learning.model;

import io.myostream.classifier.control.TrainedAxes;
import io.myostream.learning.data.AxisExamples;
import io.myostream.learning.graph.Node;
import io.myostream.learning.training.Progress;
import io.myostream.learning.training.RidgeRegression;
import io.myostream.learning.training.Setting;

/** Ridge regression from amplitudes to axes. */
public record Ridge(
    AxisInputs inputs,
    @Setting(value = "the L2 penalty, as a share of the inputs' mean square", min = 0, max = 100)
        double penalty)
    implements AxisModel {
  static final Ridge DEFAULT = new Ridge(AxisInputs.SHORT, 0.05);

  static final Models.Entry ENTRY =
      new Models.Entry(
          "ridge",
          "axes by ridge regression on amplitudes",
          DEFAULT,
          new SearchDefaults(
              """
              penalty: {min: 0.0001, max: 1, log: true}
              history-ms: [0, 200, 400, 800, 1600]
              window: {min: 100ms, max: 300ms}
              """));

  @Override
  public Node regress(AxisExamples examples, TrainedAxes axes, long seed, Progress progress) {
    return RidgeRegression.fit(examples, axes, penalty, progress);
  }
}
