package io.myostream.benchmarks.system;

import io.myostream.benchmarks.Workload;
import io.myostream.benchmarks.baseline.Baseline;
import io.myostream.benchmarks.baseline.DslBuild;
import io.myostream.benchmarks.baseline.Relay;
import io.myostream.benchmarks.load.Latencies;
import io.myostream.benchmarks.load.Load;
import io.myostream.benchmarks.load.MostDevices;
import io.myostream.benchmarks.load.Route;
import io.myostream.classifier.Classifier;
import io.myostream.schemas.Codec;
import io.myostream.schemas.Gesture;
import io.myostream.schemas.Micros;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;

/** Latency and capacity of our pipeline, beside the relay's and the DSL build's. */
public final class PipelineBenchmark {
  private static final int DEFAULT_DEVICES = 100;
  private static final int ROUNDS = 4;
  private static final double ROUND_SECONDS = 4;
  private static final double SETTLE_SECONDS = 2;
  private static final double STEP_SECONDS = 2.5;

  /** One pipeline under one workload, with its latency at 100 devices. */
  public record Row(
      String pipeline,
      String workload,
      Latencies.Summary latency,
      int devices,
      RecordBytes bytes) {}

  /** The sizes of the values that our pipeline sends for one frame. */
  public record RecordBytes(int frame, int window, int gesture) {}

  /** The three ratios, and all that was measured. */
  public record Result(
      double latencyP99VsRelay, double devicesVsRelay, double devicesVsDsl, List<Row> rows) {}

  private record Sample(RecordBytes bytes, Gesture gesture) {}

  private final SystemUnderTest system;
  private final Consumer<String> notes;

  /** Tells {@code notes} of each step. */
  public PipelineBenchmark(SystemUnderTest system, Consumer<String> notes) {
    this.system = system;
    this.notes = notes;
  }

  /** Compares the three on {@code lda}, and then runs ours on the other workloads unless brief. */
  public Result run(boolean brief) {
    List<Row> rows = new ArrayList<>(compare(new Workload("lda", 8, 200)));
    Row ours = rows.get(0);
    if (!brief) {
      rows.add(alone(new Workload("cov-lda", 8, 200), 800));
      rows.add(alone(new Workload("best", 8, 200), 400));
      rows.add(alone(new Workload("ms-cnn", 8, 200), 400));
      rows.add(alone(new Workload("lda", 64, 2000), 200));
    }
    return new Result(
        ours.latency().p99Ms() / rows.get(1).latency().p99Ms(),
        (double) ours.devices() / rows.get(1).devices(),
        (double) ours.devices() / rows.get(2).devices(),
        rows);
  }

  @SuppressWarnings("try") // The baselines only have to run.
  private List<Row> compare(Workload workload) {
    Route relay = Route.under(system.kafka(), "relay");
    Route dsl = Route.under(system.kafka(), "dsl");
    try (Load ours = new Load(system.route(), workload)) {
      Sample sample = deploy(workload, ours);
      try (Classifier model = Classifier.load(workload.onnx());
          Baseline relaying =
              new Baseline(
                  relay,
                  system.route(),
                  system.folder(),
                  Relay.cut(relay, sample.bytes().window()),
                  Relay.classify(relay, sample.gesture()));
          Baseline windowing =
              new Baseline(
                  dsl,
                  system.route(),
                  system.folder(),
                  DslBuild.cut(dsl, workload.card()),
                  DslBuild.classify(dsl, model));
          Load relayed = new Load(relay, workload);
          Load windowed = new Load(dsl, workload)) {
        return measure(
            List.of("myostream", "relay", "dsl"),
            List.of(ours, relayed, windowed),
            workload,
            sample.bytes(),
            800,
            ROUNDS);
      }
    }
  }

  private Row alone(Workload workload, int guess) {
    try (Load load = new Load(system.route(), workload)) {
      return measure(
              List.of("myostream"),
              List.of(load),
              workload,
              deploy(workload, load).bytes(),
              guess,
              1)
          .get(0);
    }
  }

  /** Deploys one model to all devices, and takes real records from the first. */
  private Sample deploy(Workload workload, Load load) {
    String modelId = system.publish(workload.onnx(), "simulated");
    system.deploy(workload, 0, MostDevices.CEILING, device -> modelId);
    load.run(new Load.Plan(1, 0, 0, 1));
    Route route = system.route();
    try (KafkaConsumer<String, byte[]> windows = route.tail(route.windows());
        KafkaConsumer<String, byte[]> gestures = route.tail(route.gestures())) {
      load.run(new Load.Plan(1, 0, 0, Workload.FRAME_MICROS / 1e6));
      byte[] gesture = first(gestures);
      Gesture decoded = Codec.GESTURE.decode(gesture);
      byte[] frame =
          Codec.FRAME.encode(
              workload.frame(decoded.getDeviceId(), decoded.getSessionId(), 0, Micros.now()));
      return new Sample(
          new RecordBytes(frame.length, first(windows).length, gesture.length), decoded);
    }
  }

  private static byte[] first(KafkaConsumer<String, byte[]> consumer) {
    ConsumerRecords<String, byte[]> records = consumer.poll(Duration.ofSeconds(30));
    if (records.isEmpty()) {
      throw new IllegalStateException("the system gave no gesture for a frame");
    }
    return records.iterator().next().value();
  }

  private List<Row> measure(
      List<String> names,
      List<Load> loads,
      Workload workload,
      RecordBytes bytes,
      int guess,
      int rounds) {
    // Twice and in turns: the broker and the generator, which all share, are slow to compile too.
    for (int devices : List.of(guess / 2, guess)) {
      for (int i = 0; i < loads.size(); i++) {
        notes.accept(names.get(i) + ", " + workload + ": warming up with " + devices + " devices");
        loads.get(i).run(new Load.Plan(devices, 2.0 * rounds, 0, 1.5 * rounds));
      }
    }
    List<Integer> held = new ArrayList<>();
    for (int i = 0; i < loads.size(); i++) {
      String name = names.get(i);
      Load load = loads.get(i);
      held.add(MostDevices.find(guess, devices -> step(name, load, devices)));
    }
    notes.accept("Latency at " + DEFAULT_DEVICES + " devices");
    // The search ends in overload, and what that leaves to clear up would fall on the first alone.
    loads.forEach(load -> load.run(new Load.Plan(DEFAULT_DEVICES, 0.2, 0, SETTLE_SECONDS)));
    // In turns, so that whatever else the machine does falls on all alike.
    List<Latencies> latencies = Stream.generate(Latencies::new).limit(loads.size()).toList();
    for (int turn = 0; turn < rounds * loads.size(); turn++) {
      latencies
          .get(turn % loads.size())
          .add(
              loads
                  .get(turn % loads.size())
                  .run(new Load.Plan(DEFAULT_DEVICES, 0.2, 0.8, ROUND_SECONDS)));
    }
    return IntStream.range(0, loads.size())
        .mapToObj(
            i ->
                new Row(
                    names.get(i),
                    workload.toString(),
                    latencies.get(i).summary(),
                    held.get(i),
                    bytes))
        .toList();
  }

  private double step(String name, Load load, int devices) {
    Latencies.Summary latency = load.run(new Load.Plan(devices, 1, 0.6, STEP_SECONDS)).summary();
    notes.accept(
        "  "
            + name
            + ", "
            + devices
            + " devices: "
            + (latency.missing() > 0
                ? "falls behind"
                : "p99 " + Math.round(latency.p99Ms()) + " ms"));
    return latency.p99Ms();
  }
}
