package io.myostream.recordings.dataset;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.myostream.recordings.Recording;
import io.myostream.recordings.RecordingInfo;
import io.myostream.recordings.RecordingSource;
import io.myostream.recordings.SampleFiles;
import io.myostream.recordings.Span;
import io.myostream.recordings.Targets;
import io.myostream.signal.Signal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TargetsTest {
  private static final int LENGTH = SampleFiles.LENGTH;
  private static final Map<String, ?> GRIP = Map.of("sampleRateHz", 200, "targets", "grip");

  @TempDir Path folder;

  private static byte[] table(String header, IntFunction<String> rest) {
    return IntStream.range(0, LENGTH)
        .mapToObj(
            i ->
                SampleFiles.SIGNAL.channel(0)[i]
                    + ","
                    + SampleFiles.SIGNAL.channel(1)[i]
                    + ","
                    + rest.apply(i)
                    + "\n")
        .collect(joining("", header + "\n", ""))
        .getBytes(UTF_8);
  }

  private static float[] target(Recording recording, int index) {
    return recording.targets().orElseThrow().channel(index);
  }

  @Test
  void aTargetIsNeverAChannelAndNeverAGesture() throws IOException {
    Recording read = SampleFiles.read(folder, table("a,b,grip", i -> "" + i / 40), GRIP);
    assertThat(read.signal()).isEqualTo(SampleFiles.SIGNAL);
    assertThat(read.info().spans()).isEmpty();
    assertThat(read.info().targets().names()).containsExactly("grip");
    assertThat(read.info().targets().spans())
        .extracting(Span::end)
        .containsExactly(24L, 48L, 72L, 96L, 120L);
    assertThat(target(read, 0)[85]).isEqualTo(2);
  }

  @Test
  void aTargetOfTheManifestStaysOutOfTheChannelsWhenAnOptionPicksAnother() throws IOException {
    Files.write(folder.resolve("s.csv"), table("a,b,x,y", i -> i * i / 7.0 + "," + Math.sin(i)));
    Files.writeString(
        folder.resolve("dataset.yaml"),
        "files: '{subject}.csv'\nsampleRateHz: 200\ntargets: [x, y]");
    Recording read = FileDataset.open(folder, Map.of("targets", "y")).load("s").get(0);
    assertThat(read.signal()).isEqualTo(SampleFiles.SIGNAL);
    assertThat(read.info().targets().names()).containsExactly("y");
  }

  @Test
  void aTargetThatIsMissingEmptyOrAlsoAChannelIsRefused() {
    assertThatThrownBy(() -> SampleFiles.read(folder, table("a,b,c", i -> "1"), GRIP))
        .hasMessageContaining("a target is missing: it has no column 'grip'");
    assertThatThrownBy(() -> SampleFiles.read(folder, table("a,b,grip,c", i -> ",1"), GRIP))
        .hasMessageContaining("the target 'grip' holds no number");
    assertThatThrownBy(
            () ->
                SampleFiles.read(
                    folder,
                    table("a,b,grip", i -> "1"),
                    Map.of("targets", "grip", "columns", "1-3")))
        .hasMessageContaining("both as a channel and as a target");
  }

  @Test
  void aSparseColumnIsInterpolated() throws IOException {
    Recording read =
        SampleFiles.read(folder, table("a,b,grip", i -> i % 4 == 0 ? "" + i / 2 : ""), GRIP);
    assertThat(Arrays.copyOf(target(read, 0), 6)).containsExactly(0, .5f, 1, 1.5f, 2, 2.5f);
    assertThat(target(read, 0)[LENGTH - 1]).isEqualTo(58);
  }

  @Test
  void aColumnWithItsOwnClockIsSpreadOverItsTime() throws IOException {
    String text =
        IntStream.range(0, LENGTH)
            .mapToObj(
                i -> i / 200.0 + "," + Math.sin(i) + (i < 30 ? "," + i / 50.0 + "," + 8 * i : ",,"))
            .collect(joining("\n", "time,emg,time,grip\n", "\n"));
    assertThat(target(SampleFiles.read(folder, text.getBytes(UTF_8), GRIP), 0)[101]).isEqualTo(202);
  }

  @Test
  void aLongGapStaysMissingAndIsReported() throws IOException {
    Path file =
        Files.write(
            folder.resolve("s.csv"), table("a,b,grip", i -> i >= 20 && i < 100 ? "n/a" : "" + i));
    FileDataset dataset = FileDataset.open(file, GRIP);
    assertThat(target(dataset.load("s").get(0), 0)[50]).isNaN();
    assertThat(dataset.warnings())
        .anyMatch(text -> text.contains("'grip' has no value for 0.4 s, first at 0.1 s"));
  }

  @Test
  void aShortGapIsBridgedAndReported() throws IOException {
    Path file =
        Files.write(
            folder.resolve("s.csv"), table("a,b,grip", i -> i == 20 || i == 70 ? "inf" : "" + i));
    FileDataset dataset = FileDataset.open(file, GRIP);

    assertThat(target(dataset.load("s").get(0), 0)[20]).isEqualTo(20);
    assertThat(dataset.warnings()).anyMatch(text -> text.contains("'grip' has 2 short gaps"));
  }

  @Test
  void aSlowerMatlabVariableIsAligned() throws IOException {
    byte[] file =
        SampleFiles.mat(
            Map.of(
                "data", SampleFiles.signalMatrix(), "glove", SampleFiles.matrix(30, 3, k -> 4 * k)),
            false);
    Recording read =
        SampleFiles.read(folder, file, Map.of("sampleRateHz", 200, "targets", "glove:2-3"));
    assertThat(read.signal()).isEqualTo(SampleFiles.SIGNAL);
    assertThat(read.info().targets().names()).containsExactly("glove2", "glove3");
    assertThat(target(read, 0)[13]).isEqualTo(120 + 13);
  }

  @Test
  void aSlowerEdfSignalIsAligned() throws IOException {
    Recording read = SampleFiles.read(folder, SampleFiles.edf(false), Map.of("targets", "Force"));
    assertThat(read.info().channels()).isEqualTo(2);
    assertThat(target(read, 0)).hasSize(LENGTH).containsOnly(0);
  }

  @Test
  void anExportReadsBackWithTheTargetsOfEachRecording() throws IOException {
    RecordingInfo plain =
        new RecordingInfo("s", "1", "a", 2, 200, "", 0, false, LENGTH, List.of(), List.of());
    Targets targets =
        new Targets(
            List.of("label", "=a,\"b\""),
            List.of(
                new Span(0, 50, Targets.MOVEMENT, 1, false),
                new Span(50, LENGTH, Targets.MOVEMENT, 2, true)));
    Signal values =
        new Signal(SampleFiles.SIGNAL.channel(1), SampleFiles.SIGNAL.channel(0).clone());
    Arrays.fill(values.channel(1), 0, 70, Float.NaN);
    Map<RecordingInfo, RecordingSource> all = new LinkedHashMap<>();
    all.put(plain, new Recording(plain, SampleFiles.SIGNAL));
    all.put(
        plain.withTargets(targets),
        new Recording(plain.withTargets(targets), SampleFiles.SIGNAL, values));
    DatasetWriter.write(folder, all, done -> {});

    List<Recording> read = FileDataset.open(folder, Map.of()).load("s");
    assertThat(read.get(0).targets()).isEmpty();
    assertThat(read.get(1).signal()).isEqualTo(SampleFiles.SIGNAL);
    assertThat(read.get(1).info().targets()).isEqualTo(targets);
    assertThat(read.get(1).targets()).contains(values);
  }
}
