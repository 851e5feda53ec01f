package io.myostream.systemtests;

import static io.myostream.systemtests.SharedSystem.SYSTEM;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The Python package, against a real system. */
class PythonIT {
  static final String SCRIPTS = "tools/system-tests/src/test/resources/python/";

  /** Runs a script of the repository with Debian's Python, and the package on its path. */
  static Program python(Map<String, String> variables, String script, Object... args) {
    requireModule("numpy");
    Map<String, String> environment = new HashMap<>(variables);
    environment.put("PYTHONPATH", Program.ROOT.resolve("python/src").toString());
    environment.put("PYTHONDONTWRITEBYTECODE", "1");
    return new Program(
        environment,
        Stream.concat(Stream.of("/usr/bin/python3", Program.ROOT.resolve(script)), Stream.of(args))
            .map(String::valueOf)
            .toList());
  }

  static void requireModule(String name) {
    assumeTrue(
        Files.exists(Path.of("/usr/lib/python3/dist-packages", name)),
        "this test needs Debian's python3-" + name);
  }

  @Test
  void arraysAreLabelledTrainedOnAndThenFollowed() {
    try (Program wearer = python(Map.of("MYOSTREAM_SERVER", SYSTEM.url()), SCRIPTS + "wearer.py")) {
      assertThat(wearer.exitCode()).as(wearer::err).isZero();
      assertThat(wearer.out().lines())
          .containsExactly(
              "gestures fist open rest",
              "saw fist",
              "saw open",
              "saw rest",
              "saw fist",
              "dropped 0");
    }
  }

  @Test
  @Tag("thorough")
  void theExampleMovesTwoJointsAndThenHoldsThem() {
    SharedSystem.importAs("two-axes");
    Map<String, String> control =
        Map.of(
            "axis.wrist", "wrist-extension - wrist-flexion", "axis.hand", "close-hand - open-hand");
    SharedSystem.deploy("two-axes", SharedSystem.train("two-axes", "{}"), control);
    try (Program example =
        python(
            Map.of("MYOSTREAM_SERVER", SYSTEM.url()), "examples/python/two_axes.py", "two-axes")) {
      try (Program arm =
          Program.myostream(
              Tools.words(
                  "simulate --device two-axes --gesture wrist-flexion,close-hand --server",
                  SYSTEM.url()))) {
        arm.awaitThat(() -> example.out().contains("wrist  -90.0 hand  +90.0 OK"));
      }
      example.awaitThat(() -> example.out().endsWith("wrist  -90.0 hand  +90.0 TIMEOUT\n"));
    }
  }
}
