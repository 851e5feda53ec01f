package io.myostream.learning.evaluation;

import io.myostream.classifier.Classifier;
import io.myostream.learning.data.Examples;
import io.myostream.learning.data.Repetition;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** What a model made of one test window. */
public record Prediction(Repetition repetition, String predicted, float confidence) {
  private static final int CALIBRATION_BINS = 10;

  public String truth() {
    return repetition.gesture();
  }

  public boolean isRight() {
    return predicted.equals(truth());
  }

  /** The top gesture of each example, in order. */
  public static List<Prediction> of(Classifier classifier, Examples examples) {
    float[][] probabilities = probabilities(classifier, examples);
    List<String> gestures = classifier.card().gestures();
    return IntStream.range(0, examples.size())
        .mapToObj(
            i -> {
              int top = Classifier.top(probabilities[i]);
              return new Prediction(
                  examples.get(i).repetition(), gestures.get(top), probabilities[i][top]);
            })
        .toList();
  }

  static float[][] probabilities(Classifier classifier, Examples examples) {
    float[] tensor = new float[classifier.tensorSize()];
    return classifier.classify(
        examples.size(),
        (index, buffer) -> {
          examples.copy(index, tensor, 0);
          buffer.put(tensor);
        });
  }

  /** The mean distance of confidence from accuracy, over ten bins of confidence. */
  static double calibrationError(List<Prediction> predictions) {
    double[] excess = new double[CALIBRATION_BINS];
    for (Prediction one : predictions) {
      excess[Math.min(CALIBRATION_BINS - 1, (int) (CALIBRATION_BINS * one.confidence))] +=
          one.confidence - (one.isRight() ? 1 : 0);
    }
    return Arrays.stream(excess).map(Math::abs).sum() / predictions.size();
  }
}
