package io.myostream.systemtests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The tuning commands on real recordings. */
@Tag("thorough")
class TuningIT {
  @Test
  void aSearchGoesOnAfterASignal(@TempDir Path folder) throws IOException {
    Path journal = folder.resolve("journal");
    Path csv = folder.resolve("trials.csv");
    Object[] search = {
      "search",
      Program.data("myo"),
      "--subject",
      "Male0",
      "--model",
      "mlp",
      "--features",
      "HTD",
      "--set",
      "epochs=6",
      "--trials",
      12,
      "--journal",
      journal,
      "--csv",
      csv
    };
    try (Program stopped = Program.myostream(search)) {
      stopped.awaitThat(() -> Files.exists(journal) && Files.readAllLines(journal).size() > 2);
      stopped.process().destroy();
      assertThat(stopped.exitCode()).isEqualTo(143);
      assertThat(stopped.err()).endsWith("Stopped. The same command goes on from here.\n");
    }
    List<String> before = Files.readAllLines(journal);

    JsonNode result = Program.json(search);

    assertThat(Files.readAllLines(journal)).containsAll(before).hasSizeGreaterThan(before.size());
    assertThat(
            Files.readAllLines(journal).stream()
                .skip(1)
                .map(line -> Program.parse(line).path("key").asText()))
        .as("nothing is trained twice")
        .doesNotHaveDuplicates();
    assertThat(result.path("trials")).hasSize(12).contains(result.path("best"));
    assertThat(result.path("testAccuracy").asDouble()).isGreaterThan(0.9);
    assertThat(Files.readAllLines(csv)).hasSize(1 + 12);
  }

  @Test
  void selectedFeaturesAreServedLive(@TempDir Path folder) throws IOException {
    Path kept = folder.resolve("features.txt");
    JsonNode selection =
        Program.json(
            "select-features",
            Program.data("myo"),
            "--subject",
            "Male0",
            "--parents",
            10,
            "--generations",
            3,
            "--save",
            kept,
            "--journal",
            folder.resolve("journal"));

    JsonNode demo =
        Program.json(
            "demo",
            Program.data("myo"),
            "--subject",
            "Male0",
            "--model",
            "lda",
            "--features",
            Files.readString(kept).strip(),
            "--speed",
            "max");

    assertThat(selection.path("kept").asInt()).isBetween(1, 207);
    assertThat(demo.path("mismatches").asInt(-1)).isZero();
    assertThat(demo.path("accuracy").asDouble())
        .isCloseTo(selection.path("testAccuracy").asDouble(), within(1e-9));
  }
}
