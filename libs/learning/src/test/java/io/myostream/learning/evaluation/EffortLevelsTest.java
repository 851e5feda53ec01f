package io.myostream.learning.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.myostream.classifier.ModelCard;
import io.myostream.learning.Wearers;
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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EffortLevelsTest {
  private static final int RATE = 1000;

  /**
   * Noise with a level of 10 for the weak gesture and 100 for the strong one, each with a gap after
   * it.
   */
  private static Recording recording(double gapLevel, int gapSamples, double testGapLevel) {
    Random random = new Random(1);
    List<Signal> parts = new ArrayList<>();
    List<Span> spans = new ArrayList<>();
    long at = 0;
    for (int repetition = 1; repetition <= 3; repetition++) {
      for (String gesture : List.of("weak", "strong")) {
        spans.add(new Span(at, at + RATE, gesture, repetition, repetition > 1));
        parts.add(noise(random, gesture.equals("weak") ? 10 : 100, RATE));
        parts.add(noise(random, repetition > 1 ? testGapLevel : gapLevel, gapSamples));
        at += RATE + gapSamples;
      }
    }
    return new Recording(
        new RecordingInfo("a", "1", "a", 1, RATE, "", 0, false, at, List.of(), spans),
        Signal.join(parts));
  }

  private static Signal noise(Random random, double level, int length) {
    float[] samples = new float[length];
    for (int i = 0; i < length; i++) {
      samples[i] = (float) (level * (random.nextBoolean() ? 1 : -1) * random.nextDouble(0.9, 1.1));
    }
    return new Signal(samples);
  }

  private static TrainedModel train(Recording recording) {
    TrainingOptions options =
        TrainingOptions.of("lda", Map.of("features", "MAV")).with(Map.of("filter", "none"));
    return Experiment.run(
        Split.DEFAULT.lastFold(List.of(recording)), options, new WindowCache(), Progress.NONE);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "quiet pauses give three times rest, 1, 2000, 3, 3",
    "loud pauses give a level between rest and the gesture, 5, 2000, 8.5, 15",
    "a short gap is no pause, 1, 900, 8, 16",
    "unlabelled activity is no pause, 50, 2000, 8, 16",
    "padding is no pause, 0, 2000, 8, 16"
  })
  void theMinimumIsLearnedFromPausesWhereThereAreAny(
      String rule, double gapLevel, int gapSamples, float weak, float strong) {
    ModelCard card = train(recording(gapLevel, gapSamples, gapLevel)).card();

    assertThat(card.gestures()).containsExactly("weak", "strong");
    assertThat(card.minEffortLevels().get(0)).isCloseTo(weak, withinPercentage(2));
    assertThat(card.minEffortLevels().get(1)).isCloseTo(strong, withinPercentage(2));
    assertThat(ModelCard.fromJson(card.toJson())).isEqualTo(card);
  }

  @Test
  void thePausesOfTestRepetitionsAreNotLearnedFrom() {
    assertThat(train(recording(1, 2000, 5)).card().minEffortLevels())
        .isEqualTo(train(recording(1, 2000, 1)).card().minEffortLevels());
  }

  @Test
  void pausesChangeNoPrediction() {
    assertThat(train(recording(1, 2000, 1)).card().scores())
        .isEqualTo(train(recording(50, 2000, 50)).card().scores());
  }

  @Test
  void aModelWithARestClassNeedsNoMinimum() {
    assertThat(train(Wearers.usual()).card().minEffortLevels()).isEmpty();
  }
}
