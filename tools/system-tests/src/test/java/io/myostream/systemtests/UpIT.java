package io.myostream.systemtests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("thorough")
class UpIT {
  @TempDir Path temporary;

  /** Runs a command as a process of its own, so that the packaged command is what is tested. */
  private static JsonNode json(RunningSystem system, Object... args) {
    return Program.json(
        Stream.concat(Stream.of(args), Stream.of("--server", system.url())).toArray());
  }

  @Test
  void everythingIsThereAfterARestart() throws Exception {
    Path folder = temporary.resolve("my data");
    String device = "left arm/<1>";
    List<JsonNode> before;
    String model;
    try (RunningSystem system = RunningSystem.start(folder)) {
      json(system, "import", "--simulated", "--subjects", "simulated-1,simulated-2");
      model = json(system, "train", "simulated-1").at("/jobs/0/modelId").asText();
      json(system, "deploy", model, "--device", device);
      before =
          Stream.of("subjects", "models", "deploy", "jobs")
              .map(list -> json(system, list))
              .toList();
      assertThat(before).map(JsonNode::size).containsExactly(2, 1, 1, 1);

      try (Program second =
          Program.myostream("up", "--data-dir", folder, "--port", 0, "--kafka-port", 0)) {
        assertThat(second.exitCode()).isEqualTo(1);
        assertThat(second.err()).contains("another Myostream is using");
      }
      assertThat(
              Program.failure(
                  "up", "--data-dir", folder, "--port", URI.create(system.url()).getPort()))
          .contains("choose another with --port");
    }

    try (RunningSystem system = RunningSystem.start(folder)) {
      assertThat(Stream.of("subjects", "models", "deploy", "jobs").map(system::json))
          .isEqualTo(before);
      assertThat(
              system
                  .json("import", "--simulated", "--subject", "simulated-2")
                  .at("/subjects/0/added")
                  .asInt(-1))
          .isZero();
      assertThat(system.json("train", "simulated-1").at("/jobs/0/modelId").asText())
          .as("the archive gives the same model again")
          .isEqualTo(model);

      try (Program simulate =
          Program.myostream(
              "simulate", "--device", device, "--gesture", "open-hand", "--server", system.url())) {
        simulate.awaitThat(() -> simulate.out().contains("2 s"));
        JsonNode gestures = json(system, "tail", "--device", device, "--count", 20);
        assertThat(gestures.findValuesAsText("topGesture")).hasSize(20).contains("open-hand");
      }
      assertThat(json(system, "devices").findValuesAsText("modelId")).containsExactly(model);

      ProcessHandle services = system.program().process().children().findFirst().orElseThrow();
      system.program().process().destroyForcibly();
      await("the services end with a killed command")
          .until(() -> !new Http(system.url()).isReady() && !services.isAlive());
    }
  }
}
