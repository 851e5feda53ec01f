package io.myostream.benchmarks.system;

import io.myostream.benchmarks.Workload;
import io.myostream.benchmarks.load.Load;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * How two replicas of the services share a load that one has held, and what a replica's heap
 * depends on. Each device has a model of its own.
 */
public final class ReplicasBenchmark {
  private static final int DEVICES = 300;
  private static final int SILENT_DEVICES = 20_000;
  private static final Load.Plan WARM_UP = new Load.Plan(DEVICES, 20, 0, 15);
  private static final Load.Plan MEASURED = new Load.Plan(DEVICES, 1, 1, 10);

  /**
   * One replica in one stage.
   *
   * @param frameShare of all frames, the share that its window-service took
   * @param gestureShare likewise for its inference-service
   * @param liveHeapMb after a full collection
   */
  public record Row(
      String stage,
      int replica,
      double frameShare,
      double gestureShare,
      double cores,
      int sessions,
      int models,
      double liveHeapMb) {}

  private record Reading(double frames, double gestures, double cpuMicros) {
    static Reading of(SystemUnderTest replica) {
      return new Reading(
          replica.metric("myostream_window_frames_total"),
          replica.metric("myostream_inference_gestures_total"),
          replica.probe().usage().cpuMicros());
    }
  }

  private final List<Row> rows = new ArrayList<>();
  private final Consumer<String> notes;

  private ReplicasBenchmark(Consumer<String> notes) {
    this.notes = notes;
  }

  /** A row for each replica in each stage. */
  public static List<Row> run(Launcher launcher, Consumer<String> notes) throws IOException {
    ReplicasBenchmark benchmark = new ReplicasBenchmark(notes);
    Workload workload = new Workload("lda", 8, 200);
    try (SystemUnderTest broker = launcher.broker();
        SystemUnderTest first = launcher.services(broker);
        Load load = new Load(first.route(), workload)) {
      benchmark.measure("no devices", List.of(first), load, new Load.Plan(0, 0, 0, 2));
      notes.accept("Publishing a model for each of " + DEVICES + " devices");
      ModelCopies.deploy(first, workload, 0, DEVICES);
      load.run(WARM_UP);
      benchmark.measure("one replica", List.of(first), load, MEASURED);
      try (SystemUnderTest second = launcher.services(broker)) {
        load.run(WARM_UP);
        benchmark.measure("two replicas", List.of(first, second), load, MEASURED);
        first.deploy(workload, DEVICES, DEVICES + SILENT_DEVICES, device -> ModelCopies.id(0));
        benchmark.measure("and 20,000 silent devices", List.of(first, second), load, MEASURED);
      }
    }
    return benchmark.rows;
  }

  private void measure(String stage, List<SystemUnderTest> replicas, Load load, Load.Plan plan) {
    notes.accept("Measuring " + stage);
    List<List<Reading>> marks = new ArrayList<>();
    double frames =
        Math.max(
            1,
            load.run(plan, () -> marks.add(replicas.stream().map(Reading::of).toList()))
                .summary()
                .windows());
    for (int i = 0; i < replicas.size(); i++) {
      Reading from = marks.get(0).get(i);
      Reading to = marks.get(1).get(i);
      SystemUnderTest replica = replicas.get(i);
      rows.add(
          new Row(
              stage,
              i + 1,
              (to.frames() - from.frames()) / frames,
              (to.gestures() - from.gestures()) / frames,
              (to.cpuMicros() - from.cpuMicros()) / 1e6 / plan.seconds(),
              (int) replica.metric("myostream_window_sessions"),
              (int) replica.metric("myostream_inference_models"),
              replica.probe().liveHeapMb()));
    }
  }
}
