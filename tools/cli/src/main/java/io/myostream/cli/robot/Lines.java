package io.myostream.cli.robot;

import io.myostream.cli.terminal.Text;
import java.util.regex.Pattern;

/** Outputs as lines of words, which a microcontroller can split at the spaces. */
final class Lines {
  private static final Pattern NOT_IN_A_WORD = Pattern.compile("[\\p{Z}\\p{Cc}]");
  private static final int DECIMALS = 3;

  private Lines() {}

  static String of(Setpoint setpoint) {
    Setpoint.Gesture gesture = setpoint.gesture();
    return "gesture "
        + pair(gesture.name(), gesture.intensity())
        + " "
        + gesture.state()
        + "\n"
        + of(setpoint.axes());
  }

  /**
   * A position that only holds is left out, so that a robot that has restarted does not go there.
   */
  static String of(Setpoint.Axes axes) {
    StringBuilder lines = new StringBuilder();
    axes.values()
        .forEach(
            (name, value) -> {
              if (!axes.positions().contains(name)) {
                lines.append("speed ").append(pair(name, value)).append('\n');
              } else if (axes.live()) {
                lines.append("position ").append(pair(name, value)).append('\n');
              }
            });
    return lines.toString();
  }

  static String of(Event event) {
    return "event " + pair(event.gesture(), event.intensity()) + "\n";
  }

  private static String pair(String name, double value) {
    return NOT_IN_A_WORD.matcher(name).replaceAll("_") + " " + Text.fixed(value, DECIMALS);
  }
}
