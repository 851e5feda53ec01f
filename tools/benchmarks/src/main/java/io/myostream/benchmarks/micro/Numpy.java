package io.myostream.benchmarks.micro;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The same features of the same windows in NumPy, where this machine has it. */
final class Numpy {

  /** The time for a window, and the first window's vector. */
  record Outcome(double micros, List<Double> vector) {}

  private Numpy() {}

  /** Empty if no Python here has NumPy. */
  static Optional<Outcome> run(String features, boolean timed) {
    return Stream.of("python3", "/usr/bin/python3")
        .map(python -> run(python, features, timed))
        .flatMap(Optional::stream)
        .findFirst();
  }

  private static Optional<Outcome> run(String python, String features, boolean timed) {
    try (InputStream script = requireNonNull(Numpy.class.getResourceAsStream("features.py"))) {
      if (!hasNumpy(python)) {
        return Optional.empty();
      }
      ProcessBuilder builder =
          new ProcessBuilder(
                  python,
                  "-c",
                  new String(script.readAllBytes(), UTF_8),
                  features,
                  String.valueOf(SignalBenchmark.CHANNELS),
                  String.valueOf(SignalBenchmark.LENGTH),
                  String.valueOf(SignalBenchmark.RATE_HZ),
                  timed ? "1" : "0")
              .redirectError(ProcessBuilder.Redirect.INHERIT);
      builder.environment().put("OPENBLAS_NUM_THREADS", "1");
      Process process = builder.start();
      try (OutputStream samples = process.getOutputStream()) {
        samples.write(SignalBenchmark.signal().toBytes());
      }
      return Optional.of(new ObjectMapper().readValue(process.getInputStream(), Outcome.class));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static boolean hasNumpy(String python) {
    try {
      return new ProcessBuilder(python, "-c", "import numpy")
              .redirectError(ProcessBuilder.Redirect.DISCARD)
              .start()
              .onExit()
              .join()
              .exitValue()
          == 0;
    } catch (IOException e) {
      return false;
    }
  }
}
