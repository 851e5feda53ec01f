package io.myostream.learning.model;

import io.myostream.classifier.control.TrainedAxes;
import io.myostream.learning.data.AxisExamples;
import io.myostream.learning.graph.Node;
import io.myostream.learning.training.Progress;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The default for axes. Validation chooses between an MLP with a long history, one with a short
 * history, and ridge regression.
 */
public record BestAxes(AxesMlp mlp) implements AxisModel {
  /** Ridge wins only on a few seconds of signal, where it needs more than its default penalty. */
  private static final double RIDGE_PENALTY = 0.5;

  static final Models.Entry ENTRY =
      new Models.Entry(
          "best-axes",
          "axes by ridge or an MLP, whichever validates best",
          new BestAxes(AxesMlp.DEFAULT),
          AxesMlp.SEARCH);

  @Override
  public AxisInputs inputs() {
    return mlp.inputs();
  }

  /**
   * A speed must answer the present, and not foresee a tracked path, so it gets no long history.
   */
  @Override
  public Map<String, AxisModel> candidates(TrainedAxes axes) {
    AxisInputs recent =
        new AxisInputs(
            inputs().features(), Math.min(inputs().historyMs(), AxisInputs.SHORT.historyMs()));
    Map<String, AxisModel> candidates = new LinkedHashMap<>();
    if (!recent.equals(inputs()) && axes.axes().stream().noneMatch(TrainedAxes.Axis::speed)) {
      candidates.put("axes-mlp", mlp);
    }
    candidates.put("axes-mlp, short history", new AxesMlp(recent, mlp.units(), mlp.training()));
    candidates.put("ridge", new Ridge(recent, RIDGE_PENALTY));
    return candidates;
  }

  @Override
  public Node regress(AxisExamples examples, TrainedAxes axes, long seed, Progress progress) {
    return mlp.regress(examples, axes, seed, progress);
  }
}
