package io.myostream.systemtests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The package, unpacked under a path with a space and run through a link. */
@SideBySide
class PackageIT {
  private static String command;

  @BeforeAll
  static void unpack(@TempDir Path temporary) throws IOException {
    String name = "myostream-" + System.getProperty("project.version");
    Path folder = Files.createDirectory(temporary.resolve("my tools"));
    assertThat(
            Program.outside(
                    "/bin/tar",
                    "-xzf",
                    Program.ROOT.resolve("tools/cli/target/" + name + ".tar.gz"),
                    "-C",
                    folder)
                .exitCode())
        .isZero();
    command =
        Files.createSymbolicLink(temporary.resolve("link"), folder.resolve(name + "/bin/myostream"))
            .toString();
  }

  @Test
  void theSimulatedDemoSaysSoAndLeavesNothingBehind(@TempDir Path temporary) {
    try (Program demo =
        new Program(
            Map.of("JAVA_OPTS", "-Djava.io.tmpdir=" + temporary),
            List.of(command, "demo", "--duration", "3s"))) {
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

  @Test
  @Tag("thorough")
  void itConnectsAnEmulatedSerialSensor(@TempDir Path temporary) {
    String source = "serial:" + temporary.resolve("sensor");
    try (RunningSystem system = RunningSystem.start(temporary.resolve("data"));
        Program sensor = Program.outside(command, "emulate", source, "--channels", 3)) {
      sensor.awaitThat(() -> sensor.err().contains("Emulating"));
      try (Program connect =
          Program.outside(
              command, "connect", source, "--device", "arm", "--server", system.url())) {
        connect.awaitThat(() -> system.json("devices").findValuesAsText("channels").contains("3"));
        assertThat(connect.err()).contains("taken as 500 Hz");
      }
    }
  }

  @Test
  void itGivesItsVersionAndItsCompletion() {
    try (Program shell =
        Program.outside(
            "/bin/bash",
            "-c",
            "\"$0\" --version && source <(\"$0\" completion) && complete -p myostream",
            command)) {
      assertThat(shell.exitCode()).as(shell::err).isZero();
      assertThat(shell.out())
          .contains("Myostream " + System.getProperty("project.version"), "_complete_myostream");
    }
  }
}
