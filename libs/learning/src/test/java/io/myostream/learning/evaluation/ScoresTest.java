package io.myostream.learning.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.myostream.learning.Wearers;
import io.myostream.learning.data.Repetition;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ScoresTest {
  @Test
  void figuresMatchAHandCalculation() {
    List<Repetition> repetitions =
        Repetition.allOf(
            List.of(Wearers.recording("a", "1", 1, "rest", "open-hand", "close-hand")));
    List<Prediction> predictions = new ArrayList<>();
    Map<Character, String> names = Map.of('r', "rest", 'o', "open-hand", 'c', "close-hand");
    List<String> said = List.of("rrro", "oorc", "cc");
    for (int i = 0; i < said.size(); i++) {
      for (char letter : said.get(i).toCharArray()) {
        predictions.add(new Prediction(repetitions.get(i), names.get(letter), 1));
      }
    }

    Scores scores = Scores.of(List.of("rest", "open-hand", "close-hand"), predictions);

    assertThat(scores.confusion())
        .containsExactly(List.of(3, 1, 0), List.of(1, 2, 1), List.of(0, 0, 2));
    assertThat(scores.accuracy()).isEqualTo(0.7);
    assertThat(scores.gestures().get(1))
        .isEqualTo(new Scores.PerGesture("open-hand", 4, 2.0 / 3, 0.5, 1 - 1.0 / 6, 4.0 / 7));
    assertThat(scores.macroF1()).isCloseTo((0.75 + 4.0 / 7 + 0.8) / 3, within(1e-12));
    assertThat(scores.activeError()).isCloseTo(2.0 / 6, within(1e-12));
    assertThat(scores.instability()).isEqualTo(0.3);
    // Drawing the worst or the best repetition three times has a chance of 1 in 27, over 2.5 %.
    assertThat(List.of(scores.accuracyLow(), scores.accuracyHigh())).containsExactly(0.5, 1.0);
  }
}
