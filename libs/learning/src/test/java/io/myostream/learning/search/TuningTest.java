package io.myostream.learning.search;

import static io.myostream.learning.search.Studies.LDA;
import static io.myostream.learning.search.Studies.essence;
import static io.myostream.learning.search.Studies.options;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.myostream.learning.Wearers;
import io.myostream.learning.data.Example;
import io.myostream.learning.data.Fold;
import io.myostream.learning.data.Repetition;
import io.myostream.learning.data.Split;
import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.report.SearchReport;
import io.myostream.learning.report.TrialsCsv;
import io.myostream.learning.strategy.Space;
import io.myostream.learning.strategy.Strategies;
import io.myostream.learning.training.Progress;
import io.myostream.recordings.Dataset;
import io.myostream.recordings.Recording;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class TuningTest {
  private static final Recording WEARER = Studies.wearer("<b>a</b>");

  static Stream<String> strategies() {
    return Strategies.ALL.stream().map(Strategies.Entry::name);
  }

  @ParameterizedTest
  @MethodSource("strategies")
  void otherTestRecordingsChangeNoTrialAndNotTheWinner(String strategy) {
    assertTestDataChangesNothing(strategy, "lda");
  }

  @Tag("thorough")
  @Test
  void norDoTheyForANetwork() {
    assertTestDataChangesNothing("bayes", "mlp");
  }

  private static void assertTestDataChangesNothing(String strategy, String model) {
    SearchOptions options = options("{trials: 12, strategy: " + strategy + "}");
    TrainingOptions base = TrainingOptions.of(model, Map.of());

    Tuning.Subject one = tune(base, options, WEARER);
    Tuning.Subject other = tune(base, options, Studies.withOtherTestData(WEARER));

    assertThat(essence(other.search().trials()))
        .hasSize(12)
        .isEqualTo(essence(one.search().trials()));
    assertThat(other.best().number()).isEqualTo(one.best().number());
    assertThat(other.model().card().settings()).isEqualTo(one.model().card().settings());
    assertThat(other.model().accuracy()).isNotEqualTo(one.model().accuracy());
  }

  @Test
  void validationNeverTouchesTheTestWindowsOfALeakySplit() {
    Fold fold = Split.parse("random-windows").lastFold(List.of(WEARER));
    Fold inner = fold.validation();
    List<Example> all = Wearers.examples(WEARER, LDA.architecture(), "200ms").stream().toList();

    assertThat(all)
        .allMatch(
            window ->
                Stream.of(fold.testsOn(window), inner.testsOn(window), inner.trainsOn(window))
                        .filter(side -> side)
                        .count()
                    == 1);
    assertThat(all).anyMatch(inner::testsOn);
  }

  @Test
  void acrossSubjectsItValidatesOnAnotherPerson() {
    List<Repetition> others =
        Repetition.allOf(List.of(Studies.wearer("b"), Studies.wearer("c"), Studies.wearer("d")));

    Fold inner =
        Split.parse("subject")
            .folds(Repetition.allOf(List.of(WEARER)), () -> others)
            .get(0)
            .validation();

    assertThat(inner.training()).extracting(Repetition::subject).containsOnly("b", "c");
    assertThat(inner.test()).extracting(Repetition::subject).containsOnly("d");
  }

  @Test
  void aFailedOrSlowTrialIsRecordedAndCannotWin() {
    Tuning.Subject subject =
        tune(
            LDA,
            options(
                "{strategy: grid, maxDelayMs: 110, space: {window: [100ms, 300ms, 2ms], filter:"
                    + " [none]}}"),
            WEARER);

    assertThat(subject.search().trials())
        .extracting(trial -> trial.settings().get("window") + " " + trial.outcome().state())
        .containsExactlyInAnyOrder(
            "200ms TOO_SLOW", "100ms COMPLETE", "300ms TOO_SLOW", "2ms FAILED");
    assertThat(subject.model().card().recipe().window()).isEqualTo(20);
    Delay delay = subject.best().outcome().delay();
    assertThat(delay.totalMs() - delay.processingMs()).isCloseTo(50 + 20, within(1e-9));
    assertThat(delay.kulwaMs() - delay.processingMs()).isCloseTo(50 + 30, within(1e-9));
    assertThatThrownBy(() -> tune(LDA, options("{maxDelayMs: 10, trials: 2}"), WEARER))
        .hasMessageContaining("over the budget of 10 ms");
  }

  @Test
  void hopelessTrialsStopEarly() {
    TrainingOptions base = TrainingOptions.of("mlp", Map.of("epochs", "12", "patience", "12"));

    List<Trial> trials =
        tune(
                base,
                options(
                    "{strategy: grid, parallel: 1, space: {rate: [0.002, 1e-9], batch: [10, 11, 12,"
                        + " 13, 14, 15, 16]}}"),
                WEARER)
            .search()
            .trials();

    assertThat(trials)
        .filteredOn(
            trial ->
                trial.outcome().state() == Outcome.State.STOPPED_EARLY
                    && !trial.settings().get("rate").equals("0.002"))
        .isNotEmpty()
        .allSatisfy(trial -> assertThat(trial.outcome().merits()).hasSize(3));
    assertThat(Trial.winner(trials).outcome().merits()).hasSize(12);
  }

  @Test
  void aStoppedSearchResumesFromItsJournal(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("trials");
    SearchOptions options = options("{trials: 10}");
    Progress stopping =
        (fraction, activity) -> {
          if (activity.contains("trial 7 ")) {
            throw new CancellationException();
          }
        };
    assertThatThrownBy(() -> Tuning.run(study(WEARER, file), options, stopping))
        .isInstanceOf(CancellationException.class);
    String kept = Files.readString(file);
    Files.writeString(file, kept + "\n{\"key\":\"cut sh");

    List<Trial> resumed =
        Tuning.run(study(WEARER, file), options, Progress.NONE).trials().get(0).trials();

    assertThat(essence(resumed)).isEqualTo(essence(tune(LDA, options, WEARER).search().trials()));
    assertThat(resumed.subList(0, 6))
        .allMatch(
            trial -> kept.contains("\"processingMs\":" + trial.outcome().delay().processingMs()));
    int outcomes = Journal.open(file).size();
    Tuning.run(study(WEARER, file), options, Progress.NONE);
    assertThat(Journal.open(file).size()).isEqualTo(outcomes);
    Tuning.run(study(Studies.wearer("b"), file), options, Progress.NONE);
    assertThat(Journal.open(file).size())
        .as("other data is not taken for the same")
        .isGreaterThan(outcomes + 10);
  }

  @Test
  void aResumedSearchKeepsItsTrialsAndGetsNoNewTime(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("trials");
    SearchOptions options = options("{strategy: random, trials: 10000, maxSeconds: 1}");
    List<Trial> first =
        Tuning.run(study(WEARER, file), options, Progress.NONE).trials().get(0).trials();

    List<Trial> again =
        Tuning.run(study(WEARER, file), options, Progress.NONE).trials().get(0).trials();

    // Those that were under way when the time ran out may have finished since.
    assertThat(again).containsAll(first).hasSizeLessThanOrEqualTo(first.size() + 2 * 4);
  }

  @Test
  void aJournalLeavesOtherFilesAlone(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("notes.txt"), "mine");

    assertThatThrownBy(() -> Journal.open(file)).hasMessageContaining("is not a journal");
    assertThat(file).hasContent("mine");
  }

  @Test
  void sharedSettingsAreMeansAndModes() {
    TrainingOptions base = TrainingOptions.of("section-cnn", Map.of());
    Space space =
        options(
                "space: {depth: {min: 1, max: 3}, rate: {min: 0.001, max: 0.1, log: true},"
                    + " optimizer: [sgd, adam]}")
            .spaceFor(base);

    Map<String, String> common =
        Tuning.common(
            space,
            List.of(
                Map.of("depth", "1", "rate", "0.001", "optimizer", "sgd"),
                Map.of("depth", "3", "rate", "0.002", "optimizer", "adam"),
                Map.of("depth", "3", "rate", "0.09", "optimizer", "adam")));

    assertThat(common).isEqualTo(Map.of("depth", "3", "rate", "0.031", "optimizer", "adam"));
  }

  @Test
  void reportsSeveralSubjectsWithTheirNamesAsText() {
    Tuning tuning =
        Tuning.run(
            Studies.of(LDA, WEARER, Studies.wearer("=b")), options("trials: 3"), Progress.NONE);

    assertThat(tuning.shared().testAccuracies()).containsOnlyKeys("<b>a</b>", "=b");
    assertThat(SearchReport.of("data", LDA, tuning, List.of()))
        .contains("Shared settings", "&lt;b&gt;a", "<circle")
        .doesNotContain("<b>", "NaN");
    assertThat(TrialsCsv.of(tuning.trials()).lines())
        .hasSize(7)
        .last()
        .asString()
        .startsWith("'=b,3,COMPLETE,");
  }

  private static Study study(Recording recording, Path journal) throws IOException {
    Dataset dataset = Wearers.dataset(recording);
    return new Study(dataset, dataset.subjects(), LDA, Journal.open(journal));
  }

  private static Tuning.Subject tune(
      TrainingOptions base, SearchOptions options, Recording recording) {
    return Tuning.run(Studies.of(base, recording), options, Progress.NONE).subjects().get(0);
  }
}
