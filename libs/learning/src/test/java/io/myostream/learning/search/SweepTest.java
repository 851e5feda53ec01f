package io.myostream.learning.search;

import static io.myostream.learning.search.Studies.LDA;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.report.SweepReport;
import io.myostream.learning.training.Progress;
import io.myostream.recordings.Recording;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SweepTest {
  private static final double ANY_DELAY = Double.POSITIVE_INFINITY;

  @Test
  void presetsAreThoseOfThePapers() {
    TrainingOptions network = TrainingOptions.of("deep-cnn", Map.of());

    assertThat(preset("A", network).cells()).hasSize(6 * 5);
    assertThat(preset("A", network).longestWindowMs()).isEqualTo(300);
    assertThat(preset("kulwa", network).cells()).hasSize(8 * 4 * 3);
    assertThat(preset("kulwa", LDA).cells()).hasSize(8 * 4);
    assertThat(preset("kulwa", TrainingOptions.of("ms-cnn", Map.of())).kernels()).isEmpty();
  }

  @Test
  void aNetworkGetsAsManyUpdatesWhateverItsOverlap() {
    // Four training repetitions of four gestures are 9.6 s, or 96 hops of 100 ms.
    Study network =
        Studies.of(TrainingOptions.of("mlp", Map.of("batch", "16")), Studies.wearer("a"));
    assertThat(network.equalUpdates()).isEqualTo(Map.of("epoch-steps", "6"));
    assertThat(Studies.of(LDA, Studies.wearer("a")).equalUpdates()).isEmpty();
  }

  @Test
  void recommendsTheMostAccurateWithinTheBudgetWhateverTheTestData() {
    SweepPlan plan =
        SweepPlan.of("ashraf", LDA, List.of(25, 100, 300, 900), List.of(0, 50), List.of(), 110);
    Recording wearer = Studies.wearer("a");

    Sweep sweep = Sweep.run(Studies.of(LDA, wearer, Studies.wearer("b")), plan, Progress.NONE);
    Sweep other =
        Sweep.run(
            Studies.of(LDA, Studies.withOtherTestData(wearer), Studies.wearer("b")),
            plan,
            Progress.NONE);

    assertThat(sweep.recommended().settings())
        .containsEntry("window", "100ms")
        .isEqualTo(other.recommended().settings());
    assertThat(sweep.testAccuracies()).isNotEqualTo(other.testAccuracies());
    assertThat(sweep.cells()).hasSize(6);
    assertThat(sweep.failures()).singleElement().asString().contains("900ms");
    assertThat(sweep.comparisons())
        .extracting(comparison -> comparison.setting() + " " + comparison.levels().size())
        .containsExactly("window 3", "overlap 2", "disjoint window 3", "overlapping window 3");
    assertThat(SweepReport.of("data", LDA, sweep, List.of()))
        .containsOnlyOnce("class='heat best'")
        .contains("Dunn")
        .doesNotContain("NaN");
  }

  @Test
  void subjectsWhoTrainOnEachOtherCannotChooseTogether() {
    TrainingOptions across = new TrainingOptions("lda", Map.of(), null, "subject", 0);
    Study study = Studies.of(across, Studies.wearer("a"), Studies.wearer("b"));

    assertThatThrownBy(() -> Sweep.run(study, preset("A", across), Progress.NONE))
        .hasMessageContaining("name one subject");
  }

  private static SweepPlan preset(String name, TrainingOptions base) {
    return SweepPlan.of(name, base, List.of(), List.of(), List.of(), ANY_DELAY);
  }
}
