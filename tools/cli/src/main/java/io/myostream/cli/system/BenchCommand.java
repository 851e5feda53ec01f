package io.myostream.cli.system;

import io.myostream.benchmarks.connect.ConnectBenchmark;
import io.myostream.benchmarks.micro.FitBenchmark;
import io.myostream.benchmarks.micro.InferenceBenchmark;
import io.myostream.benchmarks.micro.SignalBenchmark;
import io.myostream.benchmarks.system.AxesBenchmark;
import io.myostream.benchmarks.system.FleetBenchmark;
import io.myostream.benchmarks.system.StartBenchmark;
import io.myostream.cli.option.Seconds;
import io.myostream.cli.terminal.Text;
import io.myostream.learning.model.Models;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Runs a benchmark, and prints its figures. */
@Command(
    name = "bench",
    description = "Measure speed on simulated signal. Keep the machine otherwise idle.",
    synopsisSubcommandLabel = "NAME")
public final class BenchCommand extends PipelineBenchCommands {

  @Command(description = "Features and filters on 10 x 250 windows, beside NumPy (2 min).")
  void signal() {
    List<SignalBenchmark.Row> rows = SignalBenchmark.run(output::note);
    output.result(
        Map.of("rows", rows),
        () ->
            output.table(
                "Per window,µs,±,Bytes allocated,Scalar µs,NumPy µs,Speed-up",
                rows,
                row ->
                    List.of(
                        row.name(),
                        Text.fixed(row.micros(), 2),
                        Text.fixed(row.errorMicros(), 2),
                        Math.round(row.bytes()),
                        Text.fixed(row.scalarMicros(), 2),
                        row.numpyMicros() == null ? "" : Text.fixed(row.numpyMicros(), 2),
                        row.timesNumpy() == null ? "" : times(row.timesNumpy()))));
    if (rows.get(0).numpyMicros() == null) {
      output.note("To compare with NumPy, install it for python3.");
    }
  }

  @Command(description = "Classifying one window, beside a bare ONNX Runtime call (1 min).")
  void inference() throws IOException {
    List<InferenceBenchmark.Row> rows = InferenceBenchmark.run(output::note);
    output.result(
        Map.of("rows", rows),
        () ->
            output.table(
                "Per window,µs,±,Bytes allocated,Bare µs,±,Bare bytes,Cost",
                rows,
                row ->
                    List.of(
                        row.model(),
                        Text.fixed(row.micros(), 2),
                        Text.fixed(row.errorMicros(), 2),
                        Math.round(row.bytes()),
                        Text.fixed(row.bareMicros(), 2),
                        Text.fixed(row.bareErrorMicros(), 2),
                        Math.round(row.bareBytes()),
                        times(row.timesBare()))));
  }

  @Command(description = "What self-fitting adds to a window's time and a device's memory (30 s).")
  void fit(
      @Option(
              names = "--model",
              paramLabel = "NAME",
              defaultValue = Models.DEFAULT,
              description = MODEL_HELP)
          String model) {
    List<FitBenchmark.Row> rows = FitBenchmark.run(Models.named(model).name(), output::note);
    output.result(
        Map.of("rows", rows),
        () ->
            output.table(
                "Model,Turn,Fixed µs,Self-fitting µs,Added,Bytes a device",
                rows,
                row ->
                    List.of(
                        row.model(),
                        Math.round(row.turnDegrees()) + "°",
                        Text.fixed(row.fixedMicros(), 1),
                        Text.fixed(row.fittedMicros(), 1),
                        Text.percent(row.addedFraction()),
                        row.bytesPerDevice())));
  }

  @Command(
      description = "Processor and memory from 100 to 1,000 devices with a model each (4 min).")
  void fleet(
      @Option(
              names = "--model",
              paramLabel = "NAME",
              defaultValue = "lda",
              description = MODEL_HELP)
          String model)
      throws IOException {
    String name = Models.named(model).name();
    try (BenchedSystem system = start(BenchedSystem.FIXED_HEAP)) {
      print(new FleetBenchmark(system, name, output::note).grow());
    }
  }

