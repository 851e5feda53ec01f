package io.myostream.systemtests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import com.fasterxml.jackson.databind.JsonNode;
import io.myostream.cli.Myostream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.stream.Stream;
import picocli.CommandLine;

/**
 * Runs the command in the tests' own JVM, since starting one costs more than most commands do. Use
 * {@link Program} where the process matters: the launcher, signals, exit codes, or a child system.
 */
final class Command {
  private Command() {}

  /** Runs it with --json, and returns its document once it has succeeded. */
  static JsonNode json(Object... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    CommandLine line =
        new CommandLine(Myostream.class).setOut(new PrintWriter(out)).setErr(new PrintWriter(err));
    String[] words =
        Stream.concat(Stream.of(args).map(String::valueOf), Stream.of("--json"))
            .toArray(String[]::new);
    int exitCode = assertTimeoutPreemptively(Program.TIMEOUT, () -> line.execute(words));
    assertThat(exitCode).as(err::toString).isZero();
    return Program.parse(out.toString());
  }
}
