package io.myostream.learning.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.myostream.learning.Wearers;
import io.myostream.learning.data.Split;
import io.myostream.learning.data.WindowCache;
import io.myostream.learning.training.Epoch;
import io.myostream.learning.training.Progress;
import io.myostream.recordings.Recording;
import io.myostream.recordings.simulator.SimulatedDataset;
import io.myostream.signal.Signal;
import io.myostream.signal.recipe.RecipeOptions;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExperimentTest {
  private static final TrainingOptions NETWORK =
      TrainingOptions.of("shallow-cnn", Map.of("epochs", "2"));

  private static TrainedModel train(
      TrainingOptions options, Progress progress, Recording... recordings) {
    return Experiment.run(
        Split.parse(options.split()).lastFold(List.of(recordings)),
        options,
        new WindowCache(),
        progress);
  }

  @Test
  void theSameSeedGivesTheSameFileOnAnyThread() {
    List<byte[]> files =
        Parallel.map(
            List.of(1L, 1L, 2L),
            Progress.NONE,
            (seed, progress) ->
                train(
                        new TrainingOptions(
                            NETWORK.model(),
                            NETWORK.settings(),
                            RecipeOptions.DEFAULTS,
                            "auto",
                            seed),
                        progress,
                        Wearers.usual())
                    .onnx());

    assertThat(files.get(0)).isEqualTo(files.get(1));
    assertThat(Math.abs(files.get(0).length - files.get(2).length)).isLessThan(100);
    assertThat(Arrays.copyOf(files.get(0), 100_000))
        .isNotEqualTo(Arrays.copyOf(files.get(2), 100_000));
  }

  @ParameterizedTest
  @ValueSource(strings = {"mlp", "cov-lda"})
  void testDataDoesNotReachTheModel(String model) {
    Recording recording = Wearers.usual();
    Signal louder = recording.signal().slice(0, recording.signal().length());
    for (int i = 12 * 120; i < louder.length(); i++) {
      louder.channel(0)[i] *= 50;
    }
    TrainingOptions options = TrainingOptions.of(model, Map.of());

    TrainedModel one = train(options, Progress.NONE, recording);
    TrainedModel other = train(options, Progress.NONE, new Recording(recording.info(), louder));

    assertThat(other.card().scores()).isNotEqualTo(one.card().scores());
    assertThat(other.card().withScores(Map.of())).isEqualTo(one.card().withScores(Map.of()));
    int graphBytes = one.onnx().length - one.card().toJson().length() - 50;
    assertThat(Arrays.copyOf(other.onnx(), graphBytes))
        .isEqualTo(Arrays.copyOf(one.onnx(), graphBytes));
  }

  @Test
  void trainingStopsOnceValidationHasNotImprovedForItsPatience() {
    List<Epoch> curve =
        train(
                TrainingOptions.of("mlp", Map.of("epochs", "500", "patience", "3", "rate", "0.03")),
                Progress.NONE,
                Wearers.recording("a", "1", 5, "close-hand", "pinch-grip"))
            .curve();
    List<Epoch> stopped =
        curve.stream().filter(epoch -> epoch.network().equals("network")).toList();
    int best = Collections.min(stopped, Comparator.comparing(Epoch::validationLoss)).number();

    assertThat(stopped).hasSize(best + 3);
    assertThat(curve).as("and then as many epochs on everything").hasSize(best + 3 + best);
  }

  @Test
  void trainingCanBeCancelled() {
    Progress cancelling =
        (fraction, activity) -> {
          if (activity.endsWith("epoch 2")) {
            throw new CancellationException();
          }
        };

    assertThatThrownBy(() -> train(NETWORK, cancelling, Wearers.usual()))
        .isInstanceOf(CancellationException.class);
  }

  @Test
  void whiteNoiseCostsAccuracyButHumUnderANotchDoesNot() {
    Evaluation evaluation =
        Evaluation.run(
            new SimulatedDataset(1, 8, 1000),
            List.of("simulated-1"),
            TrainingOptions.of("lda", Map.of()),
            Evaluation.Extras.noise(List.of(0.0)),
            Progress.NONE);

    assertThat(evaluation.meanAccuracy())
        .as("the simulator is learnable, but not trivially")
        .isBetween(0.8, 0.995);
    assertThat(evaluation.noise().get(0).accuracy()).isLessThan(evaluation.meanAccuracy() - 0.2);
    assertThat(evaluation.noise().get(1).accuracy())
        .isCloseTo(evaluation.meanAccuracy(), within(0.03));
  }

  @Test
  void badInputGetsOneSentenceWithTheCause() {
    TrainingOptions lda = TrainingOptions.of("lda", Map.of());
    Map<String, Runnable> cases =
        Map.of(
            "holds only the gesture rest",
                () -> train(lda, Progress.NONE, Wearers.recording("a", "1", 3, "rest")),
            "pinch-grip is in the test data (2.csv) but not",
                () ->
                    train(
                        lda,
                        Progress.NONE,
                        Wearers.usual(),
                        Wearers.recording("a", "2", 1, "pinch-grip")),
            "needs at least 9 repetitions of every gesture",
                () ->
                    train(
                        new TrainingOptions("lda", Map.of(), RecipeOptions.DEFAULTS, "k-fold:9", 0),
                        Progress.NONE,
                        Wearers.usual()),
            "holds a whole window of 200 samples",
                () ->
                    train(
                        new TrainingOptions(
                            "lda",
                            Map.of(),
                            new RecipeOptions(null, null, "1s", null, null),
                            "auto",
                            0),
                        Progress.NONE,
                        Wearers.usual()),
            "has 2 channels at 200 Hz but",
                () ->
                    train(
                        lda,
                        Progress.NONE,
                        Wearers.usual(),
                        Wearers.recording("a", "2", 2, 2, "rest")),
            "no setting 'depht'; its settings are depth",
                () -> TrainingOptions.of("section-cnn", Map.of("depht", "2")),
            "depth must be 1 to 8", () -> TrainingOptions.of("section-cnn", Map.of("depth", "0")),
            "must be sgd or adam", () -> TrainingOptions.of("mlp", Map.of("optimizer", "lion")),
            "unknown model 'svn'", () -> TrainingOptions.of("svn", Map.of()),
            "diverged in epoch",
                () ->
                    train(
                        TrainingOptions.of("section-cnn", Map.of("rate", "1e6", "batch", "8")),
                        Progress.NONE,
                        Wearers.usual()));

    cases.forEach(
        (cause, attempt) ->
            assertThatIllegalArgumentException()
                .as(cause)
                .isThrownBy(attempt::run)
                .withMessageContaining(cause)
                .withMessageNotContaining("\n"));
  }
}
