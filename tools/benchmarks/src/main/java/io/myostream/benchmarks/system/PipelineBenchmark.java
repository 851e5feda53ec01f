package io.myostream.benchmarks.system;

import io.myostream.benchmarks.Workload;
import io.myostream.benchmarks.load.Latencies;
import io.myostream.benchmarks.load.MostDevices;
import io.myostream.learning.model.Models;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Latency, processor time and capacity of our pipeline, beside the relay's and the DSL build's. */
public final class PipelineBenchmark {
  private static final int LATENCY_DEVICES = 100;
  private static final int LATENCY_ROUNDS = 4;
  private static final int APPROACH_STEPS = 5;
  private static final int CAPACITY_ROUNDS = 3;

  /** A load that the DSL build and a network hold too. */
  private static final int FEW_DEVICES = 200;

  /**
   * One pipeline under one workload, with its latency at 100 devices.
   *
   * @param devices the median of the most that it held; 0 where that was not sought
   */
  public record Row(
      String pipeline,
      String workload,
      Latencies.Summary latency,
      int devices,
      List<Double> devicesByRound,
      RecordBytes bytes) {}

  /**
   * The ratios, and all that was measured. A ratio of latencies is that of all rounds together, and
   * any other is the median of its rounds. The last two are null in a brief run.
   *
   * @param spreads each ratio round by round, under its name
   * @param costs at {@link CpuBenchmark#DEVICES} devices
   */
  public record Result(
      double cpuVsRelay,
      double latencyP99VsRelay,
      double devicesVsRelay,
      double devicesVsDsl,
      @Nullable Double bestDevicesVsLda,
      @Nullable Double wideP99VsRelay,
      Map<String, Spread> spreads,
      List<Row> rows,
      List<CpuBenchmark.Cost> costs) {}

  private final Testbed testbed;
  private final Consumer<String> notes;
  private final Map<String, Spread> spreads = new LinkedHashMap<>();

  private PipelineBenchmark(Testbed testbed, Consumer<String> notes) {
    this.testbed = testbed;
    this.notes = notes;
  }

  /**
   * Compares the three on {@code lda}, and unless brief also runs the other models and wide
   * devices.
   */
  public static Result run(Launcher launcher, boolean brief, Consumer<String> notes)
      throws IOException {
    try (Testbed testbed = new Testbed(launcher, notes)) {
      return new PipelineBenchmark(testbed, notes).compare(brief);
    }
  }

  private Result compare(boolean brief) throws IOException {
    Contender ours = testbed.ours(new Workload("lda", 8, 200));
    Contender relay = testbed.relayFor(ours);
    Contender dsl = testbed.dslFor(ours);
    List<Contender> best =
        brief ? List.of() : List.of(testbed.ours(new Workload(Models.DEFAULT, 8, 200)));
    List<Contender> costed = Stream.concat(Stream.of(ours, relay), best.stream()).toList();
    List<Contender> compared = Stream.concat(Stream.of(ours, relay, dsl), best.stream()).toList();

    testbed.warmUp(costed, CpuBenchmark.DEVICES);
    testbed.warmUp(List.of(dsl), FEW_DEVICES);
    testbed.alternate(
        "Processor time",
        costed,
        CpuBenchmark.ROUNDS,
        one -> one.measureCost(CpuBenchmark.DEVICES));
    testbed.alternate(
        "Latency", compared, LATENCY_ROUNDS, one -> one.measureLatency(LATENCY_DEVICES));
    seekCapacity(compared, CAPACITY_ROUNDS);

    List<Row> rows =
        new ArrayList<>(Stream.of(ours, relay, dsl).map(PipelineBenchmark::row).toList());
    return new Result(
        ratio("cpuVsRelay", ours.cpuMicros(), relay.cpuMicros()),
        latencyRatio("latencyP99VsRelay", ours, relay),
        ratio("devicesVsRelay", ours.devices(), relay.devices()),
        ratio("devicesVsDsl", ours.devices(), dsl.devices()),
        brief ? null : ratio("bestDevicesVsLda", best.get(0).devices(), ours.devices()),
        brief ? null : addOthers(best.get(0), rows),
        spreads,
        rows,
        costed.stream().map(CpuBenchmark.Cost::of).toList());
  }

  /** Adds the rows of the other workloads, and returns the ratio of latencies for wide devices. */
  private double addOthers(Contender best, List<Row> rows) {
    List<Contender> others =
        Stream.of("cov-lda", "ms-cnn")
            .map(model -> testbed.ours(new Workload(model, 8, 200)))
            .toList();
    Contender wide = testbed.ours(new Workload("lda", 64, 2000));
    Contender relay = testbed.relayFor(wide);
    testbed.warmUp(List.of(wide, relay), LATENCY_DEVICES);
    testbed.alternate(
        "Latency of wide devices",
        List.of(wide, relay),
        LATENCY_ROUNDS,
        one -> one.measureLatency(LATENCY_DEVICES));
    // What is in no ratio gets one round.
    seekCapacity(List.of(others.get(0), others.get(1), wide), 1);
    others.forEach(one -> one.measureLatency(LATENCY_DEVICES));
    rows.addAll(List.of(row(others.get(0)), row(best), row(others.get(1))));
    rows.addAll(
        List.of(
            row(wide),
            new Row(
                relay.pipeline,
                relay.workload.toString(),
                relay.latency(),
                0,
                List.of(),
                relay.bytes)));
    return latencyRatio("wideP99VsRelay", wide, relay);
  }

  private void seekCapacity(List<Contender> contenders, int rounds) {
    Map<Contender, MostDevices> searches = new HashMap<>();
    Function<Contender, MostDevices> search =
        one -> searches.computeIfAbsent(one, first -> new MostDevices(guess(first)));
    testbed.alternate(
        "Approaching the most devices",
        contenders,
        APPROACH_STEPS,
        one -> one.approachCapacity(search.apply(one), notes));
    testbed.alternate(
        "Most devices",
        contenders,
        rounds * Contender.STEPS_A_ROUND,
        one -> one.measureCapacity(search.apply(one), notes));
  }

  /** Where a search starts. It only saves steps. */
  private static int guess(Contender contender) {
    int cores = Runtime.getRuntime().availableProcessors();
    boolean heavy =
        contender.bytes.frame() + contender.bytes.window() > 10_000
            || contender.workload.card().model().equals("ms-cnn");
    return Math.min(
        MostDevices.CEILING,
        cores * (contender.pipeline.equals("relay") ? 2000 : heavy ? 75 : 300));
  }

  private double ratio(String name, Spread ours, Spread other) {
    spreads.put(name, ours.over(other));
    return ours.over(other).median();
  }

  private double latencyRatio(String name, Contender ours, Contender relay) {
    spreads.put(name, ours.p99Ms().over(relay.p99Ms()));
    return ours.latency().p99Ms() / relay.latency().p99Ms();
  }

  private static Row row(Contender one) {
    return new Row(
        one.pipeline,
        one.workload.toString(),
        one.latency(),
        (int) one.devices().median(),
        one.devices().rounds(),
        one.bytes);
  }
}
