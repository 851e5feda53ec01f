package io.myostream.systemtests;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The demo from a checkout. {@link PackageIT} runs it in the quick build. */
@Tag("thorough")
class DemoIT {
  @Test
  void theSimulatedDemoCountsItsWindowsInJsonWithEveryReleasedKey() throws IOException {
    JsonNode demo = Program.json("demo", "--duration", "2s");

    assertThat(List.of(demo.path("windows").asInt(), demo.path("mismatches").asInt(-1)))
        .containsExactly(46, 0);
    assertThat(JsonKeys.of("", demo))
        .containsAll(Files.readAllLines(ReleaseFolder.RELEASED.resolve("demo-json-keys.txt")));
  }

  @Test
  void aBandThatIsTurnedHalfWayIsFoundAgain() {
    JsonNode demo = Program.json("demo", "--turn", 90, "--speed", "max");

    assertThat(demo.path("mismatches").asInt(-1)).isZero();
    assertThat(demo.at("/turn/withoutFitting").asDouble()).isLessThan(0.6);
    assertThat(demo.at("/turn/recovered").asDouble()).isGreaterThan(0.9);
    assertThat(Math.abs(demo.at("/turn/degrees").asDouble())).isBetween(75.0, 105.0);
  }

  @ParameterizedTest
  @CsvSource({"3dc,1,cov-lda,seed=0", "myo,Male0,unet-bilstm,set=epochs=1"})
  void liveAndOfflineAgreeOnRealRecordings(
      String dataset, String subject, String model, String option) {
    JsonNode result =
        Program.json(
            "demo",
            Program.data(dataset),
            "--subject",
            subject,
            "--model",
            model,
            "--" + option,
            "--speed",
            "max");

    assertThat(result.path("mismatches").asInt(-1)).isZero();
    assertThat(result.path("windows").asInt()).isGreaterThan(4000);
    assertThat(result.path("accuracy").asDouble()).isGreaterThan(0.7);
  }
}
