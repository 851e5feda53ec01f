package io.myostream.benchmarks.ingest;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An MQTT broker on a free loopback port, for as long as a benchmark runs. */
public final class Mosquitto implements AutoCloseable {
  private final int port;
  private final Path settings = Files.createTempFile("myostream-mosquitto", ".conf");
  private final Process process;

  private Mosquitto(Path program) throws IOException {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    settings.toFile().deleteOnExit();
    Files.write(
        settings,
        List.of(
            "user " + System.getProperty("user.name"),
            "listener " + port + " 127.0.0.1",
            "allow_anonymous true",
            "set_tcp_nodelay true",
            "max_inflight_messages 1000",
            "max_queued_messages 100000"));
    process =
        new ProcessBuilder(program.toString(), "-c", settings.toString())
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    Runtime.getRuntime().addShutdownHook(new Thread(process::destroy));
  }

  /** Starts it; null if it is not installed. */
  public static @Nullable Mosquitto startIfInstalled() throws IOException {
    Optional<Path> program =
        Arrays.stream(
                (System.getenv("PATH") + File.pathSeparator + "/usr/sbin")
                    .split(File.pathSeparator, -1))
            .map(folder -> Path.of(folder, "mosquitto"))
            .filter(Files::isExecutable)
            .findFirst();
    return program.isEmpty() ? null : new Mosquitto(program.get());
  }

  public int port() {
    return port;
  }

  @Override
  public void close() {
    process.destroy();
  }
}
