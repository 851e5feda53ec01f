package io.myostream.systemtests;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PackageIT {
  @Test
  void theUnpackedPackageRunsTheDemoFromAPathWithASpace(@TempDir Path temporary)
      throws IOException {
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
    String command =
        Files.createSymbolicLink(temporary.resolve("link"), folder.resolve(name + "/bin/myostream"))
            .toString();

    JsonNode demo = Program.outside(command, "demo", "--duration", "2s", "--json").document();
    assertThat(List.of(demo.path("windows").asInt(), demo.path("mismatches").asInt(-1)))
        .containsExactly(46, 0);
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
