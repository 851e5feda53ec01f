package io.myostream.learning.evaluation;

import io.myostream.learning.data.Fold;
import io.myostream.learning.data.Repetition;
import io.myostream.learning.data.WindowCache;
import io.myostream.learning.onnx.BaseModel;
import io.myostream.learning.training.Progress;
import io.myostream.recordings.Recording;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Updates a model with one short labelled repetition of each gesture. */
public final class Refresh {
  private Refresh() {}

  /**
   * Learns from the fresh recordings together with the earlier ones, under the present model's
   * architecture, settings and windows. Nothing is left to test on, so the card has no accuracy.
   *
   * @param earlier what the present model learned from, with its background
   */
  public static TrainedModel train(
      BaseModel present, List<Recording> earlier, List<Recording> fresh, Progress progress) {
    List<Recording> all = Stream.concat(earlier.stream(), fresh.stream()).toList();
    return Experiment.run(
        new Fold("none", Repetition.allOf(all), List.of(), Fold.Sharing.NOTHING)
            .withBackgroundIn(all),
        TrainingOptions.of(present.card().model(), Map.of()).following(present.card()),
        new WindowCache(),
        progress);
  }
}
