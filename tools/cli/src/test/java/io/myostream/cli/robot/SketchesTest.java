package io.myostream.cli.robot;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The Arduino sketches' logic, compiled for this machine, and the emulator that stands for one. */
class SketchesTest {
  private static final Path COMPILER = Path.of("/usr/bin/g++");

  @TempDir static Path folder;

  private static List<String> run(String sketch, String steps) throws Exception {
    assumeTrue(Files.isExecutable(COMPILER), "this test needs Debian's g++");
    Path program = folder.resolve(sketch);
    if (!Files.exists(program)) {
      Path source = Path.of("../../examples/arduino", sketch, sketch + ".ino").toAbsolutePath();
      output(
          "",
          COMPILER.toString(),
          "-Wall",
          "-Wextra",
          "-Werror",
          "-Isrc/test/resources/arduino",
          "-DSKETCH=\"" + source + "\"",
          "src/test/resources/arduino/board.cpp",
          "-o" + program);
    }
    return output(steps, program.toString()).lines().toList();
  }

  private static String output(String input, String... command) throws Exception {
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    try (OutputStream in = process.getOutputStream()) {
      in.write(input.getBytes(UTF_8));
    }
    String text = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(text).isZero();
    return text;
  }

  @Test
  void theSensorPrintsFiveHundredLinesASecond() throws Exception {
    assertThat(run("sensor", "10001 \n")).hasSize(5000).containsOnly("14,15");
  }

  /** It starts at 90 degrees, and full speed is 120 degrees a second. */
  @ParameterizedTest
  @CsvSource({
    "250 gesture close-hand 1.000 OK|900 gesture rest 0.000 OK, 120",
    "400 gesture open-hand 0.500 OK|900 gesture rest 0.000 TIMEOUT, 66",
    "9000 gesture close-hand 0.500 OK, 120",
    "400 gesture close-hand 0.500 OK|9000 speed wrist 1.000, 120",
    "400 gesture close-hand 1.000 OK|400 gesture close-hand 1.000 OK, 160",
    "400 gesture close-hand 0.000 OK, 102",
    "400 gesture close-hand 1.0|400 |400 event close-hand 1.000, 90",
    "400 LONG gesture close-hand 1.000 OK|100 gesture open-hand 1.000 OK, 78"
  })
  void theServoAndItsEmulatorObeyWholeGestureLinesForHalfASecond(String script, double degrees)
      throws Exception {
    String steps = script.replace("LONG", " ".repeat(90)).replace('|', '\n') + "\n";
    EmulatedServo emulated = new EmulatedServo();
    long millis = 0;
    for (String step : steps.lines().toList()) {
      String[] parts = step.split(" ", 2);
      for (byte next : (parts[1] + "\n").getBytes(UTF_8)) {
        emulated.accept(next);
      }
      millis += Long.parseLong(parts[0]);
      emulated.advanceTo(millis);
    }
    assertThat(emulated.degrees()).isCloseTo(degrees, within(0.01));

    List<String> angles = run("servo", steps);
    assertThat(angles.isEmpty() ? 90 : Double.parseDouble(angles.get(angles.size() - 1)))
        .isCloseTo(degrees, within(1.0));
  }
}
