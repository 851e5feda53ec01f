package io.myostream.benchmarks.baseline;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.myostream.benchmarks.load.Route;
import io.myostream.benchmarks.process.Probe;
import io.myostream.classifier.Classifier;
import io.myostream.schemas.Codec;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;

/**
 * A JVM for baselines, which is to them what the services' is to our pipeline. It takes a line for
 * each pipeline to start, and ends when its input does.
 */
public final class BaselineProcess implements AutoCloseable {
  private static final String READY = "ready";

  private final Probe probe = new Probe();
  private final String kafka;
  private final Process process;

  /**
   * Launches it.
   *
   * @param java the command for a JVM with the services' options
   * @param folder for its files; the caller deletes it
   */
  public BaselineProcess(List<String> java, String kafka, Path folder) throws IOException {
    this.kafka = kafka;
    List<String> command = new ArrayList<>(java);
    command.addAll(
        List.of(
            probe.jvmOption(),
            "-Djava.io.tmpdir=" + folder,
            "-cp",
            System.getProperty("java.class.path"),
            BaselineProcess.class.getName(),
            kafka,
            folder.toString()));
    process =
        new ProcessBuilder(command)
            .redirectError(
                ProcessBuilder.Redirect.appendTo(folder.resolve("baselines.log").toFile()))
            .start();
  }

  /** Starts a relay of windows of this size, and of copies of this gesture. */
  public Route relay(String prefix, int windowBytes, byte[] gesture) {
    return start(prefix, gesture, windowBytes);
  }

  /** Starts the DSL build with this model. */
  public Route dsl(String prefix, byte[] onnx) {
    return start(prefix, onnx, 0);
  }

  private Route start(String prefix, byte[] bytes, int windowBytes) {
    try {
      process
          .outputWriter(UTF_8)
          .append(
              prefix + " " + Base64.getEncoder().encodeToString(bytes) + " " + windowBytes + "\n")
          .flush();
      if (process.inputReader(UTF_8).lines().noneMatch(READY::equals)) {
        throw new IllegalStateException("the baseline " + prefix + " did not start");
      }
      return Route.under(kafka, prefix);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public Probe probe() {
    return probe;
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
    probe.close();
  }

  /** Takes the broker's address and a folder. */
  @SuppressWarnings("SystemOut")
  public static void main(String[] args) throws IOException {
    try (BufferedReader lines = new BufferedReader(new InputStreamReader(System.in, UTF_8))) {
      for (String line; (line = lines.readLine()) != null; ) {
        String[] words = line.split(" ", -1);
        Route route = Route.under(args[0], words[0]);
        byte[] bytes = Base64.getDecoder().decode(words[1]);
        int windowBytes = Integer.parseInt(words[2]);
        if (windowBytes > 0) {
          Baseline.start(
              route,
              Path.of(args[1]),
              Relay.cut(route, windowBytes),
              Relay.classify(route, Codec.GESTURE.decode(bytes)));
        } else {
          Classifier model = Classifier.load(bytes);
          Baseline.start(
              route,
              Path.of(args[1]),
              DslBuild.cut(route, model.card()),
              DslBuild.classify(route, model));
        }
        System.out.println(READY);
      }
    } finally {
      // Streams' threads would keep it alive.
      Runtime.getRuntime().halt(0);
    }
  }
}
