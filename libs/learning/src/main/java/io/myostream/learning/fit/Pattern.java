package io.myostream.learning.fit;

import static java.util.Objects.requireNonNull;

import io.myostream.classifier.fit.Probe;
import io.myostream.learning.data.Example;
import io.myostream.signal.recipe.Extractor;
import io.myostream.signal.recipe.Recipe;
import io.myostream.signal.recipe.Representation;
import io.myostream.signal.ring.Ring;
import io.myostream.signal.ring.Turn;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Where round the arm each gesture is strong, for one person or on one day.
 *
 * @param shapes by gesture, the mean of some log amplitudes and covariances
 * @param logLevels by gesture, the mean log level
 */
record Pattern(Ring ring, Map<Integer, float[]> shapes, Map<Integer, Double> logLevels) {
  private static final int WINDOWS_A_GESTURE = 100;
  private static final int STEPS_A_CHANNEL = 4;

  /** Of some labelled windows, leaving out silent ones. */
  static Pattern of(List<Example> examples, Recipe samples) {
    Recipe recipe = samples.with(Representation.parse("features:MAV,LOGCOV"));
    Probe probe = Probe.of(recipe);
    Extractor extractor = recipe.extractor();
    float[] tensor = new float[recipe.tensorSize()];
    Map<Integer, float[]> shapes = new TreeMap<>();
    Map<Integer, Double> levels = new TreeMap<>();
    for (List<Example> own :
        examples.stream().collect(Collectors.groupingBy(Example::gesture)).values()) {
      List<float[]> rows = new ArrayList<>();
      double sum = 0;
      for (Example example : BasisTraining.evenly(own, WINDOWS_A_GESTURE)) {
        double logLevel = StrictMath.log(example.window().level());
        if (Double.isFinite(logLevel)) {
          extractor.extract(example.window(), tensor, 0);
          rows.add(probe.read(tensor));
          sum += logLevel;
        }
      }
      if (!rows.isEmpty()) {
        shapes.put(own.get(0).gesture(), Rows.mean(rows));
        levels.put(own.get(0).gesture(), sum / rows.size());
      }
    }
    return new Pattern(probe.ring(), shapes, levels);
  }

  /** The mean of some patterns, for each gesture over those that have it. */
  static Pattern mean(List<Pattern> patterns) {
    Map<Integer, float[]> shapes = new TreeMap<>();
    Map<Integer, Double> levels = new TreeMap<>();
    for (int gesture :
        patterns.stream().flatMap(one -> one.shapes.keySet().stream()).distinct().toList()) {
      List<Pattern> having =
          patterns.stream().filter(one -> one.shapes.containsKey(gesture)).toList();
      shapes.put(gesture, Rows.mean(having.stream().map(one -> one.shape(gesture)).toList()));
      levels.put(
          gesture, having.stream().mapToDouble(one -> one.logLevel(gesture)).average().orElse(0));
    }
    return new Pattern(patterns.get(0).ring, shapes, levels);
  }

  /** The same with a turn undone. */
  Pattern restored(Turn turn) {
    Map<Integer, float[]> turned = new TreeMap<>();
    shapes.forEach(
        (gesture, shape) -> {
          float[] out = new float[shape.length];
          ring.restore(shape, turn, out);
          turned.put(gesture, out);
        });
    return new Pattern(ring, turned, logLevels);
  }

  /** The seating that makes a reference look most like this, by the gestures that both have. */
  Seating against(Pattern reference, boolean isRing) {
    List<Integer> common = shapes.keySet().stream().filter(reference.shapes::containsKey).toList();
    if (common.size() < 2) {
      return Seating.SAME;
    }
    Turn best = Turn.NONE;
    double least = Double.POSITIVE_INFINITY;
    int round = STEPS_A_CHANNEL * ring.channels();
    for (int step = 0; step < 2 * round && isRing && ring.channels() >= 3; step++) {
      Turn turn =
          new Turn(
              Math.IEEEremainder((double) step / STEPS_A_CHANNEL, ring.channels()), step >= round);
      Pattern expected = reference.restored(turn.inverse());
      List<float[]> gaps =
          common.stream().map(g -> Rows.minus(shape(g), expected.shape(g))).toList();
      // What all gestures share belongs to the electrodes and the skin, and not to the muscles.
      float[] shared = Rows.mean(gaps);
      double misfit = gaps.stream().mapToDouble(gap -> Rows.squaredDistance(gap, shared)).sum();
      if (misfit < least) {
        least = misfit;
        best = turn;
      }
    }
    return new Seating(
        best,
        common.stream().mapToDouble(g -> logLevel(g) - reference.logLevel(g)).average().orElse(0));
  }

  private float[] shape(int gesture) {
    return requireNonNull(shapes.get(gesture));
  }

  private double logLevel(int gesture) {
    return requireNonNull(logLevels.get(gesture));
  }
}
