package io.myostream.recordings.dataset;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.myostream.recordings.SampleFiles;
import io.myostream.recordings.Span;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProposalTest {
  private static final String PLAIN = SampleFiles.rows("%2$s,%3$s");
  private static final Map<String, ?> RATE = Map.of("sampleRateHz", 200);

  @TempDir Path folder;

  /** Every path that a template gives, in which [a,b] is a choice. */
  private static Stream<String> expand(String template) {
    int open = template.indexOf('[');
    int close = template.indexOf(']');
    return open < 0
        ? Stream.of(template)
        : Stream.of(template.substring(open + 1, close).split(",", -1))
            .flatMap(
                one -> expand(template.substring(0, open) + one + template.substring(close + 1)));
  }

  private void write(String template, String text) throws IOException {
    for (String path : expand(template).toList()) {
      Files.createDirectories(folder.resolve(path).getParent());
      Files.writeString(folder.resolve(path), text);
    }
  }

  private Proposal proposal() {
    return FileDataset.openOrPropose(folder, RATE).proposal().orElseThrow();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "[ann,bob]/[rest,fist]_[1,2,3].csv|{subject}/{gesture}_{repetition}.csv",
        "[rest,wrist_flexion,wrist_extension]_[1,2].txt|{gesture}_{repetition}.txt",
        "[hand_open,wrist_up]-[1,2].txt|{gesture}-{repetition}.txt",
        "[ann,bob]_[rest,hand_open]_[1,2].csv|{subject}_{gesture}_{repetition}.csv",
        "[rest,fist][1,2,10].csv|{gesture}{repetition}.csv",
        "[Faust,Ruhe] ([1,2]).csv|{gesture} ({repetition}).csv",
        "[rest,fist]/[1,2].csv|{gesture}/{repetition}.csv",
        "[rest,fist]/[ann,bob]_[1,2].csv|{gesture}/{subject}_{repetition}.csv",
        "S[1,2]/[train,test]/R[0,1]_C[0,1,2].csv|S{subject}/{session}/R{repetition}_C{gesture}.csv",
        "C_[0,1]_R_[0,1,2]_emg.csv|C_{gesture}_R_{repetition}_emg.csv",
        "session[1,2]_participant[1,2]_gesture[1,2]_trial[1,2].csv|session{session}_participant{subject}_gesture{gesture}_trial{repetition}.csv",
        "[Male0,Male1,Female0]/[training0,Test0,Test1]/R[0,1]_C[0,1].csv|{subject}/{session}/R{repetition}_C{gesture}.csv",
        "[01,02]/[rest,fist]_[1,2].csv|{subject}/{gesture}_{repetition}.csv",
        "[p1/p1,p2/p2]_[rest,fist]_[1,2].csv|p{subject}/p*_{gesture}_{repetition}.csv"
      })
  void thePatternFollowsFromTheNames(String template, String pattern) throws IOException {
    write(template, PLAIN);
    write("README.txt", "About");

    assertThat(proposal().files()).isEqualTo(pattern);
    assertThat(proposal().leftOut()).containsExactly("README.txt");
  }

  @Test
  void filesWithLabelsOfTheirOwnTakeNoneFromTheirNames() throws IOException {
    write("[ann,bob]_[1,2].csv", "a,b,label\n" + SampleFiles.rows("%2$s,%3$s,%5$s"));

    assertThat(proposal().files()).isEqualTo("{subject}_{session}.csv");
  }

  @Test
  void aSavedProposalReadsTheSameWithNoOption() throws IOException {
    write("[train,test]/[rest,fist]_[1,2].csv", PLAIN);
    FileDataset guessed = FileDataset.openOrPropose(folder, RATE);
    String subject = guessed.subjects().get(0);

    guessed.proposal().orElseThrow().saveIn(folder);

    FileDataset saved = FileDataset.open(folder, Map.of());
    assertThat(saved.proposal()).isEmpty();
    assertThat(saved.load(subject).get(0).info()).isEqualTo(guessed.load(subject).get(0).info());
    assertThat(saved.load(subject).get(0).info().spans())
        .containsExactly(new Span(0, 120, "fist", 1, true));
    assertThat(saved.warnings()).isEmpty();
  }

  @Test
  void aGuessIsUsedOnlyWhenAskedFor() throws IOException {
    write("[rest,fist]_[1,2].csv", PLAIN);

    assertThatIllegalArgumentException()
        .isThrownBy(() -> FileDataset.open(folder, RATE))
        .withMessageContaining("{gesture}_{repetition}.csv");
    assertThat(FileDataset.open(folder, Map.of("files", "{subject}_*.csv")).subjects())
        .containsExactly("fist", "rest");
  }

  @Test
  void labelFilesBesideTheRecordingsAreFound() throws IOException {
    write("sub-[01,02]_emg.csv", PLAIN);
    write("sub-[01,02]_events.tsv", "onset\tduration\ttrial_type\n0.1\t0.2\tfist\n");

    FileDataset dataset = FileDataset.openOrPropose(folder, RATE);

    assertThat(dataset.subjects()).isEqualTo(List.of("01", "02"));
    assertThat(dataset.load("02").get(0).info().spans())
        .containsExactly(new Span(20, 60, "fist", 1, false));
  }

  @Test
  void aMisnamedManifestIsNotGuessedPast() throws IOException {
    write("[a,b].csv", PLAIN);
    write("dataset.yaml.txt", "files: '*.csv'");

    assertThatIllegalArgumentException().isThrownBy(this::proposal).withMessageContaining("rename");
  }
}
