package io.myostream.recordings.dataset;

import static io.myostream.recordings.SampleFiles.rows;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.myostream.recordings.Recording;
import io.myostream.recordings.SampleFiles;
import io.myostream.recordings.Span;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import us.hebi.matlab.mat.format.Mat5;

class LabelsTest {
  private static final List<Span> SPANS =
      List.of(new Span(0, 60, "rest", 1, false), new Span(60, 120, "fist", 1, false));

  @TempDir Path folder;

  private List<Recording> load(Map<String, ?> options) {
    FileDataset dataset = FileDataset.open(folder, options);
    return dataset.load(dataset.subjects().get(0));
  }

  private List<Span> withLabelFile(String labels, String name) throws IOException {
    Files.writeString(folder.resolve("a.csv"), "time,a,b\n" + rows("%4$s,%2$s,%3$s"));
    Files.writeString(folder.resolve("a_cues.csv"), labels);
    return load(Map.of("files", "*.csv", "labelFile", name)).get(0).info().spans();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0\t0.3\trest\n0.3\t0.6\tfist",
        "label,start_sample,end_sample\nfist,60,120\nrest,0,60",
        "Onset (ms);Duration (ms);Gesture\n0;300;rest\n300;300;fist",
        "time;label\n0;rest\n0,3;fist",
        "0,rest\n60,fist"
      })
  void aSideFileGivesTimesOrSamples(String labels) throws IOException {
    assertThat(withLabelFile(labels, "{name}_cues.csv")).isEqualTo(SPANS);
  }

  @Test
  void orALabelForEachSample() throws IOException {
    assertThat(withLabelFile("label\n" + rows("%5$s"), "{name}_cues.csv")).isEqualTo(SPANS);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0,rest|../other.csv|within the dataset",
        "start_s,label/9,rest|a_cues.csv|none of its labels",
        "rest/fist|a_cues.csv|2 labels for 120"
      })
  void aSideFileThatDoesNotFitIsRefused(String labels, String name, String cause) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> withLabelFile(labels.replace('/', '\n'), name))
        .withMessageContaining(cause);
  }

  @ParameterizedTest
  @ValueSource(strings = {"fi\u200bst", "\ufb01st", "\uff46ist", "fsit"})
  void anotherFormOrASlipDoesNotSplitARepetition(String odd) throws IOException {
    Files.writeString(
        folder.resolve("a.csv"),
        "time,a,b,label\n"
            + rows("%4$s,%2$s,%3$s,%5$s").replaceFirst("(\n0.45,.*)fist", "$1" + odd));

    assertThat(load(Map.of("files", "*.csv")).get(0).info().spans()).isEqualTo(SPANS);
  }

  @ParameterizedTest
  @CsvSource({"1,E2-1", "2,gesture-2"})
  void exercisesThatReuseANumberAreKeptApart(int second, String gesture) throws IOException {
    for (int exercise : new int[] {1, 2}) {
      int label = exercise == 1 ? 1 : second;
      Files.write(
          folder.resolve("S1_E" + exercise + ".mat"),
          SampleFiles.mat(
              Map.of(
                  "emg",
                  SampleFiles.signalMatrix(),
                  "exercise",
                  Mat5.newScalar(exercise),
                  "stimulus",
                  SampleFiles.matrix(120, 1, i -> i < 60 ? 0 : label)),
              false));
    }

    assertThat(load(Map.of("files", "S{subject}_E*.mat", "sampleRateHz", 200)))
        .extracting(recording -> recording.info().gestures())
        .containsExactly(List.of("gesture-0", "gesture-1"), List.of("gesture-0", gesture));
  }

  @Test
  void filesOfOneDeviceShareARateAndOthersKeepTheirs() throws IOException {
    for (double rate : new double[] {198.7, 200.4, 201.9, 250}) {
      Files.writeString(
          folder.resolve(rate + ".csv"),
          IntStream.range(0, 100)
              .mapToObj(i -> i / rate + "," + i * 37 % 11)
              .collect(joining("\n", "time,a\n", "")));
    }

    assertThat(load(Map.of("files", "*.csv")))
        .extracting(recording -> recording.info().sampleRateHz())
        .containsExactly(200.0, 200.0, 200.0, 250.0);
  }
}
