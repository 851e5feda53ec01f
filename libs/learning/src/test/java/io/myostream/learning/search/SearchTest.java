package io.myostream.learning.search;

import static io.myostream.learning.search.Studies.LDA;
import static io.myostream.learning.search.Studies.options;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.myostream.learning.data.Split;
import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.model.Models;
import io.myostream.learning.training.Epoch;
import io.myostream.learning.training.Progress;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The limits and the space of a search, with workers that train nothing. */
class SearchTest {
  @Test
  void whenTimeIsUpItKeepsWhatHasFinished() {
    Search search = new Search(options("maxSeconds: 1"), LDA, () -> Instant.EPOCH);

    List<Trial> trials =
        search.run(
            proposal -> proposal.number() == 2 ? new CompletableFuture<>() : done(0.9),
            Progress.NONE);
    assertThat(trials).extracting(Trial::number).containsExactly(1, 3, 4, 5);
  }

  @Test
  void theDefaultsComeFirstAndEarlierWinnersNext() {
    Map<String, String> earlier = Map.of("features", "LS9", "shrinkage", "0.1", "window", "250ms");
    Search search = new Search(options("trials: 8"), LDA, Instant::now, List.of(earlier));
    assertThat(search.run(proposal -> done(0.9), Progress.NONE))
        .hasSize(8)
        .extracting(Trial::settings)
        .startsWith(Map.of("features", "HTD", "shrinkage", "0", "window", "200ms"), earlier);
  }

  @ParameterizedTest
  @CsvSource({"0,0,2", "0.05,18,20"})
  void noiseSeldomReplacesTheDefaultsAndARealGainDoes(double realGain, int least, int most) {
    int replaced = 0;
    for (int run = 0; run < 20; run++) {
      Random random = new Random(run);
      Search.Workers workers =
          proposal ->
              noisy(0.8 + (proposal.settings().containsValue("HTD") ? 0 : realGain), random);
      Search search = new Search(options("{strategy: random, trials: 20}"), LDA, Instant::now);
      search.run(workers, Progress.NONE);
      Verdict verdict = search.judge(workers, Progress.NONE);
      assertThat(verdict.winner().number() == 1).isEqualTo(verdict.keepsDefaults());
      replaced += verdict.keepsDefaults() ? 0 : 1;
    }
    assertThat(replaced).isBetween(least, most);
  }

  @Test
  void aTrialWhoseFirstFoldIsPoorGetsNoMore() {
    TrialRunner runner =
        new TrialRunner(
            Split.DEFAULT.lastFold(List.of(Studies.wearer("a"))),
            LDA,
            Double.POSITIVE_INFINITY,
            Journal.inMemory());
    Outcome pruned = runner.run(new Proposal(1, Map.of(), List.of(), 1.1, 0), Progress.NONE);
    assertThat(runner.run(Map.of(), List.of(), Progress.NONE).folds())
        .hasSize(3)
        .allMatch(fold -> fold.size() == 4);
    assertThat(pruned.folds()).hasSize(1);
    assertThat(pruned.state()).isEqualTo(Outcome.State.STOPPED_EARLY);
  }

  @Test
  void pruningReadsOnlyAModelsFirstNetwork() {
    MedianPruner pruner = new MedianPruner(List.of(0.5), Progress.NONE);
    pruner.goesOnAfter(new Epoch("member", 1, 1, 1.0, 0.1));
    for (int epoch = 1; epoch <= 5; epoch++) {
      assertThat(pruner.goesOnAfter(new Epoch("stacker", epoch, 1, 1.0, 0.2))).isTrue();
    }
    assertThat(pruner.merits()).containsExactly(0.1);
  }

  /** Twenty repetitions, each of which is 5 points off by chance. */
  private static CompletableFuture<Outcome> noisy(double accuracy, Random random) {
    double[] scores =
        DoubleStream.generate(() -> random.nextGaussian(accuracy, 0.05)).limit(20).toArray();
    return CompletableFuture.completedFuture(
        new Outcome(
            Outcome.State.COMPLETE,
            StatUtils.mean(scores),
            1,
            null,
            List.of(),
            "",
            List.of(Arrays.stream(scores).boxed().toList())));
  }

  @Test
  void stopsAfterTrialsWithoutGain() {
    Search search = new Search(options("stopAfter: 5"), LDA, Instant::now);

    assertThat(search.run(proposal -> done(proposal.number() == 4 ? 0.9 : 0.8), Progress.NONE))
        .hasSize(9);
  }

  @Test
  void everyModelHasADefaultSpaceWithoutWhatIsFixed() {
    assertThat(Models.ALL)
        .allSatisfy(
            model ->
                assertThat(Spaces.defaultFor(TrainingOptions.of(model.name(), Map.of())).names())
                    .isNotEmpty());
    assertThat(Spaces.defaultFor(LDA.with(Map.of("window", "52", "features", "HTD"))).names())
        .containsExactly("shrinkage");
  }

  @ParameterizedTest
  @CsvSource({"pso,420", "gwo,875", "bayes,30"})
  void budgetsAreThoseOfThePapers(String strategy, int trials) {
    assertThat(options("strategy: " + strategy).trialsFor(LDA)).isEqualTo(trials);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          strategy: annealing | the strategies are bayes
          trials: 0 | must be 1 to 10000
          population: 5 | only pso and gwo
          space: [1] | names settings
          space: {rate: [0.1]} | has no setting 'rate'
          space: {shrinkage: {min: 0, max: 2}} | must be 0 to 1
          space: {shrinkage: {min: 0, max: 1, log: true}} | above 0 for a log scale
          space: {shrinkage: {min: 0.1, maximum: 1}} | must be a list
          space: {shrinkage: []} | is empty
          space: {window: {min: 20, max: 300ms}} | the same unit
          space: {hop: [5], overlap: [50%]} | not both
          """)
  void explainsWhatItRefuses(String yaml, String reason) {
    assertThatThrownBy(() -> options(yaml).spaceFor(LDA))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(reason);
  }

  private static CompletableFuture<Outcome> done(double accuracy) {
    return CompletableFuture.completedFuture(
        new Outcome(Outcome.State.COMPLETE, accuracy, 1, null, List.of(), ""));
  }
}
