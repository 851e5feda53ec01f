package io.myostream.recordings.dataset;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.myostream.recordings.Recording;
import io.myostream.recordings.RecordingInfo;
import io.myostream.recordings.Span;
import io.myostream.signal.Signal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FileDatasetTest {
  @TempDir Path folder;

  private void write(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    Files.writeString(folder.resolve(name), text);
  }

  private FileDataset open() {
    return FileDataset.open(folder, Map.of());
  }

  @Test
  void namesGiveSubjectSessionRepetitionAndGesture() throws IOException {
    write(
        "dataset.yaml",
        """
        sampleRateHz: 200
        mainsHz: 60
        signal: envelope
        files: "P{subject}/{session}/R{repetition}_C{gesture}.csv"
        gestures: {0: rest, 1: no}
        test: {sessions: [02]}
        """);
    write("P10/02/R3_C1.csv", "1,2\n3,4\n5,6\n");
    write("P2/01/R1_C0.csv", "1,2\n");
    write("P2/notes.txt", "not a recording");

    assertThat(open().subjects()).containsExactly("2", "10");
    assertThat(open().load("10").get(0).info())
        .isEqualTo(
            new RecordingInfo(
                "10",
                "02",
                "P10/02/R3_C1.csv",
                2,
                200,
                "",
                60,
                true,
                3,
                List.of("rest", "no"),
                List.of(new Span(0, 3, "no", 3, true))));
    assertThat(open().load("2").get(0).info().spans())
        .containsExactly(new Span(0, 1, "rest", 1, false));
    assertThat(
            FileDataset.open(folder.resolve("P10/02/R3_C1.csv"), Map.of()).load("10").get(0).info())
        .isEqualTo(open().load("10").get(0).info());
  }

  @Test
  void eachRunOfALabelIsARepetition() throws IOException {
    write(
        "dataset.yaml",
        "{sampleRateHz: 200, files: '{subject}.txt', labelColumn: 3, ignoreColumns: [2],"
            + " unlabelled: [0], gestures: {1: fist}, test: {repetitions: [2]}}");
    write("a.txt", "5,9,1\n6,9,1\n7,9,0\n8,9,1\n9,9,7\n");

    Recording recording = open().load("a").get(0);

    assertThat(recording.signal()).isEqualTo(new Signal(new float[] {5, 6, 7, 8, 9}));
    assertThat(recording.info().spans())
        .containsExactly(
            new Span(0, 2, "fist", 1, false),
            new Span(3, 4, "fist", 2, true),
            new Span(4, 5, "gesture-7", 1, false));
  }

  @Test
  void headerlessBinaryIsReadInterleaved() throws IOException {
    Path file = Files.write(folder.resolve("a.dat"), HexFormat.of().parseHex("0100feff03000001"));

    assertThat(
            FileDataset.open(file, Map.of("format", "int16le", "channels", 2, "sampleRateHz", 200))
                .load("a")
                .get(0)
                .signal())
        .isEqualTo(new Signal(new float[][] {{1, 3}, {-2, 256}}));
    assertThatIllegalArgumentException()
        .isThrownBy(
            () -> FileDataset.open(file, Map.of("format", "int16le", "channels", 3)).load("a"))
        .withMessageContaining("not a whole number of samples");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "{files: '*.csv', sampleRate: 200}|unknown key 'sampleRate'; did you mean 'sampleRateHz'",
        "{files: '*.csv', test: {session: [1]}}|did you mean 'sessions'",
        "{files: '{subject}/*.csv'}|matches no file; the folder has files such as a.csv",
        "{files: '{person}.csv'}|holds {person}",
        "{files: '{session}.csv', test: {sessions: [b]}}|reserves the session 'b'",
        "{files: '*.csv', sampleRateHz: fast}|the value of 'sampleRateHz'",
        "{files: '*.csv', mainsHz: 55}|50 or 60",
        "{files: '*.csv', version: 2}|version must be 1",
        "{sampleRateHz: 200}|needs a files pattern",
        "files: {subject}/a.csv|needs quotes",
        "`test:\n\tsessions: [1]`|indented with a tab",
        "{files: a.csv, files: b.csv}|'files' twice",
        "just words|must hold keys and values"
      })
  void aFaultyManifestIsExplained(String manifest, String explanation) throws IOException {
    write("dataset.yaml", manifest);
    write("a.csv", "1,2\n");

    assertThatIllegalArgumentException().isThrownBy(this::open).withMessageContaining(explanation);
  }

  @Test
  void aUsersTextStaysOneFileName() {
    assertThat(FileNames.of("Zoë-1")).isEqualTo("Zoë-1");
    assertThat(Stream.of("..", "../x", "a/b", "a\\b", "a_b", "").map(FileNames::of))
        .doesNotHaveDuplicates()
        .allMatch(name -> name.matches("[^./\\\\][^/\\\\]*"));
  }
}
