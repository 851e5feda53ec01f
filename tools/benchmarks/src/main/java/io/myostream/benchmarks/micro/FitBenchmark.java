package io.myostream.benchmarks.micro;

import io.myostream.benchmarks.Workload;
import io.myostream.classifier.Classifier;
import io.myostream.classifier.chain.DecisionChain;
import io.myostream.classifier.chain.WindowScorer;
import io.myostream.classifier.control.Control;
import io.myostream.classifier.control.SelfFit;
import io.myostream.recordings.simulator.SimulatedArm;
import io.myostream.signal.Signal;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * What self-fitting adds to the way from samples to a decision. Its work comes in bursts and
 * depends on the session so far, so whole sessions are timed, with it and without it in turn.
 */
public final class FitBenchmark {
  private static final int CHANNELS = 8;
  private static final int RATE_HZ = 200;
  private static final int SESSION_SECONDS = 120;
  private static final int HELD_SECONDS = 2;
  private static final int WARM_UP_ROUNDS = 6;
  private static final int ROUNDS = 7;
  private static final int DEVICES = 100;

  /**
   * Processor time for one window, in microseconds, and the memory that a fit keeps.
   *
   * @param addedFraction the median, over the rounds, of the time that self-fitting adds
   */
  public record Row(
      String model,
      double turnDegrees,
      double fixedMicros,
      double fittedMicros,
      double addedFraction,
      long bytesPerDevice) {}

  private FitBenchmark() {}

  /** Measures a model on an unturned band and a turned one, whose wearer never stops gesturing. */
  public static List<Row> run(String name, Consumer<String> notes) {
    List<Row> rows = new ArrayList<>();
    try (Classifier model = Classifier.load(new Workload(name, CHANNELS, RATE_HZ).onnx())) {
      for (double degrees : new double[] {0, 60}) {
        notes.accept("Measuring " + name + " at a turn of " + Math.round(degrees) + "°");
        Signal session = session(degrees);
        double[] fixed = new double[ROUNDS];
        double[] fitted = new double[ROUNDS];
        for (int round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
          fixed[Math.max(0, round)] = micros(model, "off", session);
          fitted[Math.max(0, round)] = micros(model, "on", session);
        }
        double[] added = new double[ROUNDS];
        Arrays.setAll(added, round -> fitted[round] / fixed[round] - 1);
        long bytes = bytes(model, "on", session) - bytes(model, "off", session);
        rows.add(new Row(name, degrees, median(fixed), median(fitted), median(added), bytes));
      }
    }
    return rows;
  }

  private static Signal session(double degrees) {
    SimulatedArm arm = new SimulatedArm(1, 1, CHANNELS, RATE_HZ);
    arm.rotate(degrees);
    List<Signal> parts = new ArrayList<>();
    for (int held = 0; held < SESSION_SECONDS / HELD_SECONDS; held++) {
      arm.begin(SimulatedArm.GESTURES.get(held % SimulatedArm.GESTURES.size()));
      parts.add(arm.next(HELD_SECONDS * RATE_HZ));
    }
    return Signal.join(parts);
  }

  private static double micros(Classifier model, String selfFit, Signal session) {
    ThreadMXBean clock = ManagementFactory.getThreadMXBean();
    Control control = control(selfFit);
    long started = clock.getCurrentThreadCpuTime();
    new WindowScorer(model, control, "", session)
        .playTo(session.length(), new DecisionChain(model, control)::decide);
    return (clock.getCurrentThreadCpuTime() - started)
        / 1000.0
        / model.recipe().segmentation().count(session.length());
  }

  /** The heap that one device's chain keeps after the first half of the session. */
  private static long bytes(Classifier model, String selfFit, Signal session) {
    Control control = control(selfFit);
    List<DecisionChain> chains = new ArrayList<>();
    while (chains.size() < DEVICES) {
      chains.add(new DecisionChain(model, control));
    }
    new WindowScorer(model, control, "", session)
        .playTo(session.length() / 2, window -> chains.forEach(chain -> chain.decide(window)));
    long with = heapInUse();
    chains.clear();
    return (with - heapInUse()) / DEVICES;
  }

  private static long heapInUse() {
    ManagementFactory.getMemoryMXBean().gc();
    return ManagementFactory.getMemoryPoolMXBeans().stream()
        .map(MemoryPoolMXBean::getCollectionUsage)
        .mapToLong(usage -> usage == null ? 0 : usage.getUsed())
        .sum();
  }

  private static Control control(String selfFit) {
    return Control.of(Map.of(SelfFit.SETTING, selfFit));
  }

  private static double median(double[] values) {
    return Arrays.stream(values).sorted().toArray()[values.length / 2];
  }
}
