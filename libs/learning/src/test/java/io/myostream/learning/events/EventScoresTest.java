package io.myostream.learning.events;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.myostream.learning.events.EventScores.Attempt;
import io.myostream.learning.statistics.HourlyRate;
import io.myostream.learning.statistics.Share;
import java.util.List;
import org.junit.jupiter.api.Test;

class EventScoresTest {
  private static final List<Attempt> ATTEMPTS =
      List.of(
          new Attempt("snap", List.of("snap"), 100.0),
          new Attempt("snap", List.of("snap"), 301.0),
          new Attempt("snap", List.of("snap", "snap"), 0.0),
          new Attempt("snap", List.of(), null),
          new Attempt("flick", List.of("flick", "snap"), 0.0),
          new Attempt("rest", List.of("snap"), null),
          new Attempt("rest", List.of(), null));

  @Test
  void onlyExactlyOneRightEventIsRecalled() {
    EventScores scores = new EventScores("", ATTEMPTS, HourlyRate.NOTHING);
    assertThat(scores.recall()).isEqualTo(new Share(2, 5));
    assertThat(scores.wrong()).isEqualTo(new Share(1, 5));
    assertThat(scores.repeated()).isEqualTo(new Share(1, 5));
    assertThat(scores.atRest()).isEqualTo(new Share(1, 2));
    assertThat(scores.timely()).isEqualTo(new Share(1, 2));
  }

  @Test
  void aWakeGestureIsRecalledFromItsOwnRepetitionsAndWrongInTheOthers() {
    EventScores scores = new EventScores("snap", ATTEMPTS, HourlyRate.NOTHING);
    assertThat(scores.recall()).isEqualTo(new Share(2, 4));
    assertThat(scores.wrong()).isEqualTo(new Share(1, 1));
  }

  @Test
  void playingOneBackgroundToSeveralModelsAddsNoHours() {
    EventScores pooled =
        EventScores.pooled(
            List.of(
                new EventScores("", ATTEMPTS, new HourlyRate(1, 0.5)),
                new EventScores("", ATTEMPTS, new HourlyRate(3, 0.5))));
    assertThat(pooled.falseEvents()).isEqualTo(new HourlyRate(2, 0.5));
    assertThat(pooled.recall()).isEqualTo(new Share(4, 10));
  }

  @Test
  void aShareHasWilsonsInterval() {
    // As SciPy's binomtest(81, 263).proportion_ci(method="wilson") gives it.
    assertThat(new Share(81, 263).low()).isCloseTo(0.2553, within(1e-4));
    assertThat(new Share(81, 263).high()).isCloseTo(0.3662, within(1e-4));
  }
}
