package io.myostream.learning.data;

import static org.assertj.core.api.Assertions.assertThat;

import io.myostream.recordings.Recording;
import io.myostream.recordings.RecordingInfo;
import io.myostream.recordings.Span;
import io.myostream.signal.Signal;
import io.myostream.signal.recipe.Recipe;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class TestSessionsTest {
  private static final List<String> GESTURES = List.of("a", "b", "c", "d", "e");

  /** Its hop is 8 samples. */
  private static final Recipe RECIPE = Recipe.defaultFor(1, 200);

  private static Recording file(String session, String name, float value, Span... spans) {
    float[] samples = new float[101];
    Arrays.fill(samples, value);
    return new Recording(
        new RecordingInfo("p", session, name, 1, 200, "", 0, false, 101, GESTURES, List.of(spans)),
        new Signal(samples));
  }

  private static List<Recording> joined(long seed) {
    List<Recording> files = new ArrayList<>();
    for (String session : List.of("one", "two")) {
      for (int i = 0; i < 10; i++) {
        Span span = new Span(0, 101, GESTURES.get(i / 2), i % 2, true);
        files.add(file(session, "file" + i, i, span));
      }
    }
    return TestSessions.of(Repetition.allOf(files), RECIPE, seed);
  }

  @Test
  void filesComeRepetitionByRepetitionEachStartingOnAHop() {
    assertThat(joined(0)).hasSize(2);
    Recording session = joined(0).get(0);
    assertThat(session.info().spans()).hasSize(10).extracting(Span::repetition).isSorted();
    for (Span span : session.info().spans()) {
      assertThat(span.start() % 104).isZero();
      assertThat(session.signal().slice((int) span.start(), (int) span.end()).channel(0))
          .hasSize(101)
          .containsOnly(2 * GESTURES.indexOf(span.gesture()) + span.repetition());
    }
  }

  @Test
  void theSeedShufflesThem() {
    assertThat(joined(1).get(0).signal())
        .isEqualTo(joined(1).get(0).signal())
        .isNotEqualTo(joined(2).get(0).signal());
  }

  @Test
  void theTrainingPartOfAFileIsNotPlayed() {
    Span tested = new Span(48, 96, "b", 0, true);
    Recording both = file("one", "both", 1, new Span(0, 48, "a", 0, false), tested);

    Recording session = TestSessions.of(List.of(new Repetition(both, tested)), RECIPE, 0).get(0);
    assertThat(session.signal().length()).isEqualTo(48);
    assertThat(session.info().spans()).containsExactly(new Span(0, 48, "b", 0, true));
  }
}
