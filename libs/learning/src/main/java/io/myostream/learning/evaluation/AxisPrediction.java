package io.myostream.learning.evaluation;

import io.myostream.classifier.Classifier;
import io.myostream.learning.data.AxisExamples;
import io.myostream.learning.data.Fold;
import io.myostream.learning.data.Repetition;
import io.myostream.learning.data.TargetLimits;
import java.util.List;
import java.util.stream.IntStream;

/** What a model of axes made of one test window, and what its targets were. */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record AxisPrediction(float[] truth, float[] predicted) {
  /**
   * What a model makes of some repetitions, in time within each recording.
   *
   * @param repetitions of recordings that {@link io.myostream.learning.data.TargetRecordings} gives
   */
  public static List<AxisPrediction> of(Classifier model, List<Repetition> repetitions) {
    Fold fold = new Fold("", List.of(), repetitions, Fold.Sharing.NOTHING);
    return of(
        model,
        AxisExamples.test(
            fold, model.recipe(), TargetLimits.of(model.card().gestures(), repetitions)));
  }

  static List<AxisPrediction> of(Classifier model, AxisExamples examples) {
    List<AxisExamples.Item> items = examples.items();
    float[][] outputs =
        model.classify(items.size(), (index, buffer) -> buffer.put(items.get(index).tensor()));
    return IntStream.range(0, items.size())
        .mapToObj(i -> new AxisPrediction(items.get(i).targets(), outputs[i]))
        .toList();
  }
}
