package io.myostream.learning.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.myostream.learning.data.Pairs;
import io.myostream.learning.model.Models;
import io.myostream.learning.training.Progress;
import io.myostream.recordings.dataset.FileDataset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The default settings on real recordings. */
@Tag("thorough")
class ContinuousFiguresTest {
  private static FileDataset open(String name, Map<String, ?> options) {
    String data = System.getenv("MYOSTREAM_DATA");
    assumeTrue(
        data != null && Files.isDirectory(Path.of(data, name)), "MYOSTREAM_DATA has no " + name);
    return FileDataset.open(Path.of(data, name), options);
  }

  @ParameterizedTest
  @CsvSource({"grip-force,force,0.85", "ninapro-db1,glove,0.68"})
  void theDefaultModelOfAxesExplainsRealTargets(String name, String targets, double minR2) {
    FileDataset dataset = open(name, Map.of("targets", targets));

    AxisEvaluation result =
        AxisEvaluation.run(
            dataset,
            dataset.subjects(),
            TrainingOptions.of(Models.DEFAULT_FOR_AXES, Map.of()),
            Progress.NONE);

    result
        .subjects()
        .forEach(
            one ->
                System.out.printf(
                    "%s %s: R2 %.3f in %.1f s%n",
                    name, one.subject(), one.scores().meanR2(), one.trainingSeconds()));
    assertThat(result.meanR2()).isGreaterThanOrEqualTo(minR2);
  }

  @Test
  void realPairsAreRecognisedFromSinglesAlone() {
    FileDataset dataset = open("myo-combined", Map.of());
    TrainingOptions options =
        TrainingOptions.of(Models.DEFAULT, Map.of(Pairs.SETTING, Pairs.AUTO))
            .with(Map.of("window", "40", "hop", "8", "filter", "none"));

    Evaluation result =
        Evaluation.run(
            dataset,
            dataset.subjects(),
            options,
            Evaluation.Extras.noise(List.of()),
            Progress.NONE);

    result
        .subjects()
        .forEach(
            one ->
                System.out.printf(
                    "%s: pairs %.4f, singles %.4f%n",
                    one.subject(), recall(one, true), recall(one, false)));
    assertThat(result.mean(one -> recall(one, true))).isGreaterThanOrEqualTo(0.52);
    assertThat(result.mean(one -> recall(one, false))).isGreaterThanOrEqualTo(0.88);
  }

  private static double recall(SubjectResult subject, boolean ofPairs) {
    return Scores.accuracy(
        subject.model().predictions().stream()
            .filter(one -> Pairs.isPair(one.truth()) == ofPairs)
            .toList());
  }
}
