package io.myostream.systemtests;

import static org.assertj.core.api.Assertions.assertThat;

import io.myostream.standalone.EmbeddedBroker;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Debian's MQTT broker on a loopback port, which it keeps when it is started again. */
final class Mosquitto implements AutoCloseable {
  final int port = Program.unchecked(EmbeddedBroker::freePort);
  private final Path folder;
  private Program server;

  Mosquitto(Path folder) {
    this.folder = folder;
  }

  /** Kills the one that runs, and starts one with these further lines of configuration. */
  Mosquitto start(List<String> lines) {
    close();
    List<String> all =
        Stream.concat(
                Stream.of(
                    "user " + System.getProperty("user.name"),
                    "allow_anonymous true",
                    "listener " + port + " 127.0.0.1"),
                lines.stream())
            .toList();
    server =
        Program.outside(
            "/usr/sbin/mosquitto",
            "-c",
            Program.unchecked(() -> Files.write(folder.resolve("mosquitto.conf"), all)));
    server.awaitThat(() -> server.err().contains(" running"));
    return this;
  }

  Program program() {
    return server;
  }

  /** Publishes each line at QoS 1, and returns once the broker has acknowledged them all. */
  void publish(String topic, List<String> lines) {
    Path file = Program.unchecked(() -> Files.write(folder.resolve("lines"), lines));
    try (Program client =
        new Program(
            Map.of(),
            List.of(
                "sh",
                "-c",
                "exec mosquitto_pub -h 127.0.0.1 -p \"$1\" -q 1 -t \"$2\" -l < \"$3\"",
                "sh",
                String.valueOf(port),
                topic,
                file.toString()))) {
      assertThat(client.exitCode()).as(client::err).isZero();
    }
  }

  /** A client that prints each message after its topic. */
  Program subscribe(String filter) {
    return Program.outside(
        "/usr/bin/mosquitto_sub", "-h", "127.0.0.1", "-p", port, "-q", 1, "-v", "-t", filter);
  }

  @Override
  public void close() {
    if (server != null) {
      server.kill();
    }
  }
}
