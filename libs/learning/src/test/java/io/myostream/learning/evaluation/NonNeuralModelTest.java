package io.myostream.learning.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.myostream.classifier.Classifier;
import io.myostream.classifier.ModelCard;
import io.myostream.learning.data.Fold;
import io.myostream.learning.data.Split;
import io.myostream.learning.data.WindowCache;
import io.myostream.learning.graph.Node;
import io.myostream.learning.graph.Operator;
import io.myostream.learning.onnx.ForeignModel;
import io.myostream.learning.onnx.OnnxFile;
import io.myostream.learning.training.Progress;
import io.myostream.recordings.Recording;
import io.myostream.recordings.RecordingInfo;
import io.myostream.recordings.Span;
import io.myostream.signal.Signal;
import io.myostream.signal.recipe.RecipeOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** A model fitted in plain Java takes the same way to an ONNX file as a network does. */
class NonNeuralModelTest {
  private static final int LENGTH = 200;

  @Test
  void aTreeLearnsWhatNoLineSeparatesAndIsServedFromItsFile() {
    Fold fold = Split.DEFAULT.lastFold(List.of(exclusiveOr()));
    TrainingOptions options = TrainingOptions.of("lda", Map.of("features", "MAV"));

    TrainedModel line = Experiment.run(fold, options, new WindowCache(), Progress.NONE);
    TrainedModel tree =
        Experiment.run(fold, options, new DecisionTree(2), null, new WindowCache(), Progress.NONE);

    assertThat(line.accuracy()).isLessThan(0.8);
    assertThat(tree.accuracy()).isEqualTo(1);
    assertThat(tree.card().settings()).isEqualTo(Map.of("depth", "2"));
    assertThat(tree.card().parameters()).as("7 cuts, and 4 leaves of 2 gestures").isEqualTo(15);
    assertThat(tree.card().scores().get("temperature")).as("it is calibrated").isNotEqualTo(1);
    assertThat(ForeignModel.check(tree.onnx(), null).card()).isEqualTo(tree.card());
  }

  @Test
  void aClassifiersScoresAreItsSecondOutput() {
    ModelCard card =
        ForeignModel.describe(
            new RecipeOptions("none", null, "1", "1", null).resolve(1, 200, 0, false),
            List.of("a", "b", "c"),
            0);
    Operator classifier =
        Operator.ml("LinearClassifier")
            .withInts("classlabels_ints", List.of(0, 1, 2))
            .withFloats("coefficients", List.of(0f, 1f, 2f))
            .withFloats("intercepts", List.of(0f, 0f, 0f))
            .withString("post_transform", "NONE")
            .output(1);
    Node logits = Node.input(List.of(1, 1), 0).flatten().apply(classifier, List.of(3));

    try (Classifier loaded = Classifier.load(new OnnxFile(logits).with(card))) {
      assertThat(loaded.classify(1, (i, buffer) -> buffer.put((float) Math.log(2)))[0])
          .containsExactly(new float[] {1 / 7f, 2 / 7f, 4 / 7f}, within(1e-6f));
    }
  }

  /** Two channels of noise, each weak or strong. The gesture is whether they differ. */
  private static Recording exclusiveOr() {
    Random random = new Random(1);
    List<Signal> parts = new ArrayList<>();
    List<Span> spans = new ArrayList<>();
    for (int repetition = 1; repetition <= 5; repetition++) {
      for (int corner = 0; corner < 4; corner++) {
        float[][] samples = new float[2][LENGTH];
        for (int c = 0; c < 2; c++) {
          for (int i = 0; i < LENGTH; i++) {
            samples[c][i] = (float) random.nextGaussian() * ((corner >> c & 1) == 0 ? 1 : 10);
          }
        }
        long start = (long) LENGTH * parts.size();
        String gesture = Integer.bitCount(corner) == 1 ? "different" : "same";
        // The filter rings for a moment after a strong part.
        spans.add(new Span(start + 20, start + LENGTH, gesture, repetition, repetition == 5));
        parts.add(new Signal(samples));
      }
    }
    Signal signal = Signal.join(parts);
    return new Recording(
        new RecordingInfo("a", "1", "xor", 2, 200, "", 0, false, signal.length(), List.of(), spans),
        signal);
  }
}
