package io.myostream.learning.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.myostream.learning.data.Fold;
import io.myostream.learning.data.Split;
import io.myostream.learning.data.WindowCache;
import io.myostream.learning.training.Progress;
import io.myostream.recordings.Recording;
import io.myostream.recordings.RecordingInfo;
import io.myostream.recordings.Span;
import io.myostream.signal.Signal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FromSinglesTest {
  private static final List<String> MOVEMENTS = List.of("flexion", "extension", "close");
  private static final List<String> SINGLES = List.of("rest", "flexion", "extension", "close");
  private static final List<String> ALL =
      Stream.concat(SINGLES.stream(), Stream.of("flexion+close", "extension+close")).toList();
  private static final int LENGTH = 300;

  /** Each movement has a channel of its own. Pairs of the first three rounds have this gain. */
  private static Fold wearer(List<String> gestures, float trainingPairGain, float offset) {
    Random random = new Random(1);
    List<Recording> recordings = new ArrayList<>();
    for (int round = 1; round <= 4; round++) {
      for (String gesture : gestures) {
        float gain = gesture.contains("+") && round < 4 ? trainingPairGain : 1;
        float[][] channels = new float[MOVEMENTS.size()][LENGTH];
        for (int c = 0; c < channels.length; c++) {
          double size = gain * (gesture.contains(MOVEMENTS.get(c)) ? 1 : 0.1);
          for (int i = 0; i < LENGTH; i++) {
            channels[c][i] = offset + (float) (size * random.nextGaussian());
          }
        }
        List<Span> spans = List.of(new Span(0, LENGTH, gesture, round, round == 4));
        recordings.add(
            new Recording(
                new RecordingInfo(
                    "a", "1", round + gesture, 3, 200, "", 0, false, LENGTH, gestures, spans),
                new Signal(channels)));
      }
    }
    return Split.DEFAULT.lastFold(recordings);
  }

  private static TrainingOptions options(String pairs) {
    return TrainingOptions.of("best", Map.of("pairs", pairs));
  }

  private static TrainedModel train(Fold fold, String pairs) {
    return Experiment.run(fold, options(pairs), new WindowCache(), Progress.NONE);
  }

  @Test
  void pairsAreLearnedFromSinglesEvenOnALargeOffset() {
    List<Prediction> predictions = train(wearer(ALL, 1, 5000), "auto").predictions();

    for (String gesture : ALL) {
      assertThat(
              Scores.accuracy(
                  predictions.stream().filter(one -> one.truth().equals(gesture)).toList()))
          .as(gesture)
          .isGreaterThan(0.85);
    }
  }

  @Test
  void noRecordedPairChangesTheModelOrTheScoreOfATrial() {
    Fold plain = wearer(ALL, 1, 0);
    Fold spoiled = wearer(ALL, 0.01f, 0);

    assertThat(train(spoiled, "auto").onnx()).isEqualTo(train(plain, "auto").onnx());
    assertThat(trial(spoiled).card().scores()).isEqualTo(trial(plain).card().scores());
  }

  private static TrainedModel trial(Fold fold) {
    return Experiment.trial(fold.validation(), options("auto"), new WindowCache(), Progress.NONE);
  }

  @Test
  void singlesAloneGiveThePairsAcrossJointsAndRetrainingKeepsThem() {
    TrainedModel model = train(wearer(SINGLES, 1, 0), "auto");

    assertThat(model.card().gestures()).isEqualTo(ALL);
    assertThat(TrainingOptions.of("lda", Map.of()).following(model.card()).pairs()).isPresent();
  }

  @ParameterizedTest
  @CsvSource({
    "flexion,different movements joined by +",
    "close+close,different movements joined by +",
    "close+rest,different movements joined by +",
    "'flexion+close,close+flexion',named twice",
    "flexion+open,needs 'open' alone",
    "flexion+close,the test data has the pair extension+close"
  })
  void pairsThatCannotBeLearnedAreRefused(String pairs, String reason) {
    assertThatThrownBy(() -> train(wearer(ALL, 1, 0), pairs)).hasMessageContaining(reason);
  }

  @Test
  void aModelOfAxesLearnsNoPairs() {
    assertThatThrownBy(() -> TrainingOptions.of("ridge", Map.of("pairs", "auto")))
        .hasMessageContaining("only a model of held gestures");
  }
}
