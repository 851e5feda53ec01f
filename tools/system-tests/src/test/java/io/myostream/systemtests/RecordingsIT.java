package io.myostream.systemtests;

import static io.myostream.systemtests.SharedSystem.SYSTEM;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.myostream.recordings.Recording;
import io.myostream.recordings.dataset.FileDataset;
import io.myostream.recordings.simulator.SimulatedArm;
import io.myostream.signal.Signal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RecordingsIT {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "biopatrec,0.95,--window=250ms --hop=25ms --filter=highpass:20",
    "flexemg,0.99,",
    "myo-pretraining,0.9,--subjects=PreMale0",
    "ninapro-db1,0.7,",
    "uci,0.7,"
  })
  @Tag("thorough")
  void theDefaultModelLearnsEachKindOfDataset(String dataset, double least, String options) {
    Object[] command =
        Stream.concat(
                Stream.of("evaluate", Program.data(dataset)),
                options == null ? Stream.empty() : Stream.of(options.split(" ")))
            .toArray();

    assertThat(Program.json(command).path("meanAccuracy").asDouble()).isGreaterThanOrEqualTo(least);
  }

  @Test
  void inspectDrawsAPlot() throws IOException {
    Path file = Files.writeString(folder.resolve("a.csv"), "t [ms],<b>\n0,1\n5,-2\n10,7\n");

    JsonNode found = Command.json("inspect", file, "--plot", folder.resolve("plots/a.svg"));

    assertThat(
            Stream.of("channels", "sampleRateHz", "samples", "channelMeans", "warnings")
                .map(key -> found.get(key).toString()))
        .containsExactly("1", "200.0", "3", "[2.0]", "[]");
    assertThat(folder.resolve("plots/a.svg"))
        .content()
        .startsWith("<svg")
        .contains("&lt;b&gt;", "<polyline")
        .doesNotContain("NaN");
  }

  @Test
  void exportAfterImportGivesTheSameSamplesAndLabels() throws IOException {
    Path original = Files.createDirectories(folder.resolve("original"));
    SimulatedArm arm = new SimulatedArm(1, 1, 3, 1000);
    // More samples than one chunk of the archive holds.
    Signal signal = arm.next(50_000);
    Files.writeString(
        original.resolve("dataset.yaml"),
        "{files: '{subject}.csv', sampleRateHz: 1000, unlabelled: [pause], test: {repetitions:"
            + " [2]}}");
    Files.write(
        original.resolve("ann.csv"),
        IntStream.range(0, signal.length())
            .mapToObj(
                i ->
                    signal.channel(0)[i]
                        + ","
                        + signal.channel(1)[i]
                        + ","
                        + signal.channel(2)[i]
                        + ","
                        + List.of("rest", "pause", "кулак").get(i / 4000 % 3))
            .toList());

    assertThat(SYSTEM.json("import", original).at("/subjects/0/added").asInt()).isEqualTo(1);
    assertThat(SYSTEM.json("import", original).at("/subjects/0/added").asInt(-1)).isZero();
    SYSTEM.json("subjects", "export", "ann", folder.resolve("exported"));
    assertThat(SYSTEM.json("import", folder.resolve("exported")).at("/subjects/0/added").asInt(-1))
        .isZero();
    assertThat(SYSTEM.json("subjects"))
        .filteredOn(subject -> subject.path("subject").asText().equals("ann"))
        .map(subject -> subject.path("recordings").asInt())
        .containsExactly(1);

    Recording before = FileDataset.open(original, Map.of()).load("ann").get(0);
    Recording after = FileDataset.open(folder.resolve("exported"), Map.of()).load("ann").get(0);
    assertThat(after.signal()).isEqualTo(signal);
    assertThat(after.info().spans()).hasSize(9).isEqualTo(before.info().spans());
  }
}
