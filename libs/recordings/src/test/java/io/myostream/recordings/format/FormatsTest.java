package io.myostream.recordings.format;

import static io.myostream.recordings.SampleFiles.SIGNAL;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.myostream.recordings.Recording;
import io.myostream.recordings.SampleFiles;
import io.myostream.recordings.Span;
import io.myostream.recordings.dataset.FileDataset;
import io.myostream.recordings.dataset.Inspection;
import io.myostream.signal.Signal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import us.hebi.matlab.mat.format.Mat5;

class FormatsTest {
  @TempDir Path folder;

  private Recording read(byte[] bytes, Map<String, ?> options) throws IOException {
    return SampleFiles.read(folder, bytes, options);
  }

  @ParameterizedTest
  @CsvSource({
    "<f4,false,false",
    ">f8,false,false",
    "<f8,true,false",
    "<f4,false,true",
    "<f4,true,true"
  })
  void numpyArraysAreReadInEitherOrderAndOrientation(
      String type, boolean fortran, boolean transposed) throws IOException {
    byte[] file = SampleFiles.npy(type, fortran, transposed);

    assertThat(read(file, Map.of("sampleRateHz", 200)).signal()).isEqualTo(SIGNAL);
    assertThat(read(SampleFiles.gzip(file), Map.of("sampleRateHz", 200, "columns", 2)).signal())
        .isEqualTo(new Signal(SIGNAL.channel(1)));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void edfAndBdfGivePhysicalValuesAndTheirAnnotationsAsLabels(boolean bdf) throws IOException {
    Recording recording =
        read(
            SampleFiles.edf(
                bdf,
                "+0\u0014\u0014Recording starts\u0014\0+0.05\u00150.1\u0014握る\u0014\0",
                "+0.2\u0014\u0014\0+0.3\u0014rest\u0014\0+0.5\u0014握る\u0014\0"),
            Map.of());

    assertThat(recording.signal()).isEqualTo(SIGNAL);
    assertThat(List.of(recording.info().sampleRateHz(), recording.info().unit()))
        .containsExactly(200.0, "uV");
    assertThat(recording.info().spans())
        .containsExactly(
            new Span(10, 30, "握る", 1, false),
            new Span(60, 100, "rest", 1, false),
            new Span(100, 120, "握る", 2, false));
  }

  @Test
  void annotationsOfAnInterruptedEdfFollowTheirRecords() throws IOException {
    Recording recording =
        read(
            SampleFiles.edf(
                false,
                "+0\u0014\u0014\0",
                "+9\u0014\u0014\0+9.1\u00150.2\u0014fist\u0014\0",
                "+9.2\u0014\u0014\0"),
            Map.of());

    assertThat(recording.info().spans()).containsExactly(new Span(60, 100, "fist", 1, false));
  }

  @ParameterizedTest
  @ValueSource(ints = {16, 212})
  void wfdbIsReadFromItsHeaderOrItsSignalFile(int format) throws IOException {
    Files.write(folder.resolve("rec.hea"), SampleFiles.wfdb(folder, format));

    for (String name : List.of("rec.hea", "rec.dat")) {
      Recording recording = FileDataset.open(folder.resolve(name), Map.of()).load("rec").get(0);
      assertThat(recording.signal()).isEqualTo(SIGNAL);
      assertThat(recording.info().sampleRateHz()).isEqualTo(200);
    }
  }

  @ParameterizedTest
  @CsvSource({"16,0a0000800700", "212,0a80000700"})
  void wfdbsMarkerForAnInvalidSampleIsBridged(int format, String bytes) throws IOException {
    Files.write(folder.resolve("r.dat"), HexFormat.of().parseHex(bytes));
    FileDataset dataset =
        FileDataset.open(
            Files.writeString(folder.resolve("r.hea"), "r 1 200 3\nr.dat " + format + " 1/mV\n"),
            Map.of());

    assertThat(dataset.load("r").get(0).signal()).isEqualTo(new Signal(new float[] {10, 10, 7}));
    assertThat(dataset.warnings()).singleElement().asString().contains("missing", "sample 2");
  }

  @Test
  void aMatrixsColumnsOfTimesAndCountsAreNotChannels() throws IOException {
    Recording recording =
        read(
            SampleFiles.mat(
                Map.of(
                    "data",
                    SampleFiles.matrix(
                        120,
                        3,
                        k -> k < 120 ? k / 200.0 : k < 240 ? k % 16 : SIGNAL.channel(0)[k - 240])),
                false),
            Map.of());

    assertThat(recording.signal()).isEqualTo(new Signal(SIGNAL.channel(0)));
    assertThat(recording.info().sampleRateHz()).isEqualTo(200);
  }

  @Test
  void ninaProsRestSharesTheRepetitionOfItsMovement() throws IOException {
    Recording recording = read(SampleFiles.ninaPro(true), Map.of("gestures", Map.of(0, "rest")));

    assertThat(recording.signal()).isEqualTo(SIGNAL);
    assertThat(recording.info().spans())
        .containsExactly(
            new Span(0, 30, "rest", 1, false),
            new Span(30, 60, "gesture-5", 1, false),
            new Span(60, 90, "rest", 1, false),
            new Span(90, 119, "gesture-5", 2, false));
  }

  @Test
  void theMiddleOfEachBioPatRecContractionIsLabelled() throws IOException {
    Recording recording = read(SampleFiles.bioPatRec(), Map.of("contractionFraction", 0.5));

    assertThat(recording.signal()).isEqualTo(SIGNAL);
    assertThat(recording.info().spans())
        .containsExactly(
            new Span(5, 15, "Open Hand", 1, false),
            new Span(35, 45, "Open Hand", 2, false),
            new Span(65, 75, "Pointer", 1, false),
            new Span(95, 105, "Pointer", 2, false));
  }

  @Test
  void aPlainMatrixIsChosenByName() throws IOException {
    byte[] file =
        SampleFiles.mat(
            Map.of(
                "trial",
                Mat5.newStruct()
                    .set("data", SampleFiles.signalMatrix())
                    .set("Fs", Mat5.newScalar(200)),
                "data",
                SampleFiles.matrix(50, 3, k -> k)),
            true);

    assertThat(read(file, Map.of("variable", "trial.data")).signal()).isEqualTo(SIGNAL);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> read(file, Map.of()))
        .withMessageContaining("its matrices are data, trial.data; say which is the signal");
  }

