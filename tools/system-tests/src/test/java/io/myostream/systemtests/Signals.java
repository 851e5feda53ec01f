package io.myostream.systemtests;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;

/** Makes a server go silent: its sockets stay open, and nothing answers on them. */
final class Signals {
  private Signals() {}

  /** Runs the checks with the program stopped, and lets it go on afterwards. */
  static void whileFrozen(Program program, Runnable checks) {
    send("STOP", program);
    try {
      checks.run();
    } finally {
      send("CONT", program);
    }
  }

  private static void send(String signal, Program program) {
    try (Program kill =
        new Program(
            Map.of(), List.of("sh", "-c", "kill -" + signal + " " + program.process().pid()))) {
      assertThat(kill.exitCode()).isZero();
    }
  }
}
