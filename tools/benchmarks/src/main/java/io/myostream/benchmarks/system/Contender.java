package io.myostream.benchmarks.system;

import io.myostream.benchmarks.Workload;
import io.myostream.benchmarks.load.Latencies;
import io.myostream.benchmarks.load.Load;
import io.myostream.benchmarks.load.MostDevices;
import io.myostream.benchmarks.process.Probe;
import io.myostream.benchmarks.process.Usage;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One pipeline under one workload, and what has been measured of it so far. */
final class Contender implements AutoCloseable {
  /** Several commits, each with its snapshots. */
  static final double HOLD_SECONDS = 4;

  /** A round's most devices are the mean of so many steps. */
  static final int STEPS_A_ROUND = 3;

  private static final double APPROACH_SECONDS = 1.5;
  private static final double JOIN_SECONDS = 0.3;
  private static final double SETTLE_SECONDS = 0.5;

  /** A pipeline that is this far behind has already missed the limit on its latency. */
  private static final double HOPELESS_SECONDS = 0.5;

  /** Self-fitting may change a few top gestures. A broken pipeline changes many. */
  private static final double MAX_WRONG = 0.01;

  /** One run, with what a frame cost in the broker and in the pipeline's own process. */
  record Run(Latencies latencies, Usage broker, Usage own) {
    Usage total() {
      return broker.plus(own);
    }
  }

  final String pipeline;
  final Workload workload;
  final RecordBytes bytes;
  private final Load load;
  private final Probe broker;
  private final Probe own;
  private final IntConsumer prepare;
  private final List<Run> costs = new ArrayList<>();
  private final List<Latencies> latencies = new ArrayList<>();
  private final List<Double> held = new ArrayList<>();

  /** {@code prepare} makes the pipeline ready for so many devices. */
  Contender(
      String pipeline,
      Workload workload,
      RecordBytes bytes,
      Load load,
      Probe broker,
      Probe own,
      IntConsumer prepare) {
    this.pipeline = pipeline;
    this.workload = workload;
    this.bytes = bytes;
    this.load = load;
    this.broker = broker;
    this.own = own;
    this.prepare = prepare;
  }

  /** Holds a load, and keeps nothing of the result. */
  Run hold(int devices, double seconds) {
    prepare.accept(devices);
    List<Usage> marks = new ArrayList<>();
    Latencies run =
        load.run(
            new Load.Plan(devices, JOIN_SECONDS, SETTLE_SECONDS, seconds, HOPELESS_SECONDS),
            () -> marks.addAll(List.of(broker.usage(), own.usage())));
    Latencies.Summary summary = run.summary();
    if ((double) summary.wrong() > MAX_WRONG * (double) summary.windows()) {
      throw new IllegalStateException(
          this + ": " + summary.wrong() + " of " + summary.windows() + " gestures were wrong");
    }
    double frames = (double) summary.windows();
    return new Run(
        run,
        marks.get(2).since(marks.get(0)).per(frames),
        marks.get(3).since(marks.get(1)).per(frames));
  }

  /** One round of its cost. A run that fell behind says nothing of that, and is tried once more. */
  void measureCost(int devices) {
    costs.add(
        Stream.generate(() -> hold(devices, HOLD_SECONDS))
            .limit(2)
            .filter(run -> run.latencies().summary().missing() == 0)
            .findFirst()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        this
                            + " fell behind "
                            + devices
                            + " devices; run this on an idle machine")));
  }

  void measureLatency(int devices) {
    latencies.add(hold(devices, HOLD_SECONDS).latencies());
  }

  /** A short step toward its most devices, which also compiles what only a full load uses. */
  void approachCapacity(MostDevices search, Consumer<String> notes) {
    search.step(devices -> p99Ms(devices, APPROACH_SECONDS, notes));
  }

  /** A step that counts. */
  void measureCapacity(MostDevices search, Consumer<String> notes) {
    held.add(search.step(devices -> p99Ms(devices, HOLD_SECONDS, notes)));
  }

  private double p99Ms(int devices, double seconds, Consumer<String> notes) {
    Latencies.Summary run = hold(devices, seconds).latencies().summary();
    notes.accept(
        "  "
            + this
            + ", "
            + devices
            + " devices: "
            + (run.missing() > 0 ? "falls behind" : "p99 " + Math.round(run.p99Ms()) + " ms"));
    return run.p99Ms();
  }

  Spread cpuMicros() {
    return Spread.of(costs.stream().map(run -> run.total().cpuMicros()).toList());
  }

  /** The mean over the rounds of some part of a frame's cost. */
  Usage cost(Function<Run, Usage> part) {
    return costs.stream().map(part).reduce(Usage.NONE, Usage::plus).per(costs.size());
  }

  /** Of all rounds together. */
  Latencies.Summary latency() {
    Latencies all = new Latencies();
    latencies.forEach(all::add);
    return all.summary();
  }

  Spread p99Ms() {
    return Spread.of(latencies.stream().map(round -> round.summary().p99Ms()).toList());
  }

  Spread devices() {
    return Spread.of(
        IntStream.range(0, held.size() / STEPS_A_ROUND)
            .mapToObj(
                round ->
                    Math.rint(
                        held.subList(round * STEPS_A_ROUND, (round + 1) * STEPS_A_ROUND).stream()
                            .mapToDouble(one -> one)
                            .average()
                            .orElseThrow()))
            .toList());
  }

  @Override
  public String toString() {
    return pipeline + ", " + workload;
  }

  @Override
  public void close() {
    load.close();
  }
}