  static Set<String> exports() {
    return SampleFiles.exports().keySet();
  }

  @ParameterizedTest
  @MethodSource("exports")
  void aDeviceExportGivesItsEmgAlone(String layout) throws IOException {
    Recording recording = read(SampleFiles.exports().get(layout).getBytes(UTF_8), Map.of());

    assertThat(recording.info().channels()).isEqualTo(Integer.parseInt(layout.split(" ")[0]));
    assertThat(recording.info().sampleRateHz()).isEqualTo(200);
    assertThat(new Signal(recording.signal().channel(0), recording.signal().channel(1)))
        .isEqualTo(SIGNAL);
    assertThat(recording.info().spans()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "GDF 2.20|as EDF or CSV",
        "RIFF....WAVEfmt|sox",
        "{\"emg\": [1]}|JSON",
        "r 1 200;r.dat 80|format 16 or 212",
        "r 1 200;../r.dat 16|beside the header",
        "r 1 200;r.dat 16|r.dat is missing",
        "r/2 1 200 9;a 5|several segments"
      })
  void whatCannotBeReadIsNamedWithItsRemedy(String start, String remedy) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> read(start.replace(';', '\n').getBytes(UTF_8), Map.of()))
        .withMessageContaining(remedy);
  }

  @ParameterizedTest
  @CsvSource({
    "myo-data-capture.csv,8,200,798,0.0877193", "openbci-ganglion.txt,4,200,2000,-53.1321",
        "openbci-gui-v6.txt,8,250,2000,64361.3", "opensignals.txt,1,1000,5000,32810.4",
    "delsys-trigno.csv,2,1259.259,2519,-1.15417e-05", "delsys-trigno.edf,2,1259,3777,-7.69229",
        "emg_healthy.hea,1,4000,50860,0.000199831", "brainflow-cyton.csv,8,250,2000,91314.9"
  })
  void realExportsGiveTheirKnownReadings(
      String name, int channels, double rate, long samples, double mean) {
    String data = System.getenv("MYOSTREAM_DATA");
    assumeTrue(data != null, "set MYOSTREAM_DATA to read real device exports");
    FileDataset dataset = FileDataset.open(Path.of(data, "device-exports", name), Map.of());

    Inspection found = Inspection.of(dataset, dataset.subjects(), done -> {});

    assertThat(List.of(found.channels(), found.sampleRateHz(), found.samples()))
        .containsExactly(channels, rate, samples);
    assertThat(found.channelMeans().get(0)).isCloseTo(mean, withinPercentage(0.001));
  }
}
