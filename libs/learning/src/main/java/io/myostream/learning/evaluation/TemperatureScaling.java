package io.myostream.learning.evaluation;

import io.myostream.classifier.Classifier;
import io.myostream.classifier.ModelCard;
import io.myostream.learning.data.Examples;
import io.myostream.learning.graph.Node;
import io.myostream.learning.model.Fit;
import io.myostream.learning.onnx.OnnxFile;
import java.util.stream.IntStream;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;

/**
 * Calibrates probabilities by dividing the logits by one number, after Guo et al., "On Calibration
 * of Modern Neural Networks". The top gesture stays the same.
 */
final class TemperatureScaling {
  /**
   * Logits are recovered from the exported softmax. They are divided by this first, so that no
   * probability underflows.
   */
  private static final double FLATTENING = 64;

  private static final double MIN_TEMPERATURE = 0.5;
  private static final double MAX_TEMPERATURE = 100;

  /**
   * Favours higher temperatures. Without it, held-out windows that are all correct would drive the
   * temperature to its minimum.
   */
  private static final double CONFIDENCE_PENALTY = 0.005;

  private TemperatureScaling() {}

  /** The temperature with the least cross-entropy on windows that the graph has not seen. */
  static double fit(Fit.Unseen unseen, ModelCard card) {
    Examples examples = unseen.examples();
    float[][] flat;
    try (Classifier classifier =
        Classifier.load(new OnnxFile(apply(unseen.logits(), FLATTENING)).with(card))) {
      flat = Prediction.probabilities(classifier, examples);
    }
    double[][] logits = new double[flat.length][];
    for (int e = 0; e < flat.length; e++) {
      float[] row = flat[e];
      float top = row[Classifier.top(row)];
      logits[e] =
          IntStream.range(0, row.length)
              .mapToDouble(g -> FLATTENING * Math.log(Math.max(row[g], Float.MIN_NORMAL) / top))
              .toArray();
    }
    return Math.exp(
        new BrentOptimizer(1e-6, 1e-3)
            .optimize(
                new MaxEval(200),
                new UnivariateObjectiveFunction(
                    log -> loss(logits, examples, Math.exp(log)) - CONFIDENCE_PENALTY * log),
                GoalType.MINIMIZE,
                new SearchInterval(Math.log(MIN_TEMPERATURE), Math.log(MAX_TEMPERATURE)))
            .getPoint());
  }

  private static double loss(double[][] logits, Examples examples, double temperature) {
    double loss = 0;
    for (int e = 0; e < logits.length; e++) {
      double sum = 0;
      for (double logit : logits[e]) {
        sum += Math.exp(logit / temperature);
      }
      loss += Math.log(sum) - logits[e][examples.get(e).gesture()] / temperature;
    }
    return loss / logits.length;
  }

  static Node apply(Node logits, double temperature) {
    return logits.times(logits.scalar(1 / temperature));
  }
}
