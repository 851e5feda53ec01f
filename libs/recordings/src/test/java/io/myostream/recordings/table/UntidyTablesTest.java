package io.myostream.recordings.table;

import static io.myostream.recordings.SampleFiles.SIGNAL;
import static io.myostream.recordings.SampleFiles.rows;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.myostream.recordings.Recording;
import io.myostream.recordings.dataset.FileDataset;
import io.myostream.signal.Signal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class UntidyTablesTest {
  private static final Map<String, ?> RATE = Map.of("sampleRateHz", 200);
  private static final String PLAIN = rows("%2$s,%3$s");
  private static final String TIMED = "time,a,b\n" + rows("%4$s,%2$s,%3$s");

  @TempDir Path folder;
  private final Random random = new Random(3);
  private List<String> warnings = List.of();

  private Recording read(String text, Map<String, ?> options) throws IOException {
    FileDataset dataset =
        FileDataset.open(Files.writeString(folder.resolve("a.txt"), text), options);
    Recording recording = dataset.load("a").get(0);
    warnings = dataset.warnings();
    return recording;
  }

  private static String lines(int count, IntFunction<String> line) {
    return IntStream.range(0, count).mapToObj(i -> line.apply(i) + "\n").collect(joining());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "5 msec/sample",
        "Interval=,0.005 s",
        "Sampling period (ms): 5",
        "200 samples/sec",
        "Recorded at 0.2 kHz",
        "# fs = 200",
        "Baud rate: 9600\nNotch frequency: 50 Hz\nRate: 200",
        "ACC sample rate: 50 Hz\nEMG sample rate: 200 Hz",
        "Delta_X,5e-3",
        "50 Hz notch\nLow pass, frequency: 90 Hz\n200 Hz"
      })
  void theRateIsFoundInEachWording(String header) throws IOException {
    assertThat(read(header + "\na,b\n" + PLAIN, Map.of()).info().sampleRateHz()).isEqualTo(200);
    assertThat(warnings).isEmpty();
  }

  static Stream<Arguments> doubts() {
    return Stream.of(
        Arguments.of(
            "Sample rate: 250 Hz\n" + TIMED,
            Map.of(),
            "gives 200 Hz, but the 250 Hz of the header"),
        Arguments.of(TIMED, Map.of("sampleRateHz", 220), "gives 200 Hz, but the stated 220 Hz"),
        Arguments.of(
            "fs: 1024\na,b\n" + PLAIN,
            Map.of("sampleRateHz", 1000),
            "gives 1024 Hz, but the stated 1000"),
        Arguments.of(TIMED + "Mean,1,2\n", RATE, "from line 122 on it holds text"),
        Arguments.of("a,b,c\nmV,mV,ells\n" + rows("%2$s,%3$s,%2$s"), RATE, "the name or unit of c"),
        Arguments.of("a,b,c\n" + rows("%2$s,%3$s,x%2$s"), RATE, "c holds numbers mixed with text"),
        Arguments.of(
            "7\n" + PLAIN.replaceFirst("(?s)(.{500}.*?\n)", "$11,2,3\n"), RATE, "cut or garbled"),
        Arguments.of("Ch1,Ch2\nticks,ells\n" + PLAIN, RATE, "the unit under Ch2"),
        Arguments.of(
            "ChannelTitle=,a,b,c\nRange=,2 V,2 V,50 N\n" + rows("%4$s,%2$s,%3$s,%2$s") + "End\n",
            RATE,
            "holds text"),
        Arguments.of(TIMED, Map.of("variable", "emg"), "the stated variable has no effect"),
        Arguments.of(TIMED, Map.of("unlabelled", 9), "no recording has the label '9'"));
  }

  @ParameterizedTest(name = "{2}")
  @MethodSource("doubts")
  void whatIsDoubtfulIsSaid(String text, Map<String, ?> options, String warning)
      throws IOException {
    assertThat(read(text, options).signal()).isEqualTo(SIGNAL);
    assertThat(warnings).singleElement().asString().contains(warning);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 10, 90, 400})
  void rowsStampedInBurstsGiveTheDevicesRate(int burst) throws IOException {
    String text =
        lines(
            1300,
            i ->
                "%.6f,%d"
                    .formatted(
                        1.7e9
                            + i / burst * burst / 200.0
                            + i % burst * 1e-5
                            + (burst == 1 ? random.nextDouble() / 100 : 0),
                        random.nextInt(99) - 50));

    assertThat(read("timestamp,a\n" + text, Map.of()).info().sampleRateHz())
        .isCloseTo(200, withinPercentage(0.3));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 50})
  void rowsBeforeTheFirstLabelAreSamplesToo(int unlabelled) throws IOException {
    List<String> rows = PLAIN.lines().toList();

    Recording recording =
        read(
            "a,b,label,rep\n" + lines(120, i -> rows.get(i) + (i < unlabelled ? ",," : ",3,1")),
            RATE);

    assertThat(recording.signal()).isEqualTo(SIGNAL);
    assertThat(recording.info().spans().get(0).start()).isEqualTo(unlabelled);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a:%2$s b:%3$s 10:00:0%4$.3f",
        "\"10:00:0%4$.3f -> %2$s\",\"%3$s\"",
        "{\"time\":\"10:00:0%4$.3f\",\"emg\":[%2$s,%3$s]}"
      })
  void aLogsClockMayStandAnywhere(String line) throws IOException {
    Recording recording = read(rows(line), Map.of());

    assertThat(recording.signal()).isEqualTo(SIGNAL);
    assertThat(recording.info().sampleRateHz()).isEqualTo(200);
  }

  @Test
  void lostSamplesDoNotLowerTheRate() throws IOException {
    String text = lines(400, i -> 5 * (i + i / 100 * 30) + "," + (random.nextInt(99) - 50));

    assertThat(read("ms,a\n" + text, Map.of()).info().sampleRateHz()).isEqualTo(200);
    assertThat(warnings)
        .singleElement()
        .asString()
        .contains("skip ahead 3 times", "200 Hz", "163.2 Hz");
  }

  @Test
  void aNumberCutByTheStartOrEndOfACaptureIsNoSample() throws IOException {
    String whole = lines(50, i -> (500 + random.nextInt(50)) + "," + (500 + random.nextInt(50)));

    assertThat(read("12,510\n" + whole + "512,5", RATE).signal())
        .isEqualTo(read(whole, RATE).signal());
  }

  @Test
  void aSlowColumnAnEnvelopeAndAMarkerAreNoticed() throws IOException {
    read(lines(400, i -> random.nextGaussian() + "," + Math.sin(i / 40.0)), RATE);
    assertThat(warnings).singleElement().asString().contains("channel 2 changes far more slowly");

    read(
        lines(400, i -> Math.abs(random.nextGaussian()) + "," + Math.abs(random.nextGaussian())),
        RATE);
    assertThat(warnings).singleElement().asString().contains("envelope");

    read(PLAIN + "-9999,1\n", RATE);
    assertThat(warnings).singleElement().asString().contains("-9999 comes 1 time");
    assertThat(read("Missing value: -9999\na\n3\n-9999\n-2\n", RATE).signal())
        .isEqualTo(new Signal(new float[] {3, 3, -2}));
  }

  @Test
  void aRowOfSeveralSamplesRunsAsItsNamesOrTheOptionSay() throws IOException {
    Signal expected = new Signal(new float[][] {{1, 5, 2, 6}, {-3, 7, 4, 8}});
    String byChannel = "1,5,-3,7\n2,6,4,8\n";

    assertThat(
            read(
                    "ch1_a,ch1_b,ch2_a,ch2_b\n" + byChannel,
                    Map.of("sampleRateHz", 200, "channels", 2))
                .signal())
        .isEqualTo(expected);
    assertThat(
            read(byChannel, Map.of("sampleRateHz", 200, "channels", 2, "rowOrder", "channels"))
                .signal())
        .isEqualTo(expected);
  }
}
