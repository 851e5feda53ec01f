package io.myostream.cli.system;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The standalone system, as a child process. It ends when it is closed, or when this JVM does. */
final class LocalSystem implements AutoCloseable {
  /** Lets the features use vector instructions. Without the optimising compiler they are slower. */
  static final String VECTORS = "--add-modules=jdk.incubator.vector";

  /**
   * How far apart a cause and its sign may come: a signal to two processes, or a crash and its
   * report.
   */
  private static final Duration GRACE = Duration.ofSeconds(2);

  private static final Duration STOP_TIMEOUT = Duration.ofSeconds(45);

  private final Path folder;
  private final boolean temporary;
  private final List<String> jvmOptions;
  private final String host;
  private final int port;
  private final int kafkaPort;
  private final Process process;
  private final Thread hook = new Thread(this::stop);
  private final SystemMonitor monitor;
  private final CountDownLatch stopping = new CountDownLatch(1);

  /** Launches it without waiting. A port of 0 is any free one. */
  private LocalSystem(
      Path folder,
      boolean temporary,
      int port,
      int kafkaPort,
      Map<String, String> settings,
      List<String> jvmOptions)
      throws IOException {
    this.jvmOptions = jvmOptions;
    host = settings.getOrDefault("QUARKUS_HTTP_HOST", "127.0.0.1").replace("0.0.0.0", "127.0.0.1");
    this.folder = folder;
    this.temporary = temporary;
    try (ServerSocket http = reserve(port, "--port");
        ServerSocket kafka = reserve(kafkaPort, "--kafka-port")) {
      this.port = http.getLocalPort();
      this.kafkaPort = kafka.getLocalPort();
    }
    Files.createDirectories(folder.resolve("logs"));
    ProcessBuilder builder =
        new ProcessBuilder(command())
            .redirectError(
                ProcessBuilder.Redirect.appendTo(folder.resolve("logs/jvm.log").toFile()));
    if (temporary) {
      // Settings meant for a real system must not send a demo's gestures to its robots.
      builder.environment().keySet().removeIf(name -> name.matches("(MYOSTREAM|QUARKUS|KAFKA)_.*"));
    }
    builder.environment().putAll(settings);
    Process started = builder.start();
    process = started;
    monitor = new SystemMonitor(started.inputReader(), () -> started.onExit().join().exitValue());
    Runtime.getRuntime().addShutdownHook(hook);
  }

  static LocalSystem launch(Path folder, int port, int kafkaPort, Map<String, String> settings)
      throws IOException {
    return new LocalSystem(
        folder.toAbsolutePath().normalize(), false, port, kafkaPort, settings, List.of(VECTORS));
  }

  /** On free ports, in a folder that is deleted afterwards. */
  static LocalSystem launchTemporary(List<String> jvmOptions) throws IOException {
    return new LocalSystem(
        Files.createTempDirectory("myostream-"), true, 0, 0, Map.of(), jvmOptions);
  }

  /** Stops a temporary system in good order, and launches another that takes over its folder. */
  LocalSystem restart() throws IOException {
    process.getOutputStream().close();
    process.onExit().join();
    Runtime.getRuntime().removeShutdownHook(hook);
    return new LocalSystem(folder, true, 0, 0, Map.of(), jvmOptions);
  }

  ProcessHandle process() {
    return process.toHandle();
  }

  private static ServerSocket reserve(int port, String option) throws IOException {
    if (port < 0 || port > 65535) {
      throw new IllegalArgumentException(option + " must be 0 to 65535, got " + port);
    }
    try {
      return new ServerSocket(port, 1, InetAddress.getLoopbackAddress());
    } catch (BindException e) {
      throw new IllegalArgumentException(
          "port "
              + port
              + " is not available ("
              + e.getMessage()
              + "); stop what is using it, or choose another with "
              + option,
          e);
    }
  }

  private List<String> command() {
    String jar = System.getProperty("myostream.standalone");
    if (jar == null || !Files.exists(Path.of(jar))) {
      throw new IllegalArgumentException(
          "the standalone system has not been built; run the command through ./myostream");
    }
    List<String> command = java(jvmOptions);
    if (temporary) {
      // It is killed rather than stopped, so it cannot delete the libraries that it unpacks. This
      // comes after the user's options, in whose temporary folder its own already lies.
      command.add("-Djava.io.tmpdir=" + folder);
    }
    command.addAll(
        List.of("-jar", jar, folder.toString(), String.valueOf(port), String.valueOf(kafkaPort)));
    return command;
  }

  /** The command for a JVM with the system's options, then these, then the user's. */
  static List<String> java(List<String> jvmOptions) {
    List<String> command =
        new ArrayList<>(
            List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
    command.addAll(
        List.of(
            "-XX:+IgnoreUnrecognizedVMOptions",
            "--enable-native-access=ALL-UNNAMED",
            "--sun-misc-unsafe-memory-access=allow",
            "-XX:MaxGCPauseMillis=20",
            // Faults on small pages of fresh heap would otherwise show as late gestures.
            "-XX:+UseTransparentHugePages",
            // Less inlining: on few cores, the compiler otherwise competes for minutes.
            "-XX:MaxInlineLevel=9",
            "-XX:FreqInlineSize=150",
            "-XX:InlineSmallCode=1000"));
    command.addAll(jvmOptions);
    Arrays.stream(System.getenv().getOrDefault("JAVA_OPTS", "").split("\\s+", -1))
        .filter(option -> !option.isEmpty())
        .forEach(command::add);
    return command;
  }

  /** Waits until a frame would go all the way through. */
  void awaitReady() {
    if (!monitor.awaitReady()) {
      throw failure(monitor.awaitEnd());
    }
  }

  /** Waits until it has stopped, and refuses a stop that nobody asked this process for. */
  void awaitExit() throws InterruptedException {
    String how = monitor.awaitEnd();
    // Ctrl-C reaches both processes, and the system may be the first to act on it.
    if (!stopping.await(GRACE.toMillis(), TimeUnit.MILLISECONDS)) {
      throw failure(how);
    }
  }

  /** Does work that needs the system. If the system fails meanwhile, that is the cause reported. */
  <T> T whileRunning(Supplier<T> work) {
    T result;
    try {
      result = work.get();
    } catch (RuntimeException e) {
      throw monitor.awaitEnd(GRACE).map(this::failure).orElse(e);
    }
    if (monitor.awaitEnd(Duration.ZERO).isPresent()) {
      throw failure(monitor.awaitEnd());
    }
    return result;
  }

  private RuntimeException failure(String how) {
    return stopping.getCount() == 0
        ? new CancellationException("interrupted")
        : new IllegalArgumentException(
            how + (temporary ? "; 'myostream up' keeps its logs" : "; see " + logs()));
  }

  String url() {
    return "http://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
  }

  String kafka() {
    return "127.0.0.1:" + kafkaPort;
  }

  Path folder() {
    return folder;
  }

  private Path logs() {
    return folder.resolve("logs");
  }

  private synchronized void stop() {
    stopping.countDown();
    try {
      process.getOutputStream().close();
      // Data that is about to be deleted needs no orderly stop.
      if (temporary || !process.waitFor(STOP_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS)) {
        process.destroyForcibly().waitFor();
      }
      if (temporary && Files.exists(folder)) {
        try (Stream<Path> paths = Files.walk(folder)) {
          for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
            Files.delete(path);
          }
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      process.destroyForcibly();
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    stop();
  }
}
