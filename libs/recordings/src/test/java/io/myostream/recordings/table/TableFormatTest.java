package io.myostream.recordings.table;

import static io.myostream.recordings.SampleFiles.SIGNAL;
import static io.myostream.recordings.SampleFiles.rows;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.myostream.recordings.Recording;
import io.myostream.recordings.SampleFiles;
import io.myostream.recordings.Span;
import io.myostream.recordings.dataset.FileDataset;
import io.myostream.signal.Signal;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class TableFormatTest {
  private static final String CLEAN =
      "time (s),left,right,label\n" + rows("%4$.3f,%2$.2f,%3$.2f,%5$s");
  private static final List<Span> SPANS =
      List.of(new Span(0, 60, "rest", 1, false), new Span(60, 120, "fist", 1, false));

  @TempDir Path folder;

  private Recording read(String text, Map<String, ?> options) throws IOException {
    return SampleFiles.read(folder, text.getBytes(UTF_8), options);
  }

  private static Arguments form(String name, String text) {
    return Arguments.of(name, text.getBytes(UTF_8));
  }

  static Stream<Arguments> forms() throws IOException {
    return Stream.of(
        form("clean", CLEAN),
        form("semicolons", CLEAN.replace(',', ';')),
        form("tabs", CLEAN.replace(',', '\t')),
        form("spaces", "time_s left right label\n" + rows("  %4$7.3f %2$9.2f %3$9.2f  %5$s")),
        form("decimal commas", CLEAN.replace(',', ';').replace('.', ',')),
        form(
            "decimal commas and spaces",
            CLEAN.replace(" (s)", "").replace(',', ' ').replace('.', ',')),
        form("quoted", CLEAN.replaceAll("[^,\n]+", "\"$0\"")),
        form("quoted decimal commas", CLEAN.replaceAll("(-?\\d+)\\.(\\d+)", "\"$1,$2\"")),
        form(
            "exponents and a true minus",
            "t,left,right,label\n" + rows("%4$e,%2$E,%3$+.2f,%5$s").replace(",-", ",\u2212")),
        form("byte-order mark", "\ufeff" + CLEAN),
        Arguments.of("UTF-16", CLEAN.getBytes(StandardCharsets.UTF_16)),
        Arguments.of("UTF-16 with no mark", CLEAN.getBytes(StandardCharsets.UTF_16LE)),
        Arguments.of(
            "a Windows code page",
            CLEAN.replace("left", "Fl\u00e4che (\u00b5V)").getBytes("windows-1252")),
        Arguments.of("gzip", SampleFiles.gzip(CLEAN.getBytes(UTF_8))),
        form("CRLF", CLEAN.replace("\n", "\r\n")),
        form("CR", CLEAN.replace('\n', '\r').strip()),
        form("title rows", "Recording of 3 May 2026,,,\nGain,24\n\n" + CLEAN),
        form("a separator hint", "sep=;\n" + CLEAN.replace(',', ';')),
        form(
            "a row of units",
            CLEAN.replace("time (s),left,right,label\n", "time,left,right,label\ns,mV,mV,\n")),
        form("a commented header", "# " + CLEAN),
        form("empty rows", CLEAN.replace("\n", "\n\n,,,\n")),
        form("trailing separators", CLEAN.replace("\n", ",,\n")),
        form(
            "times with their unit",
            "time\tleft arm\tright\tlabel\n" + rows("%4$s s\t%2$s\t%3$s\t%5$s")),
        form("padding", CLEAN.replace(",", " , ")),
        form("upper case", CLEAN.replace("time (s),left,right,label", "TIME (S),LEFT,RIGHT,LABEL")),
        form("an unnamed index", ",time,left,right,label\n" + rows("%d,%4$s,%2$s,%3$s,%5$s")),
        form("R's row names", "time,left,right,label\n" + rows("\"%d\",%4$s,%2$s,%3$s,%5$s")),
        form(
            "another language", "Nr;Zeit;Beuger;Strecker;Geste\n" + rows("%d;%4$s;%2$s;%3$s;%5$s")),
        form("no header", rows("%4$s,%2$s,%3$s,%5$s")),
        form(
            "clock times",
            "when,left,right,label\n" + rows("2026-01-01 10:00:0%4$.3f,%2$s,%3$s,%5$s")),
        form(
            "milliseconds",
            "left,right,label,timeMs\n"
                + IntStream.range(0, 120)
                    .mapToObj(i -> rows("%2$s,%3$s,%5$s,").lines().toList().get(i) + 5 * i + "\n")
                    .collect(joining())),
        form(
            "a stated rate",
            "# Sampling rate (Hz): 200\nsample,EMG 1,EMG 2,acc_x,temperature,Class\n"
                + rows("%d,%s,%s,0.5,%2$s,%5$s")));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("forms")
  void everyFormGivesWhatTheCleanFileGives(String name, byte[] file) throws IOException {
    Recording recording = SampleFiles.read(folder, file, Map.of());

    assertThat(recording.signal()).isEqualTo(SIGNAL);
    assertThat(recording.info().sampleRateHz()).isEqualTo(200);
    assertThat(recording.info().spans()).isEqualTo(SPANS);
  }

  @Test
  void labelsMayBeNumbersOrNamesInAnyScript() throws IOException {
    String numbered = rows("%2$s,%3$s,%5$s").replace("rest", "0").replace("fist", "1.0");
    String russian = CLEAN.replace("fist", "кулак");

    assertThat(
            read(numbered, Map.of("sampleRateHz", 200, "gestures", Map.of(0, "rest", 1, "fist")))
                .info()
                .spans())
        .isEqualTo(SPANS);
    assertThat(read(russian, Map.of()).info().gestures()).containsExactly("rest", "кулак");
    assertThat(
            SampleFiles.read(
                    folder, russian.getBytes("windows-1251"), Map.of("encoding", "windows-1251"))
                .info()
                .gestures())
        .containsExactly("rest", "кулак");
    FileDataset unstated = FileDataset.open(folder.resolve("file.x"), Map.of());
    unstated.load("file");
    assertThat(unstated.warnings()).singleElement().asString().contains("state the encoding");
  }

  @ParameterizedTest
  @CsvSource({"Fist,30,count as two gestures", "fits,1,is on very few samples"})
  void aMistypedLabelIsPointedOut(String slip, int rows, String warning) throws IOException {
    FileDataset dataset =
        FileDataset.open(
            Files.writeString(
                folder.resolve("a.csv"), CLEAN + (",1,2," + slip + "\n").repeat(rows)),
            Map.of());

    dataset.load("a");

    assertThat(dataset.warnings()).singleElement().asString().contains(slip, warning);
  }

  @Test
  void oneColumnWithDecimalCommasIsOneChannel() throws IOException {
    assertThat(read("emg\n0,05\n-0,5\n1,25\n", Map.of("sampleRateHz", 200)).signal())
        .isEqualTo(new Signal(new float[] {0.05f, -0.5f, 1.25f}));
    assertThat(read("a;b\n1.234,5;2\n3;-1.000,25\n", Map.of("sampleRateHz", 200)).signal())
        .isEqualTo(new Signal(new float[][] {{1234.5f, 3}, {2, -1000.25f}}));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1,2/3,4/|does not give its sample rate; state the rate",
        "time,a/0,5/5,2/10,7/|the time column 'time' does not say its unit",
        "a;b/1,234;5/2,500;6/|may have a decimal mark or a thousands mark",
        "-1,5/2,25/|may be one number or two",
        "a,b/1,2/3,x/5,6/7,8/|line 3 has 'x' for b",
        "a,b/1,2/#NUM!,4/5,6/7,8/|line 3 has '#NUM!' for a",
        "a,b/1,2/3,NaN/5,6/7,8/|line 3 has 'NaN' for b",
        "a,b/1,2/,4/5,6/7,8/|line 3 has no value for a",
        "1,2,3/4,5,6/7,8,9,1/2,3,4/5,6,7/|line 3 has 4 cells",
        "some words/and more/|no rows of numbers"
      })
  void whatIsAmbiguousOrBrokenIsNamed(String text, String cause) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> read(text.replace('/', '\n'), Map.of()))
        .withMessageContaining(cause);
  }
}
