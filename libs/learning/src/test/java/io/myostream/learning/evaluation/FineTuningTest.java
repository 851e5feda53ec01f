package io.myostream.learning.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.myostream.learning.Wearers;
import io.myostream.learning.data.Fold;
import io.myostream.learning.data.Split;
import io.myostream.learning.data.WindowCache;
import io.myostream.learning.onnx.BaseModel;
import io.myostream.learning.training.Progress;
import io.myostream.recordings.Recording;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FineTuningTest {
  private static final String[] GESTURES = {"rest", "wrist-flexion", "wrist-extension"};

  private static TrainedModel run(Recording recording, TrainingOptions options, BaseModel base) {
    return Experiment.run(
        Split.DEFAULT.lastFold(List.of(recording)),
        options,
        base,
        new WindowCache(),
        Progress.NONE);
  }

  private static List<String> tops(TrainedModel model) {
    return model.predictions().stream().map(Prediction::predicted).toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"mlp", "bilstm", "gru", "attention-lstm"})
  void fineTuningStartsFromTheVeryWeightsOfTheFile(String model) {
    TrainedModel first =
        run(Wearers.usual(), TrainingOptions.of(model, Map.of("epochs", "2")), null);
    TrainingOptions still =
        new TrainingOptions(model, Map.of("epochs", "1", "rate", "1e-9"), null, null, 99)
            .following(first.card());

    TrainedModel second = run(Wearers.usual(), still, new BaseModel(first.onnx()));

    for (int i = 0; i < first.predictions().size(); i++) {
      assertThat(second.predictions().get(i).confidence())
          .isCloseTo(first.predictions().get(i).confidence(), within(2e-3f));
    }
    assertThat(tops(second)).isEqualTo(tops(first));
  }

  @ParameterizedTest
  @ValueSource(strings = {"best", "mlp"})
  void aNewWearerMayHaveOtherGesturesButNotAnotherSignal(String model) {
    BaseModel base =
        new BaseModel(
            Experiment.pretrain(
                    List.of(
                        Wearers.recording("b", "1", 3, GESTURES),
                        Wearers.recording("c", "1", 3, GESTURES)),
                    TrainingOptions.of(model, Map.of()),
                    Progress.NONE)
                .onnx());
    TrainingOptions options =
        new TrainingOptions(model, null, null, null, 0, 1, false).following(base.card());

    assertThat(run(Wearers.recording("a", "1", 3, "rest", "close-hand"), options, base).accuracy())
        .isGreaterThan(0.9);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> run(Wearers.recording("a", "1", 5, 3, GESTURES), options, base))
        .withMessageContaining("needs 4 channels at 200 Hz");
  }

  @ParameterizedTest
  @ValueSource(strings = {"mlp", "ms-cnn", "gru"})
  void anInt8ModelIsSmallerAndDecidesAlike(String model) {
    TrainedModel rounded =
        run(
            Wearers.usual(),
            new TrainingOptions(model, Map.of("epochs", "4"), null, null, 0, 0, true),
            null);

    assertThat(rounded.onnx().length).isLessThan(rounded.floatOnnx().orElseThrow().length * 2 / 5);
    assertThat(rounded.accuracy())
        .isCloseTo(rounded.card().scores().get("floatAccuracy"), within(0.04));
  }

  @Test
  void calibrationBringsConfidenceNearerToAccuracy() {
    Fold fold =
        new Split(Split.Kind.REPETITION, 0)
            .lastFold(
                List.of(
                    Wearers.recording("a", "1", 12, "close-hand", "pinch-grip", "wrist-flexion")));
    // With this little shrinkage, a discriminant is overconfident.
    TrainingOptions options =
        TrainingOptions.of("cov-lda", Map.of("shrinkage", "0")).with(Map.of("window", "20"));
    TrainedModel plain = Experiment.trial(fold, options, new WindowCache(), Progress.NONE);
    TrainedModel calibrated = Experiment.run(fold, options, new WindowCache(), Progress.NONE);

    assertThat(tops(calibrated)).isEqualTo(tops(plain));
    assertThat(Prediction.calibrationError(calibrated.predictions()))
        .isLessThan(Prediction.calibrationError(plain.predictions()));
  }
}
