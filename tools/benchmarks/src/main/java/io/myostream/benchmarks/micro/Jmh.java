package io.myostream.benchmarks.micro;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.OutputStream;
import java.io.PrintStream;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.format.OutputFormat;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs one JMH method in several new JVMs, since each compiles it a little differently. */
final class Jmh {
  private static final TimeValue ITERATION = TimeValue.milliseconds(500);

  /**
   * What one call costs.
   *
   * @param errorMicros half of JMH's 99.9 % interval
   */
  record Cost(double micros, double errorMicros, double bytes) {}

  private Jmh() {}

  static Cost measure(
      Class<?> benchmark, String method, Map<String, String> parameters, boolean vectors) {
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .include(Pattern.quote(benchmark.getName() + "." + method) + "$")
            .mode(Mode.AverageTime)
            .timeUnit(TimeUnit.MICROSECONDS)
            .forks(3)
            .warmupIterations(5)
            .warmupTime(ITERATION)
            .measurementIterations(3)
            .measurementTime(ITERATION)
            .addProfiler(GCProfiler.class)
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT);
    parameters.forEach(options::param);
    if (vectors) {
      options.jvmArgsAppend("--add-modules=jdk.incubator.vector");
    }
    // Even when silent, JMH copies a fork's warnings to standard output, which is for the result.
    OutputFormat discarded =
        OutputFormatFactory.createFormatInstance(
            new PrintStream(OutputStream.nullOutputStream(), false, UTF_8), VerboseMode.SILENT);
    try {
      RunResult result = new Runner(options.build(), discarded).runSingle();
      return new Cost(
          result.getPrimaryResult().getScore(),
          result.getPrimaryResult().getScoreError(),
          requireNonNull(result.getSecondaryResults().get("gc.alloc.rate.norm")).getScore());
    } catch (RunnerException e) {
      throw new IllegalArgumentException("JMH did not run: " + e.getMessage(), e);
    }
  }
}
