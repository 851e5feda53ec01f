package io.myostream.systemtests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Types every command of docs/tutorial.md in turn. Only its ports and paths are the test's own. */
@Tag("thorough")
class TutorialIT {
  @TempDir Path folder;

  private final Deque<String> commands = new ArrayDeque<>();
  private final List<Program> started = new ArrayList<>();
  private String server = "";

  @AfterEach
  void stop() {
    started.forEach(Program::close);
  }

  /** Starts the next command, and waits until it has printed this, or has succeeded with it. */
  private Program type(String expected) {
    String line = commands.removeFirst();
    Program program =
        Program.myostreamWith(
            Map.of("MYOSTREAM_SERVER", server),
            Tools.words(line.replace("# stays", "").replace("/tmp/", folder + "/")));
    started.add(program);
    if (line.endsWith("# stays")) {
      program.awaitThat(() -> (program.out() + program.err()).contains(expected));
    } else {
      assertThat(program.exitCode()).as(program::err).isZero();
      assertThat(program.out()).contains(expected);
    }
    return program;
  }

  private static void awaitBothWays(Program servo) {
    int before = servo.out().length();
    Pattern moves = Pattern.compile("(?s)(closing\n[^\n]*){3}.*(opening\n[^\n]*){3}");
    servo.awaitThat(() -> moves.matcher(servo.out().substring(before)).find());
  }

  @Test
  void itLeadsFromNothingToAServoThatMovesAndStops() throws IOException {
    Files.readAllLines(Program.ROOT.resolve("docs/tutorial.md")).stream()
        .filter(line -> line.startsWith("./myostream "))
        .forEach(line -> commands.add(line.substring("./myostream ".length())));
    assertThat(commands.removeFirst()).matches("up +# stays");
    try (RunningSystem system = RunningSystem.start(folder.resolve("data"))) {
      server = system.url();
      type("now serves simulated");
      Program arm = type("Sending simulated signal");
      Program servo = type("An emulated servo is on");
      Program drive = type("Driving");
      awaitBothWays(servo);
      arm.close();
      drive.awaitThat(() -> drive.out().endsWith("rest (TIMEOUT)\n"));
      drive.close();
      assertThat(drive.err()).contains("The robot has been sent rest.");

      Program sensor = type("Emulating");
      type("2 channels at 500 Hz");
      type("now serves arm");
      Program second = type("Driving");
      awaitBothWays(servo);
      sensor.close();
      second.awaitThat(
          () -> second.out().endsWith("rest (TIMEOUT)\n") && servo.out().endsWith("holding\n"));
      assertThat(commands).isEmpty();
    }
  }
}
