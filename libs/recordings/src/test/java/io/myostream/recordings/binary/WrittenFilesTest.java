package io.myostream.recordings.binary;

import static io.myostream.recordings.WrittenFiles.SIGNAL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.tuple;

import io.myostream.recordings.Recording;
import io.myostream.recordings.SampleFiles;
import io.myostream.recordings.Span;
import io.myostream.recordings.WrittenFiles;
import io.myostream.signal.Signal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WrittenFilesTest {
  @TempDir Path folder;

  private Recording read(String name, Map<String, ?> options) throws IOException {
    return SampleFiles.read(folder, WrittenFiles.bytes(name), options);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "v4-vectors.mat",
        "v7-matrix.mat",
        "v7-struct.mat",
        "v7-vectors.mat",
        "v7-cell.mat",
        "v7-trials.mat",
        "v7-unrelated.mat",
        "v73-matrix.mat",
        "v73-struct.mat",
        "v73-vectors.mat",
        "v73-cell.mat",
        "v73-trials.mat",
        "v73-unrelated.mat",
        "plain.h5",
        "gzip.h5",
        "latest.h5",
        "lzf.h5",
        "sheets.xlsx",
        "dates.xlsx",
        "streams.xdf"
      })
  void everyLayoutGivesTheSignalItsRateAndItsLabels(String name) throws IOException {
    Recording recording = read(name, Map.of("gestures", Map.of(0, "rest", 1, "fist")));

    assertThat(recording.signal()).isEqualTo(SIGNAL);
    assertThat(recording.info().sampleRateHz()).isEqualTo(200);
    assertThat(recording.info().spans())
        .extracting(Span::start, Span::end, Span::gesture)
        .containsExactly(tuple(0L, 60L, "rest"), tuple(60L, 120L, "fist"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"trial.c3d", "gzip.h5", "streams.xdf", "v4-vectors.mat"})
  void soDoesOneInGzip(String name) throws IOException {
    Recording recording =
        SampleFiles.read(folder, SampleFiles.gzip(WrittenFiles.bytes(name)), Map.of());

    assertThat(recording.signal()).isEqualTo(SIGNAL);
    assertThat(recording.info().sampleRateHz()).isEqualTo(200);
  }

  @Test
  void variablesMayBeChosenByListOrWildcard() throws IOException {
    assertThat(read("v7-vectors.mat", Map.of("variable", "ch2,ch1")).signal())
        .isEqualTo(new Signal(SIGNAL.channel(1), SIGNAL.channel(0)));
    assertThat(read("v73-vectors.mat", Map.of("variable", "ch*")).signal()).isEqualTo(SIGNAL);
    assertThat(read("v7-cell.mat", Map.of("variable", "data{2}")).signal())
        .isEqualTo(SIGNAL.slice(60, 120));
    assertThat(read("streams.xdf", Map.of("variable", "gaze 7")).signal())
        .isEqualTo(new Signal(new float[] {3}));
  }

  @Test
  void anXdfFileThatWasNotClosedGivesItsWholeChunks() throws IOException {
    byte[] whole = WrittenFiles.bytes("streams.xdf");

    assertThat(
            SampleFiles.read(folder, Arrays.copyOf(whole, whole.length - 200), Map.of()).signal())
        .isEqualTo(SIGNAL.slice(0, 60));
  }

  @ParameterizedTest
  @CsvSource({
    "huge.h5,,unpacks to more than 256 MB",
    "newest.h5,,a feature of HDF5 that is not read",
    "deep.h5,,nests more than 16 levels",
    "plain.h5,elsewhere,it has no matrix",
    "sheets.xlsx,Other,'its sheets are Notes, Trial'",
    "streams.xdf,Other,'Gaze 7, EMG 9'"
  })
  void aRefusalNamesItsCause(String name, String variable, String cause) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> read(name, variable == null ? Map.of() : Map.of("variable", variable)))
        .withMessageContaining(cause);
  }
}