  @Command(description = "Memory over a long run of devices with a model each, in a 1 GB heap.")
  void soak(
      @Option(
              names = "--model",
              paramLabel = "NAME",
              defaultValue = "lda",
              description = MODEL_HELP)
          String model,
      @Option(
              names = "--duration",
              paramLabel = "TIME",
              defaultValue = "30m",
              description = "How long (default: 30m).")
          String duration,
      @Option(
              names = "--devices",
              paramLabel = "N",
              defaultValue = "500",
              description = "How many (default: ${DEFAULT-VALUE}).")
          int devices)
      throws IOException {
    requireDevices(devices);
    String name = Models.named(model).name();
    double seconds = Seconds.parse(duration, "--duration");
    try (BenchedSystem system = start(BenchedSystem.FIXED_HEAP)) {
      print(new FleetBenchmark(system, name, output::note).soak(devices, seconds));
    }
  }

  @Command(description = "The time to start, and the latency of the first gestures (3 min).")
  void startup(
      @Option(
              names = "--model",
              paramLabel = "NAME",
              defaultValue = Models.DEFAULT,
              description = MODEL_HELP)
          String model)
      throws IOException {
    String name = Models.named(model).name();
    try (BenchedSystem system = start(List.of())) {
      List<StartBenchmark.Start> starts = StartBenchmark.run(system, name, output::note);
      output.result(
          Map.of("starts", starts),
          () ->
              output.table(
                  "Ready after s,Devices,First second: p50 ms,Slowest ms,Tenth second: p50"
                      + " ms,Slowest ms",
                  starts,
                  one ->
                      List.of(
                          Text.fixed(one.readySeconds(), 1),
                          one.devices(),
                          Text.fixed(one.first().p50Ms(), 1),
                          Text.fixed(one.first().maxMs(), 1),
                          Text.fixed(one.later().p50Ms(), 1),
                          Text.fixed(one.later().maxMs(), 1))));
    }
  }

  @Command(description = "Processor time for a device that gives axes, beside gestures (2 min).")
  void axes() throws IOException {
    List<AxesBenchmark.Row> rows;
    try (BenchedSystem system = start(BenchedSystem.FIXED_HEAP)) {
      rows = AxesBenchmark.run(system, output::note);
    }
    output.result(
        Map.of("rows", rows),
        () ->
            output.table(
                "Per frame,Axes µs,Gestures µs,Cost",
                rows,
                row ->
                    List.of(
                        row.signal(),
                        Math.round(row.axesMicros()),
                        Math.round(row.gesturesMicros()),
                        times(row.timesGestures()))));
  }

  @Command(description = "What 'connect' adds to a frame's delay, and its processor time (2 min).")
  void connect() throws IOException {
    // The launcher gives it the same options.
    List<String> command =
        List.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path"),
            "io.myostream.cli.Myostream");
    try (BenchedSystem system = start(List.of())) {
      List<ConnectBenchmark.Row> rows = ConnectBenchmark.run(system, command, output::note);
      output.result(
          Map.of("rows", rows),
          () ->
              output.table(
                  "Channels,Hz,Frame ms,Added p50 ms,Added p99 ms,On the topic p50"
                      + " ms,Cores,Missing",
                  rows,
                  row ->
                      List.of(
                          row.channels(),
                          row.rateHz(),
                          Text.fixed(row.frameMs(), 1),
                          Text.fixed(row.addedP50Ms(), 2),
                          Text.fixed(row.addedP99Ms(), 2),
                          Text.fixed(row.storedP50Ms(), 2),
                          Text.fixed(row.cores(), 3),
                          row.missingSamples())));
    }
  }

  private BenchedSystem start(List<String> jvmOptions) throws IOException {
    output.note(STARTING);
    return new BenchedSystem(jvmOptions);
  }

  private void print(FleetBenchmark.Result result) {
    output.result(
        result,
        () -> {
          output.table(
              "Devices,After s,Cores,Resident MB,Live heap MB",
              result.readings(),
              one ->
                  List.of(
                      one.devices(),
                      Math.round(one.seconds()),
                      Text.fixed(one.cores(), 2),
                      Math.round(one.residentMb()),
                      Math.round(one.heapMb())));
          output.line(
              "At the most devices, p99 was "
                  + Text.fixed(result.latency().p99Ms(), 1)
                  + " ms, and "
                  + result.latency().missing()
                  + " of "
                  + result.latency().windows()
                  + " gestures were missing, and "
                  + result.latency().wrong()
                  + " wrong.");
        });
    if (result.latency().missing() > 0) {
      output.note(
          "The load stops once the system is 2 s behind. This machine may not hold so many.");
    }
  }
}
