package io.myostream.cli.source;

import io.myostream.cli.option.Seconds;
import io.myostream.cli.robot.EmulatedServo;
import io.myostream.cli.terminal.Interruption;
import io.myostream.cli.terminal.Output;
import io.myostream.cli.terminal.Text;
import io.myostream.devices.emulator.PseudoTerminal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** Plays the tutorial's servo on a pseudo-terminal, and shows its angle. */
@Command(
    name = "servo",
    description = "Emulate a gripper's servo on a serial port, for 'drive serial:PORT' to move.")
final class ServoCommand implements Callable<Integer> {
  private static final double SHOWN_STEP_DEGREES = 14;

  @Parameters(paramLabel = "PORT", description = "A path for the port, such as /tmp/servo.")
  Path path = Path.of("");

  @Option(names = "--duration", paramLabel = "TIME", description = "Stop after this long.")
  @Nullable String duration;

  @ParentCommand EmulateCommand parent;

  @Override
  @SuppressWarnings("try") // The interruption works by being open.
  public Integer call() throws IOException {
    Output output = parent.output;
    double seconds = Seconds.parse(duration, "--duration");
    EmulatedServo servo = new EmulatedServo();
    try (PseudoTerminal port = PseudoTerminal.at(path);
        Interruption signal = output.onInterrupt(() -> remove(path), () -> "")) {
      output.note(
          "An emulated servo is on %1$s. Move it with 'myostream drive serial:%1$s --device DEVICE'."
              .formatted(path));
      play(servo, port, seconds);
    }
    output.result(
        Output.object()
            .put("port", path.toString())
            .put("emulated", true)
            .put("degrees", servo.degrees()),
        () -> {});
    return 0;
  }

  /** A link that is left behind could later lead to somebody's terminal. */
  private static String remove(Path link) {
    link.toFile().delete();
    return "";
  }

  private void play(EmulatedServo servo, PseudoTerminal port, double seconds) throws IOException {
    byte[] bytes = new byte[1024];
    String shownActivity = "";
    double shownDegrees = 0;
    for (long start = System.nanoTime(); (System.nanoTime() - start) / 1e9 < seconds; ) {
      int count = port.read(bytes);
      servo.advanceTo((System.nanoTime() - start) / 1_000_000);
      for (int i = 0; i < count; i++) {
        servo.accept(bytes[i]);
      }
      if (!servo.activity().equals(shownActivity)
          || Math.abs(servo.degrees() - shownDegrees) >= SHOWN_STEP_DEGREES) {
        shownActivity = servo.activity();
        shownDegrees = servo.degrees();
        double closed =
            (shownDegrees - EmulatedServo.OPEN_DEGREES)
                / (EmulatedServo.CLOSED_DEGREES - EmulatedServo.OPEN_DEGREES);
        parent.output.line(
            "%s %3s degrees  %s"
                .formatted(Text.bar(closed), Text.fixed(shownDegrees, 0), shownActivity));
      }
    }
  }
}
