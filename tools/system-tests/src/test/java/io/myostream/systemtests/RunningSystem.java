package io.myostream.systemtests;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.stream.Stream;

/** A system started with {@code myostream up}, on free ports. */
record RunningSystem(Program program, String url, String kafka) implements AutoCloseable {
  static RunningSystem start(Path folder, Object... options) {
    return startOn(0, folder, options);
  }

  /** The same with the API on this port, as for a system that comes back. */
  static RunningSystem startOn(int port, Path folder, Object... options) {
    Program up =
        Program.myostreamWith(
            Service.SLOW_KAFKA,
            Stream.concat(
                    Stream.of("up", "--data-dir", folder, "--port", port, "--kafka-port", 0),
                    Stream.of(options))
                .toArray());
    up.awaitThat(() -> up.out().contains("ready"));
    return new RunningSystem(
        up,
        up.out().replaceFirst("(?s).*(http://[\\d.:]+).*", "$1"),
        up.out().replaceFirst("(?s).*Kafka ([\\d.:]+\\d).*", "$1"));
  }

  Http http() {
    return new Http(url);
  }

  /** Runs a {@link Command} against it, with --json. */
  JsonNode json(Object... args) {
    return Command.json(Stream.concat(Stream.of(args), Stream.of("--server", url)).toArray());
  }

  @Override
  public void close() {
    program.close();
  }
}
