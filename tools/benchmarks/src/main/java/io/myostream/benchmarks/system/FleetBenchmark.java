package io.myostream.benchmarks.system;

import io.myostream.benchmarks.Workload;
import io.myostream.benchmarks.load.Latencies;
import io.myostream.benchmarks.load.Load;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** What the system's process costs while every device has a model of its own. It needs Linux. */
public final class FleetBenchmark {
  private static final List<Integer> SIZES = List.of(100, 550, 1000);
  private static final double SECONDS = 20;
  private static final double JOIN_SECONDS = 8;
  private static final int SOAK_READINGS = 15;
  private static final Pattern RESIDENT = Pattern.compile("VmRSS:\\s*(\\d+) kB");

  /**
   * The process at one time.
   *
   * @param cores in use since the reading before
   * @param heapMb after a full collection
   */
  public record Reading(
      int devices, double seconds, double cores, double residentMb, double heapMb) {}

  /** The readings, and the latency at the most devices. */
  public record Result(String workload, List<Reading> readings, Latencies.Summary latency) {}

  private final SystemUnderTest system;
  private final Workload workload;
  private final Consumer<String> notes;
  private final List<Reading> readings = new ArrayList<>();
  private int deployed;

  /** Tells {@code notes} of each step. */
  public FleetBenchmark(SystemUnderTest system, String model, Consumer<String> notes) {
    if (!Files.exists(status(system))) {
      throw new IllegalArgumentException(
          "this benchmark reads memory from /proc, so it needs Linux");
    }
    this.system = system;
    this.notes = notes;
    workload = new Workload(model, 8, 200);
  }

  /** A reading at each of several fleet sizes. */
  public Result grow() {
    try (Load load = new Load(system.route(), workload)) {
      deployUpTo(SIZES.get(0));
      notes.accept("Warming up");
      load.run(new Load.Plan(SIZES.get(0), 1, 0, 3 * SECONDS));
      Latencies latest = new Latencies();
      for (int devices : SIZES) {
        latest = watch(load, devices, SECONDS, 1);
      }
      return new Result(workload.toString(), readings, latest.summary());
    }
  }

  /** Readings all through one long run. */
  public Result soak(int devices, double seconds) {
    try (Load load = new Load(system.route(), workload)) {

      deployUpTo(devices);
      notes.accept("Warming up");
      load.run(new Load.Plan(devices, 2 * SECONDS, 0, JOIN_SECONDS));
      return new Result(
          workload.toString(), readings, watch(load, devices, seconds, SOAK_READINGS).summary());
    }
  }

  private void deployUpTo(int devices) {
    if (devices > deployed) {
      notes.accept("Publishing a model for each of " + devices + " devices");
      ModelCopies.deploy(system, workload, deployed, devices);
      deployed = devices;
    }
  }

  private Latencies watch(Load load, int devices, double seconds, int count) {
    deployUpTo(devices);
    CompletableFuture<Latencies> running =
        CompletableFuture.supplyAsync(
            () -> load.run(new Load.Plan(devices, JOIN_SECONDS, JOIN_SECONDS, seconds)));
    long start = System.nanoTime() + (long) (2e9 * JOIN_SECONDS);
    sleepUntil(start);
    Duration before = system.processorTime();
    for (int i = 1; i <= count && !running.isDone(); i++) {
      sleepUntil(start + (long) (1e9 * seconds * i / count));
      Duration now = system.processorTime();
      Reading reading =
          new Reading(
              devices,
              seconds * i / count,
              (double) now.minus(before).toMillis() / 1000 / (seconds / count),
              residentMb(),
              system.probe().liveHeapMb());
      before = now;
      readings.add(reading);
      notes.accept(
          "  "
              + devices
              + " devices, "
              + Math.round(reading.seconds())
              + " s: "
              + Math.round(reading.residentMb())
              + " MB resident, "
              + Math.round(reading.heapMb())
              + " MB of live heap");
    }
    return running.join();
  }

  private static void sleepUntil(long nanoTime) {
    for (long left; (left = nanoTime - System.nanoTime()) > 0; ) {
      LockSupport.parkNanos(left);
    }
  }

  private static Path status(SystemUnderTest system) {
    return Path.of("/proc", String.valueOf(system.process().pid()), "status");
  }

  private double residentMb() {
    try {
      return sum(RESIDENT, Files.readString(status(system))) * 1024 / 1e6;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static double sum(Pattern number, String text) {
    return number
        .matcher(text)
        .results()
        .map(found -> Double.valueOf(found.group(1)))
        .reduce(Double::sum)
        .orElseThrow(() -> new IllegalStateException("the system reports nothing like " + number));
  }
}
