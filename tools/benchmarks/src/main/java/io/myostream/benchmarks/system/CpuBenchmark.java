package io.myostream.benchmarks.system;

import io.myostream.benchmarks.Workload;
import io.myostream.benchmarks.process.Usage;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;

/**
 * What a frame costs in our pipeline and in the relay, at one fixed load. It is steadier and
 * quicker than capacity, so tune by it.
 */
public final class CpuBenchmark {
  /** The load of {@code cpuVsRelay}. */
  public static final int DEVICES = 500;

  static final int ROUNDS = 5;

  /**
   * One pipeline's cost for a frame: in the broker and its own process together, and the broker's
   * part of the time.
   */
  public record Cost(
      String pipeline,
      String workload,
      Spread cpuMicros,
      double brokerCpuMicros,
      double requests,
      double contextSwitches,
      double allocatedBytes) {
    static Cost of(Contender contender) {
      Usage total = contender.cost(Contender.Run::total);
      return new Cost(
          contender.pipeline,
          contender.workload.toString(),
          contender.cpuMicros(),
          contender.cost(Contender.Run::broker).cpuMicros(),
          total.requests(),
          total.switches(),
          total.allocatedBytes());
    }
  }

  /** Our cost and the relay's, and the ratio of their times. */
  public record Result(double cpuVsRelay, Spread spread, List<Cost> costs) {}

  private CpuBenchmark() {}

  /** Measures so many devices of a workload. */
  public static Result run(
      Launcher launcher, Workload workload, int devices, Consumer<String> notes)
      throws IOException {
    try (Testbed testbed = new Testbed(launcher, notes)) {
      Contender ours = testbed.ours(workload);
      Contender relay = testbed.relayFor(ours);
      testbed.warmUp(List.of(ours, relay), devices);
      testbed.alternate(
          "Processor time", List.of(ours, relay), ROUNDS, one -> one.measureCost(devices));
      Spread ratio = ours.cpuMicros().over(relay.cpuMicros());
      return new Result(ratio.median(), ratio, List.of(Cost.of(ours), Cost.of(relay)));
    }
  }
}
