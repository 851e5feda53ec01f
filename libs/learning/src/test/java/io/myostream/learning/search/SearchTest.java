package io.myostream.learning.search;

import static io.myostream.learning.search.Studies.LDA;
import static io.myostream.learning.search.Studies.options;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.model.Models;
import io.myostream.learning.training.Progress;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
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
            proposal -> proposal.number() == 1 ? new CompletableFuture<>() : done(0.9),
            Progress.NONE);

    assertThat(trials).extracting(Trial::number).containsExactly(2, 3, 4);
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
