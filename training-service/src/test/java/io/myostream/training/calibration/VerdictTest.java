package io.myostream.training.calibration;

import static io.myostream.training.calibration.FakeBackend.scores;
import static org.assertj.core.api.Assertions.assertThat;

import io.myostream.training.calibration.Verdict.Grade;
import org.junit.jupiter.api.Test;

class VerdictTest {
  private static Verdict of(int[]... confusion) {
    return Verdict.of(scores(confusion));
  }

  @Test
  void aHighMeanDoesNotHideAGestureThatIsWrongHalfTheTime() {
    // 89 % in all.
    Verdict verdict = of(new int[] {282, 0, 0}, new int[] {3, 47, 50}, new int[] {0, 0, 100});

    assertThat(verdict.grade()).isEqualTo(Grade.WEAK);
    assertThat(verdict.worstRecall()).isEqualTo(0.47);
    assertThat(verdict.message())
        .startsWith("fist was recognised only 47 % of the time, and most often mistaken for point");
  }

  @Test
  void restIsJudgedToo() {
    assertThat(of(new int[] {69, 31, 0}, new int[] {0, 100, 0}, new int[] {0, 0, 100}).message())
        .startsWith("rest was recognised only 69 %");
  }

  @Test
  void theLimitItselfPassesAndAGestureWithNoTestWindowIsNotTheWorst() {
    assertThat(of(new int[] {100, 0, 0}, new int[] {30, 70, 0}, new int[] {0, 0, 0}))
        .isEqualTo(new Verdict(Grade.GOOD, true, "fist", 0.7, ""));
  }

  @Test
  void underTheLimitInAllItIsNotDeployable() {
    Verdict verdict = of(new int[] {100, 0, 0}, new int[] {0, 50, 50}, new int[] {0, 41, 59});

    assertThat(verdict.deployable()).isFalse();
    assertThat(verdict.message()).contains("only 69 % of the last repetitions");
  }

  @Test
  void withNoTestItSaysSo() {
    assertThat(Verdict.of(null).grade()).isEqualTo(Grade.UNTESTED);
  }
}
