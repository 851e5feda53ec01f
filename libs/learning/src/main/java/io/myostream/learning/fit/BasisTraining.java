package io.myostream.learning.fit;

import io.myostream.classifier.fit.FitBasis;
import io.myostream.classifier.fit.Probe;
import io.myostream.learning.data.Example;
import io.myostream.learning.data.Examples;
import io.myostream.signal.Signal;
import io.myostream.signal.Window;
import io.myostream.signal.recipe.Extractor;
import io.myostream.signal.recipe.Gain;
import io.myostream.signal.recipe.Recipe;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Learns a model's {@link FitBasis} from its training windows. */
public final class BasisTraining {
  /** More windows would not change the covariance. */
  private static final int MAX_WINDOWS = 8000;

  private static final int MAX_REPETITIONS = 600;

  /** Few of a gesture's steps from block to block are larger than this quantile. */
  private static final double LARGE_STEP_QUANTILE = 0.9;

  /** The least spread, as a share of the noise. One repetition of each gesture shows none. */
  private static final double MIN_SPREAD = 0.15;

  /** The standard deviation of an electrode's log gain from one wearing to the next. */
  private static final double CONTACT_LOG_GAIN = 0.3;

  private static final int CONTACT_WINDOWS = 100;

  private final Examples examples;
  private final Probe probe;
  private final float[] tensor;

  /** For each person, what moves their mean onto everyone's. */
  private final Map<String, float[]> shifts = new LinkedHashMap<>();

  private BasisTraining(Examples examples, Probe probe) {
    this.examples = examples;
    this.probe = probe;
    tensor = new float[examples.recipe().tensorSize()];
  }

  /** The basis; empty if nothing in the model's input goes round a ring, or nothing varies. */
  public static Optional<FitBasis.Numbers> fit(Examples examples) {
    Probe probe = Probe.of(examples.recipe());
    return probe.size() == 0 ? Optional.empty() : new BasisTraining(examples, probe).fit();
  }

  private Optional<FitBasis.Numbers> fit() {
    List<Integer> drawn = new ArrayList<>();
    int gestures = examples.gestures().size();
    grouped(Example::gesture).forEach(own -> drawn.addAll(evenly(own, MAX_WINDOWS / gestures)));
    Map<String, List<Integer>> people =
        drawn.stream()
            .collect(Collectors.groupingBy(this::subject, LinkedHashMap::new, Collectors.toList()));
    float[] overall = Rows.mean(drawn.stream().map(this::values).toList());
    Map<String, float[]> found = new LinkedHashMap<>();
    people.forEach(
        (person, own) ->
            found.put(
                person, Rows.minus(overall, Rows.mean(own.stream().map(this::values).toList()))));
    shifts.putAll(found);

    float[] centre = RingSpace.averagedRound(probe.ring(), overall);
    List<List<float[]>> byGesture = new ArrayList<>();
    List<float[]> patterns = new ArrayList<>();
    for (int g = 0; g < gestures; g++) {
      List<float[]> all = new ArrayList<>();
      for (List<Integer> own : people.values()) {
        int gesture = g;
        List<float[]> rows =
            own.stream()
                .filter(e -> examples.get(e).gesture() == gesture)
                .map(e -> Rows.minus(values(e), centre))
                .toList();
        if (!rows.isEmpty()) {
          patterns.add(Rows.mean(rows));
          all.addAll(rows);
        }
      }
      byGesture.add(all);
    }
    float[][] means = byGesture.stream().map(Rows::mean).toArray(float[][]::new);
    boolean pooled = people.size() > 1;
    // People differ by their electrodes' contact already.
    List<float[]> nuisances = pooled ? List.of(new float[probe.size()]) : contactChanges();
    return RingSpace.projection(probe.ring(), byGesture, patterns, nuisances)
        .flatMap(projection -> measure(centre, projection, means, pooled));
  }

  /**
   * What a change of each electrode's contact does to the values. One sitting never shows that, and
   * a band that is turned takes its electrodes' differences to other muscles.
   */
  private List<float[]> contactChanges() {
    Extractor extractor = examples.recipe().extractor();
    Random random = new Random(0);
    List<float[]> changes = new ArrayList<>();
    for (int e : evenly(IntStream.range(0, examples.size()).boxed().toList(), CONTACT_WINDOWS)) {
      Window window = examples.get(e).window();
      float[][] channels = new float[window.signal().channels()][window.length()];
      for (int c = 0; c < channels.length; c++) {
        float gain = (float) StrictMath.exp(CONTACT_LOG_GAIN * random.nextGaussian());
        for (int t = 0; t < window.length(); t++) {
          channels[c][t] = gain * window.signal().channel(c)[window.start() + t];
        }
      }
      extractor.extract(window, tensor, 0);
      float[] before = probe.read(tensor);
      extractor.extract(new Window(new Signal(channels), 0, window.length()), tensor, 0);
      changes.add(Rows.minus(probe.read(tensor), before));
    }
    return changes;
  }

