package io.myostream.benchmarks.system;

import io.myostream.benchmarks.Workload;
import io.myostream.benchmarks.load.Latencies;
import io.myostream.benchmarks.load.Load;
import io.myostream.learning.model.Models;
import io.myostream.signal.recipe.Recipe;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/**
 * What a device with the default model of axes costs, beside one with the default model of
 * gestures. The cost is the processor time of all the system's threads, the broker's included, less
 * what they use with no device. The two loads take turns, so that both meet the same machine.
 */
public final class AxesBenchmark {
  private static final int CHANNELS = 8;
  private static final List<Double> RATES_HZ = List.of(200.0, 1000.0);
  private static final int DEVICES = 100;
  private static final int WARM_UP_ROUNDS = 3;
  private static final int ROUNDS = 3;
  private static final double SECONDS = 4;

  /** The median processor time for one frame of 40 ms. */
  public record Row(
      String signal, double axesMicros, double gesturesMicros, double timesGestures) {}

  private final SystemUnderTest system;

  private AxesBenchmark(SystemUnderTest system) {
    this.system = system;
  }

  /** A row for each kind of signal. */
  public static List<Row> run(SystemUnderTest system, Consumer<String> notes) {
    AxesBenchmark benchmark = new AxesBenchmark(system);
    List<Row> rows = new ArrayList<>();
    for (double rateHz : RATES_HZ) {
      notes.accept("Measuring " + Recipe.describe(CHANNELS, rateHz));
      rows.add(benchmark.compare(rateHz, rows.isEmpty() ? WARM_UP_ROUNDS : 1));
    }
    return rows;
  }

  private Row compare(double rateHz, int warmUpRounds) {
    double[] axes = new double[ROUNDS];
    double[] gestures = new double[ROUNDS];
    try (Load ofAxes = deploy(Models.DEFAULT_FOR_AXES, rateHz);
        Load ofGestures = deploy(Models.DEFAULT, rateHz)) {
      for (int round = 0; round < warmUpRounds; round++) {
        ofAxes.run(new Load.Plan(DEVICES, 1, 0, SECONDS));
        ofGestures.run(new Load.Plan(DEVICES, 1, 0, SECONDS));
      }
      for (int round = 0; round < ROUNDS; round++) {
        double idleCores = idleCores(ofAxes);
        axes[round] = microsPerFrame(ofAxes, idleCores);
        gestures[round] = microsPerFrame(ofGestures, idleCores);
      }
    }
    return new Row(
        Recipe.describe(CHANNELS, rateHz),
        median(axes),
        median(gestures),
        median(axes) / median(gestures));
  }

  private Load deploy(String model, double rateHz) {
    Workload workload = new Workload(model, CHANNELS, rateHz);
    String id = system.publish(workload.onnx(), "simulated");
    system.deploy(workload, 0, DEVICES, device -> id);
    return new Load(system.route(), workload);
  }

  /** A run of no devices only waits for the pipeline to be quiet. */
  private double idleCores(Load load) {
    load.run(new Load.Plan(0, 0, 0, 0));
    long start = System.nanoTime();
    Duration before = system.processorTime();
    load.run(new Load.Plan(0, 0, 0, 0));
    load.run(new Load.Plan(0, 0, 0, 0));
    return (double) system.processorTime().minus(before).toNanos()
        / (double) (System.nanoTime() - start);
  }

  private double microsPerFrame(Load load, double idleCores) {

    long start = System.nanoTime();
    Duration before = system.processorTime();
    Latencies.Summary run = load.run(new Load.Plan(DEVICES, 0, 0, SECONDS)).summary();
    double nanos =
        (double) system.processorTime().minus(before).toNanos()
            - idleCores * (double) (System.nanoTime() - start);
    if (run.missing() > 0) {
      throw new IllegalArgumentException(
          "the system fell behind " + DEVICES + " devices; run this on an idle machine");
    }
    return nanos / 1000 / (double) run.windows();
  }

  private static double median(double[] values) {
    return Arrays.stream(values).sorted().toArray()[values.length / 2];
  }
}
