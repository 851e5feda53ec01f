package io.myostream.systemtests;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DemoIT {
  @Test
  void theSimulatedDemoSaysSoAndLeavesNothingBehind(@TempDir Path temporary) {
    try (Program demo =
        new Program(
            Map.of("JAVA_OPTS", "-Djava.io.tmpdir=" + temporary),
            List.of(Program.ROOT.resolve("myostream").toString(), "demo", "--duration", "3s"))) {
      demo.awaitThat(() -> demo.out().contains("2/4"));
      List<ProcessHandle> started = demo.process().descendants().toList();

      assertThat(demo.exitCode()).as(demo::err).isZero();
      assertThat(demo.out())
          .contains(
              "simulated",
              "close-hand",
              "Accuracy",
              "Latency",
              "Mismatches  0 of 71 windows",
              "Try next");
      assertThat(demo.err().lines())
          .as("progress at most")
          .allMatch(line -> line.matches("\\w+: \\d+ %.*"));
      assertThat(started).isNotEmpty().noneMatch(ProcessHandle::isAlive);
      // ONNX Runtime leaves the folder that it unpacked itself into, but empties it.
      assertThat(temporary.toFile().listFiles())
          .allSatisfy(left -> assertThat(left).isEmptyDirectory());
    }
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
