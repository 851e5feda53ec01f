package io.myostream.learning.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.myostream.learning.data.Split;
import io.myostream.learning.data.WindowCache;
import io.myostream.learning.evaluation.Experiment;
import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.report.SelectionReport;
import io.myostream.learning.training.Progress;
import io.myostream.recordings.Recording;
import io.myostream.signal.feature.FeatureSet;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SelectionTest {
  @Test
  void evolutionFindsTheGenesThatCountAndNeverLosesItsBest() {
    ToIntFunction<BitSet> right =
        subset ->
            (int)
                IntStream.range(0, 30).filter(gene -> subset.get(gene) == (gene % 3 == 0)).count();
    Evolution.FitnessFunction judge =
        (subsets, progress) ->
            subsets.stream().map(subset -> 1.0 / (31 - right.applyAsInt(subset))).toList();

    List<BitSet> fittest = Evolution.DEFAULT.run(30, 1, judge, Progress.NONE);

    assertThat(fittest.stream().mapToInt(right).toArray()).hasSize(25).isSorted().endsWith(30);
    assertThat(Evolution.DEFAULT.run(30, 1, judge, Progress.NONE)).isEqualTo(fittest);
  }

  @Test
  void theSelectionScoresTheSameWhenOnlyItsFeaturesAreComputed() {
    TrainingOptions base =
        TrainingOptions.of("lda", Map.of("features", "HTD,WAMP:0.2rms,AR,MNF,LOGCOV"));
    Recording wearer = Studies.wearer("a");
    Evolution evolution = new Evolution(8, 3);

    Selection selection = Selection.run(Studies.of(base, wearer), evolution, Progress.NONE);

    assertThat(selection.offered()).isEqualTo(7 * 4 + 1);
    assertThat(selection.sensitivities())
        .hasSameSizeAs(selection.features().predictors(4))
        .hasSizeLessThan(29);
    assertThat(alone(base, selection.features(), wearer)).isEqualTo(selection.validationAccuracy());
    Selection.Sensitivity most = selection.sensitivities().get(0);
    FeatureSet without =
        FeatureSet.joining(
            selection.features().predictors(4).stream()
                .filter(one -> !one.toString().equals(most.predictor()))
                .toList());
    assertThat(most.changePercent())
        .isCloseTo(
            100 * (alone(base, without, wearer) / selection.validationAccuracy() - 1),
            within(1e-9));
    assertThat(
            Selection.run(
                    Studies.of(base, Studies.withOtherTestData(wearer)), evolution, Progress.NONE)
                .features())
        .isEqualTo(selection.features());
    assertThat(SelectionReport.of("data", base, selection, List.of()))
        .contains(selection.features().toString())
        .doesNotContain("NaN");
  }

  @Test
  void aNetworkOnSamplesHasNoFeatures() {
    Study study = Studies.of(TrainingOptions.of("gru", Map.of()), Studies.wearer("a"));

    assertThatThrownBy(() -> Selection.run(study, Evolution.DEFAULT, Progress.NONE))
        .hasMessageContaining("gru has no features");
  }

  private static double alone(TrainingOptions base, FeatureSet features, Recording wearer) {
    return Experiment.run(
            Split.DEFAULT.lastFold(List.of(wearer)).validation(),
            base.with(Map.of("features", features.toString())),
            new WindowCache(),
            Progress.NONE)
        .accuracy();
  }

  @Test
  void eachFeatureStaysWithItsDiscriminant() {
    Study study =
        Studies.of(
            TrainingOptions.of("lda", Map.of("features", "MAV,WL/ZC,RMS")), Studies.wearer("a"));
    assertThat(Selection.run(study, new Evolution(6, 2), Progress.NONE).setting())
        .matches("((MAV|WL)[@\\d+]*,?)+/((ZC|RMS)[@\\d+]*,?)+");
  }
}
