package io.myostream.systemtests;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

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

  static void send(String signal, Program program) {
    // A start script may run its server as a child.
    String pids =
        Stream.concat(Stream.of(program.process().toHandle()), program.process().descendants())
            .map(process -> String.valueOf(process.pid()))
            .collect(Collectors.joining(" "));
    try (Program kill =
        new Program(Map.of(), List.of("sh", "-c", "kill -" + signal + " " + pids))) {
      assertThat(kill.exitCode()).isZero();
    }
  }
}
