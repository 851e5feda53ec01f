package io.myostream.benchmarks.micro;

import io.myostream.learning.model.Lda;
import io.myostream.learning.model.Models;
import io.myostream.recordings.simulator.SimulatedArm;
import io.myostream.signal.Signal;
import io.myostream.signal.Window;
import io.myostream.signal.feature.FeatureExtractor;
import io.myostream.signal.feature.FeatureSet;
import io.myostream.signal.filter.Conditioner;
import io.myostream.signal.filter.Conditioning;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Features and filters on windows of 10 channels by 250 samples. */
@State(Scope.Thread)
public class SignalBenchmark {
  static final List<String> MODELS = List.of("lda", "cov-lda", "best");
  static final int CHANNELS = 10;
  static final int LENGTH = 250;
  static final int RATE_HZ = 1000;

  /** Too many for the processor to learn their branches. */
  static final int WINDOWS = 256;

  /** The cost of one window, in microseconds and in bytes allocated. NumPy's is null without it. */
  public record Row(
      String name,
      double micros,
      double errorMicros,
      double bytes,
      double scalarMicros,
      @Nullable Double numpyMicros,
      @Nullable Double timesNumpy) {}

  /** The features to compute. */
  @Param("HTD")
  public String features = "HTD";

  private final Signal signal = signal();
  private final Window[] windows =
      IntStream.range(0, WINDOWS)
          .mapToObj(w -> new Window(signal, w * LENGTH, LENGTH))
          .toArray(Window[]::new);
  private final Signal filtered = new Signal(new float[CHANNELS][LENGTH]);
  private final Conditioner conditioner =
      Conditioning.parse(Conditioning.defaultFilters(RATE_HZ, SimulatedArm.MAINS_HZ), 1)
          .open(CHANNELS, RATE_HZ);
  private FeatureExtractor extractor = extractor(features);
  private float[] vector = {};
  private int next;

  /** For JMH. */
  public SignalBenchmark() {}

  /** Measures the features of three models, and the default filter. */
  public static List<Row> run(Consumer<String> notes) {
    List<Row> rows = new ArrayList<>();
    for (String model : MODELS) {
      String set = featuresOf(model);
      String name = model.equals("lda") ? "HTD" : "features of " + model;
      notes.accept("Measuring " + name);
      Jmh.Cost cost = Jmh.measure(SignalBenchmark.class, "extract", Map.of("features", set), true);
      Jmh.Cost scalar =
          Jmh.measure(SignalBenchmark.class, "extract", Map.of("features", set), false);
      Double numpy = Numpy.run(set, true).map(Numpy.Outcome::micros).orElse(null);
      rows.add(
          new Row(
              name,
              cost.micros(),
              cost.errorMicros(),
              cost.bytes(),
              scalar.micros(),
              numpy,
              numpy == null ? null : numpy / cost.micros()));
    }
    notes.accept("Measuring the filter");
    Jmh.Cost cost = Jmh.measure(SignalBenchmark.class, "filter", Map.of(), false);
    rows.add(
        new Row(
            "default filter",
            cost.micros(),
            cost.errorMicros(),
            cost.bytes(),
            cost.micros(),
            null,
            null));
    return rows;
  }

  /** A threshold that training would fit stays at its default here, which takes the same time. */
  static String featuresOf(String model) {
    return Lda.allOf(
            ((Lda) Models.named(model).defaults()).features().replaceAll(":[\\d.]+rms", ""))
        .toString();
  }

  static Signal signal() {
    SimulatedArm arm = new SimulatedArm(1, 1, CHANNELS, RATE_HZ);
    arm.begin(SimulatedArm.GESTURES.get(1));
    return arm.next(WINDOWS * LENGTH);
  }

  static FeatureExtractor extractor(String features) {
    return new FeatureExtractor(FeatureSet.parse(features), CHANNELS, LENGTH, RATE_HZ);
  }

  /** Follows {@link #features}. */
  @Setup
  public void prepare() {
    extractor = extractor(features);
    vector = new float[FeatureSet.parse(features).columns(CHANNELS).size()];
  }

  /** The features of the next window. */
  @Benchmark
  public float[] extract() {
    next = (next + 1) % WINDOWS;
    extractor.extract(windows[next], vector, 0);
    return vector;
  }

  /** Filters as many samples as a window holds. */
  @Benchmark
  public Signal filter() {
    next = (next + 1) % WINDOWS;
    for (int i = 0; i < LENGTH; i++) {
      conditioner.step(signal, next * LENGTH + i, filtered, i);
    }
    return filtered;
  }
}
