package io.myostream.learning.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.myostream.learning.Wearers;
import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.search.Journal;
import io.myostream.learning.training.Progress;
import io.myostream.recordings.Dataset;
import io.myostream.recordings.Recording;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Each experiment runs to its end on simulated wearers, with almost no training. */
class PaperTest {
  private static Findings run(Paper paper, Map<String, String> settings) {
    Dataset dataset =
        Wearers.dataset(
            Stream.of("a", "b", "c")
                .map(name -> Wearers.recording(name, "1", 2, 3, "rest", "close-hand"))
                .toArray(Recording[]::new));
    return paper.run(
        new Paper.Request(
            dataset,
            List.of("a", "b"),
            model -> TrainingOptions.of(model, settings),
            List.of(0L),
            3,
            Journal.inMemory()),
        Progress.NONE);
  }

  @Tag("thorough")
  @ParameterizedTest
  @EnumSource
  void everyDifferenceIsOverThePeopleAsked(Paper paper) {
    Findings findings = run(paper, Map.of("epochs", "1", "epoch-steps", "2"));
    assertThat(findings.differences())
        .hasSizeGreaterThan(1)
        .allSatisfy((name, estimate) -> assertThat(estimate.people()).isEqualTo(2));
    assertThat(findings.accuracies().values())
        .allMatch(estimate -> estimate.mean() >= 0 && estimate.mean() <= 1);
  }

  @Test
  void anOptionThatTheExperimentVariesIsRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> run(Paper.KULWA, Map.of("kernel", "5")))
        .withMessageContaining("varies kernel itself");
  }
}