  /** Finds how far blocks and repetitions usually lie apart in the space. */
  private Optional<FitBasis.Numbers> measure(
      float[] centre, float[][] projection, float[][] means, boolean pooled) {
    Recipe recipe = examples.recipe();
    double blockSamples = FitBasis.BLOCK_MS / 1000 * recipe.windowRateHz();
    List<Double> steps = new ArrayList<>();
    List<Double> distances = new ArrayList<>();
    double windowScatter = 0;
    for (List<Integer> own : evenly(grouped(Example::repetition), MAX_REPETITIONS)) {
      int start = examples.get(own.get(0)).window().start();
      Map<Long, List<float[]>> blocks = new LinkedHashMap<>();
      float[] mean = Rows.times(means[examples.get(own.get(0)).gesture()], projection);
      for (int e : own) {
        long block = (long) ((examples.get(e).window().start() - start) / blockSamples);
        blocks
            .computeIfAbsent(block, first -> new ArrayList<>())
            .add(Rows.minus(values(e), centre));
      }
      List<float[]> points =
          blocks.values().stream().map(rows -> Rows.times(Rows.mean(rows), projection)).toList();
      // The last block is cut short, and so noisier.
      for (int b = 1; b < points.size() - 1; b++) {
        steps.add(Rows.squaredDistance(points.get(b - 1), points.get(b)));
      }
      distances.add(Rows.squaredDistance(Rows.mean(points), mean));
      windowScatter += Rows.squaredDistance(points.get(0), mean);
    }
    steps.sort(null);
    double noise =
        steps.isEmpty() ? 2 * windowScatter / distances.size() : steps.get(steps.size() / 2);
    double largeStep =
        steps.isEmpty() ? 2 * noise : steps.get((int) (LARGE_STEP_QUANTILE * (steps.size() - 1)));
    double spread = distances.stream().mapToDouble(d -> d).average().orElseThrow();
    float[] gainDirection = Rows.times(gainOfProbe(), projection);
    if (!(noise > 1e-6) || !Double.isFinite(noise + spread + gainDirection[0])) {
      return Optional.empty();
    }
    return Optional.of(
        new FitBasis.Numbers(
            centre,
            projection,
            means,
            gainDirection,
            (float) noise,
            (float) largeStep,
            (float) Math.max(spread, MIN_SPREAD * noise),
            pooled));
  }

  /** What one unit of log gain adds to each of the probe's values. */
  private float[] gainOfProbe() {
    Gain gain = new Gain(examples.recipe());
    List<float[]> rises = new ArrayList<>();
    for (int e : evenly(IntStream.range(0, examples.size()).boxed().toList(), 16)) {
      examples.copy(e, tensor, 0);
      float[] before = probe.read(tensor);
      gain.apply(tensor, 1);
      rises.add(Rows.minus(probe.read(tensor), before));
    }
    return RingSpace.averagedRound(probe.ring(), Rows.mean(rises));
  }

  private float[] values(int example) {
    examples.copy(example, tensor, 0);
    float[] values = probe.read(tensor);
    float[] shift = shifts.get(subject(example));
    for (int i = 0; shift != null && i < values.length; i++) {
      values[i] += shift[i];
    }
    return values;
  }

  private String subject(int example) {
    return examples.get(example).repetition().subject();
  }

  private List<List<Integer>> grouped(Function<Example, Object> key) {
    return List.copyOf(
        IntStream.range(0, examples.size())
            .boxed()
            .collect(
                Collectors.groupingBy(
                    e -> key.apply(examples.get(e)), LinkedHashMap::new, Collectors.toList()))
            .values());
  }

  /** At most so many items, from all through the list. */
  static <T> List<T> evenly(List<T> all, int most) {
    int count = Math.min(Math.max(1, most), all.size());
    return IntStream.range(0, count)
        .mapToObj(i -> all.get((int) ((long) i * all.size() / count)))
        .toList();
  }
}
