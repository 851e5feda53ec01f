package io.myostream.benchmarks.system;

import io.myostream.benchmarks.Workload;
import io.myostream.benchmarks.load.Latencies;
import io.myostream.benchmarks.load.Load;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** How soon a restarted system is ready, and how late its very first gestures are. */
public final class StartBenchmark {
  private static final int MAX_DEVICES = 10;
  private static final List<Integer> DEVICES_BY_START = List.of(1, 1, 1, MAX_DEVICES);

  /** One start: the first second of gestures, and a later one of the same system. */
  public record Start(
      double readySeconds, int devices, Latencies.Summary first, Latencies.Summary later) {}

  private StartBenchmark() {}

  /** Deploys a model, and then restarts the system a few times. */
  public static List<Start> run(SystemUnderTest system, String model, Consumer<String> notes) {
    Workload workload = new Workload(model, 8, 200);
    String modelId = system.publish(workload.onnx(), "simulated");
    system.deploy(workload, 0, MAX_DEVICES, device -> modelId);
    try (Load load = new Load(system.route(), workload)) {
      notes.accept("Warming up the load generator");
      load.run(new Load.Plan(MAX_DEVICES, 0, 0, 20));
    }
    List<Start> starts = new ArrayList<>();
    for (int devices : DEVICES_BY_START) {
      notes.accept("Restart " + (starts.size() + 1) + " of " + DEVICES_BY_START.size());
      Duration ready = system.restart();
      try (Load load = new Load(system.route(), workload)) {
        starts.add(
            new Start(
                (double) ready.toMillis() / 1000,
                devices,
                load.run(new Load.Plan(devices, 0, 0, 1)).summary(),
                load.run(new Load.Plan(devices, 0, 8, 1)).summary()));
      }
    }
    return starts;
  }
}
