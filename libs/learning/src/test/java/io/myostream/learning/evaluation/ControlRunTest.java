package io.myostream.learning.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.myostream.recordings.Span;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ControlRunTest {
  @Test
  void theMetricsFollowTheirDefinitions() {
    // One sample and one output a tenth of a second: 3 s of rest, a fist, 3 s of rest, a fist.
    String outputs =
        "....f.........ff.....o........"
            + "...fffoff."
            + "fff..........................."
            + "....oo....";
    ControlRun.Tally tally =
        ControlRun.tally(
            IntStream.range(0, outputs.length())
                .mapToObj(
                    i ->
                        new ControlRun.Output(
                            i + 1, outputs.charAt(i) == '.' ? "rest" : outputs.substring(i, i + 1)))
                .toList(),
            List.of(
                new Span(0, 30, "rest", 1, true),
                new Span(30, 40, "f", 1, true),
                new Span(40, 70, "rest", 2, true),
                new Span(70, 80, "f", 2, true)),
            10);

    assertThat(tally.falseActivationsPerMinute()).isCloseTo(30, within(1e-9));
    assertThat(tally.missedFraction()).isEqualTo(0.5);
    assertThat(tally.medianOnsetMs()).isEqualTo(400);
    assertThat(tally.changes()).isEqualTo(14);
    // The last five windows of each fist are due, and three of the first one's name it.
    assertThat(tally.heldFraction()).isEqualTo(0.3);
  }
}
