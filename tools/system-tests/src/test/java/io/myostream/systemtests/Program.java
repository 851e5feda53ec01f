package io.myostream.systemtests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.opentest4j.TestAbortedException;

/** A process that a test has started, with its output in files. Closing it ends it. */
final class Program implements AutoCloseable {
  static final Path ROOT = Path.of(System.getProperty("project.root"));
  static final String JAVA = Path.of(System.getProperty("java.home"), "bin", "java").toString();
  static final ObjectMapper JSON = new ObjectMapper();

  /** The longest that a test waits for anything. Only a failing test waits for so long. */
  static final Duration TIMEOUT = Duration.ofMinutes(3);

  static {
    Awaitility.setDefaultTimeout(TIMEOUT);
    Awaitility.setDefaultPollDelay(Duration.ZERO);
    // Another thread's exception may belong to a test that runs beside the waiting one.
    Awaitility.doNotCatchUncaughtExceptionsByDefault();
  }

  private final Process process;
  private final Path out = logFile(".out");
  private final Path err = logFile(".err");

  Program(Map<String, String> environment, List<String> command) {
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectOutput(out.toFile()).redirectError(err.toFile());
    builder.environment().putAll(environment);
    process = unchecked(builder::start);
  }

  /** Starts the command as a user would. */
  static Program myostream(Object... args) {
    return myostreamWith(Map.of(), args);
  }

  /** The same, with more environment variables. */
  static Program myostreamWith(Map<String, String> environment, Object... args) {
    return new Program(
        environment,
        Stream.concat(Stream.of(ROOT.resolve("myostream")), Stream.of(args))
            .map(String::valueOf)
            .toList());
  }

  /** Runs the command with --json, and returns its document once it has succeeded. */
  static JsonNode json(Object... args) {
    try (Program program =
        myostream(Stream.concat(Stream.of(args), Stream.of("--json")).toArray())) {
      return program.document();
    }
  }

  /** Runs a command that must fail, and returns its one line of explanation. */
  static String failure(Object... args) {
    try (Program program = myostream(args)) {
      assertThat(program.exitCode()).isNotZero();
      assertThat(program.out()).isEmpty();
      assertThat(program.err().lines()).hasSize(1);
      return program.err();
    }
  }

  /** A dataset of the real recordings. The test is skipped without them. */
  static Path data(String name) {
    String folder = System.getenv("MYOSTREAM_DATA");
    assumeTrue(folder != null, "set MYOSTREAM_DATA to run the tests on real recordings");
    return Path.of(folder, name);
  }

  static <T> T unchecked(Callable<T> work) {
    try {
      return work.call();
    } catch (TestAbortedException skipped) {
      throw skipped;
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
  }

  static Optional<File> onPath(String name) {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator))
        .map(folder -> new File(folder, name))
        .filter(File::canExecute)
        .findFirst();
  }

  private static Path logFile(String suffix) {
    return unchecked(
        () ->
            Files.createTempFile(
                Files.createDirectories(Path.of("target", "programs")), "", suffix));
  }

  JsonNode document() {
    assertThat(exitCode()).as(this::err).isZero();
    return parse(out());
  }

  /** Reads text that must be one JSON document and nothing else. */
  static JsonNode parse(String text) {
    return unchecked(
        () -> JSON.reader().with(DeserializationFeature.FAIL_ON_TRAILING_TOKENS).readTree(text));
  }

  int exitCode() {
    assertThat(unchecked(() -> process.waitFor(5, TimeUnit.MINUTES)))
        .as("the process has ended")
        .isTrue();
    return process.exitValue();
  }

  String out() {
    return unchecked(() -> Files.readString(out));
  }

  String err() {
    return unchecked(() -> Files.readString(err));
  }

  /** Starts a class of the tests as a process of its own. */
  static Program java(Class<?> main, Object... args) {
    return new Program(
        Map.of(),
        Stream.concat(
                Stream.of(
                    JAVA,
                    "-XX:TieredStopAtLevel=1",
                    "-XX:+UseSerialGC",
                    "-Xmx512m",
                    "-cp",
                    System.getProperty("java.class.path"),
                    main.getName()),
                Stream.of(args).map(String::valueOf))
            .toList());
  }

  /** Starts an outside program. The test is skipped without it. */
  static Program outside(String path, Object... args) {
    assumeTrue(
        Files.isExecutable(Path.of(path)), "this test needs " + path + " from Debian's packages");
    return new Program(
        Map.of(), Stream.concat(Stream.of(path), Stream.of(args).map(String::valueOf)).toList());
  }

  void kill() {
    unchecked(() -> process.destroyForcibly().waitFor());
  }

  Process process() {
    return process;
  }

  /** Waits for a condition, and fails with the output if the process ends first. */
  void awaitThat(Callable<Boolean> condition) {
    await()
        .until(
            () -> {
              assertThat(process.isAlive())
                  .as(() -> "still running, after printing:\n" + out() + err())
                  .isTrue();
              return condition.call();
            });
  }

  @Override
  public void close() {
    process.destroy();
    if (!unchecked(() -> process.waitFor(1, TimeUnit.MINUTES))) {
      process.destroyForcibly();
    }
  }
}
