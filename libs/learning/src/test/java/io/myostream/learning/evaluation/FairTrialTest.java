package io.myostream.learning.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.myostream.classifier.ModelCard;
import io.myostream.learning.Wearers;
import io.myostream.learning.data.Split;
import io.myostream.learning.data.WindowCache;
import io.myostream.learning.onnx.BaseModel;
import io.myostream.learning.training.Progress;
import io.myostream.recordings.Dataset;
import io.myostream.recordings.Recording;
import io.myostream.signal.Signal;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What must not handicap or flatter a model, on simulated signal. */
class FairTrialTest {
  private static TrainedModel train(Recording recording, TrainingOptions options, BaseModel base) {
    return Experiment.run(
        Split.DEFAULT.lastFold(List.of(recording)),
        options,
        base,
        new WindowCache(),
        Progress.NONE);
  }

  private static Recording scaled(Recording recording, float gain) {
    Signal signal = recording.signal().slice(0, recording.signal().length());
    for (int c = 0; c < signal.channels(); c++) {
      for (int i = 0; i < signal.length(); i++) {
        signal.channel(c)[i] *= gain;
      }
    }
    return new Recording(recording.info(), signal);
  }

  @ParameterizedTest
  @ValueSource(strings = {"best", "cov-lda", "lda", "mlp", "qda", "svm"})
  void theSignalsUnitChangesNoConfidence(String model) {
    TrainingOptions options =
        TrainingOptions.of(model, model.equals("mlp") ? Map.of("epochs", "2") : Map.of());
    Recording recording = Wearers.recording("a", "1", 5, "close-hand", "pinch-grip", "open-hand");
    List<Prediction> plain = train(recording, options, null).predictions();
    for (float gain : new float[] {1e-6f, 1e6f}) {
      assertThat(train(scaled(recording, gain), options, null).predictions())
          .zipSatisfy(
              plain,
              (one, other) ->
                  assertThat(one.confidence()).isCloseTo(other.confidence(), within(0.01f)));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"lstm", "bilstm", "gru", "projected-lstm", "attention-lstm", "rnn-ensemble"})
  void aRecurrentModelTellsEffortFromRestOnOneChannel(String model) {
    TrainingOptions options =
        TrainingOptions.of(
            model, Map.of("epochs", "4", "batch", "8", "rate", "0.01", "steps", "8"));
    assertThat(
            train(Wearers.recording("a", "1", 1, 5, "rest", "close-hand"), options, null)
                .accuracy())
        .isGreaterThan(0.9);
  }

  @Test
  void scoringOnWhatABaseModelLearnedFromIsCalledALeakEvenThroughAnother() {
    TrainingOptions options = TrainingOptions.of("mlp", Map.of("epochs", "1"));
    Recording ada = Wearers.recording("ada", "1", 3, "rest", "close-hand");
    Recording bo = Wearers.recording("bo", "1", 3, "rest", "close-hand");
    BaseModel ofAda =
        new BaseModel(Experiment.pretrain(List.of(ada), options, Progress.NONE).onnx());

    TrainedModel ofBo = train(bo, options, ofAda);

    assertThat(ofAda.card().subjects()).containsExactly("ada");
    assertThat(Leaks.warningOn(ofBo.card())).isEmpty();
    assertThat(Leaks.warningOn(train(ada, options, ofAda).card()))
        .get()
        .asString()
        .contains("leak");
    assertThat(Leaks.warningOn(train(ada, options, new BaseModel(ofBo.onnx())).card())).isPresent();
  }

  @Test
  void settingsUnderASplitWithSeveralFoldsAreWarnedOf() {
    Dataset dataset = Wearers.dataset(Wearers.usual());
    TrainingOptions tuned = TrainingOptions.of("lda", Map.of("shrinkage", "0.1"));
    Function<TrainingOptions, List<String>> warnings =
        options ->
            Evaluation.run(
                    dataset,
                    dataset.subjects(),
                    options,
                    Evaluation.Extras.noise(List.of()),
                    Progress.NONE)
                .warnings();
    assertThat(warnings.apply(tuned)).isEmpty();
    assertThat(warnings.apply(tuned.splitBy("k-fold:2")))
        .singleElement()
        .asString()
        .contains("leak");
  }

  @Test
  void aSettingThatDoesNothingIsWarnedOf() {
    assertThat(TrainingOptions.of("unet-bilstm", Map.of("head", "dense", "units", "64")).warnings())
        .singleElement()
        .asString()
        .contains("units does nothing");
    assertThat(TrainingOptions.of("unet-bilstm", Map.of("units", "64")).warnings()).isEmpty();
  }

  @Test
  void withNoPatienceTheEnsembleStopsNothingEarly() {
    TrainedModel model =
        train(
            Wearers.usual(),
            TrainingOptions.of(
                "rnn-ensemble", Map.of("epochs", "1", "patience", "0", "steps", "4")),
            null);
    assertThat(model.curve()).isNotEmpty().allMatch(epoch -> epoch.validationLoss() == null);
  }

  @Test
  void anotherKernelThanTheBaseModelsIsRefused() {
    TrainingOptions options =
        TrainingOptions.of("shallow-cnn", Map.of("epochs", "1", "patience", "0"))
            .with(Map.of("window", "8", "hop", "8"));
    BaseModel base =
        new BaseModel(Experiment.pretrain(List.of(Wearers.usual()), options, Progress.NONE).onnx());
    assertThatIllegalArgumentException()
        .isThrownBy(() -> train(Wearers.usual(), options.with(Map.of("kernel", "5")), base))
        .withMessageContaining("layers differ");
  }

  @Test
  void aRecurrentModelOfTheFirstReleaseKeepsItsLayerNorm() {
    ModelCard now =
        train(Wearers.usual(), TrainingOptions.of("gru", Map.of("epochs", "1", "steps", "4")), null)
            .card();
    ModelCard released = ModelCard.fromJson(now.toJson().replace("\"layer-norm\":\"false\",", ""));
    TrainingOptions plain = TrainingOptions.of("gru", Map.of());
    assertThat(plain.following(now).settings()).containsEntry("layer-norm", "false");
    assertThat(plain.following(released).settings()).containsEntry("layer-norm", "true");
  }

  @Test
  void sessionsWhoseNamesTellNoOrderAreWarnedOf() {
    Split split = Split.parse("repetition");
    assertThat(split.warningOn(List.of("friday", "monday")))
        .get()
        .asString()
        .contains("'monday' for the latest");
    assertThat(split.warningOn(List.of("day9", "day10"))).isEmpty();
  }
}
