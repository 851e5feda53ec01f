package io.myostream.training.calibration;

import io.myostream.classifier.Decision;
import io.myostream.training.calibration.Backend.LabelCheck;
import io.myostream.training.calibration.CalibrationStatus.Quality;
import io.myostream.training.calibration.CalibrationStatus.Repetition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Each channel's level in the good repetitions of each gesture. */
final class Patterns {
  /** Shapes may be the same where one gesture is this many times stronger. */
  private static final double DISTINCT_STRENGTH = 1.6;

  /** Fewer channels have too little of a shape to judge. */
  private static final int MIN_CHANNELS = 4;

  private final Map<String, List<double[]>> levels = new LinkedHashMap<>();

  Patterns(List<Repetition> repetitions, Map<String, LabelCheck> labels) {
    int channels = 0;
    for (Repetition one : repetitions) {
      List<Float> own = labels.getOrDefault(one.labelId(), LabelCheck.PENDING).channelLevels();
      if (one.quality() == Quality.GOOD
          && !own.isEmpty()
          && (channels == 0 || channels == own.size())) {
        channels = own.size();
        levels
            .computeIfAbsent(one.gesture(), name -> new ArrayList<>())
            .add(own.stream().mapToDouble(level -> level).toArray());
      }
    }
  }

  /** By gesture, the mean level of each channel. */
  Map<String, List<Float>> means() {
    Map<String, List<Float>> means = new LinkedHashMap<>();
    levels.forEach(
        (gesture, own) ->
            means.put(gesture, Arrays.stream(mean(own)).mapToObj(level -> (float) level).toList()));
    return means;
  }

  /** Whether a gesture is known to be under this many times the level of rest. */
  boolean isUnder(String gesture, double timesRest) {
    return strength(gesture) < timesRest * strength(Decision.REST);
  }

  /**
   * Whether two gestures differ by less than this many times the spread of their own repetitions.
   */
  boolean areAlike(String one, String other, double spreads) {
    List<double[]> these = shapes(one);
    List<double[]> those = shapes(other);
    if (these.size() < 2 || those.size() < 2 || these.get(0).length < MIN_CHANNELS) {
      return false;
    }
    double variance = (scatter(these) + scatter(those)) / (these.size() + those.size() - 2);
    return squaredDistance(mean(these), mean(those)) < spreads * spreads * variance
        && Math.abs(Math.log(strength(one) / strength(other))) < Math.log(DISTINCT_STRENGTH);
  }

  /** NaN, which fails every comparison, for a gesture that has no levels. */
  private double strength(String gesture) {
    List<double[]> own = levels.get(gesture);
    return own == null ? Double.NaN : length(mean(own));
  }

  /** A gesture's repetitions with their effort taken out. */
  private List<double[]> shapes(String gesture) {
    return levels.getOrDefault(gesture, List.of()).stream()
        .map(own -> Arrays.stream(own).map(level -> level / length(own)).toArray())
        .toList();
  }

  private static double scatter(List<double[]> points) {
    double[] centre = mean(points);
    return points.stream().mapToDouble(point -> squaredDistance(point, centre)).sum();
  }

  private static double[] mean(List<double[]> points) {
    return IntStream.range(0, points.get(0).length)
        .mapToDouble(c -> points.stream().mapToDouble(point -> point[c]).average().orElseThrow())
        .toArray();
  }

  private static double length(double[] point) {
    return Math.sqrt(squaredDistance(point, new double[point.length]));
  }

  private static double squaredDistance(double[] one, double[] other) {
    return IntStream.range(0, one.length).mapToDouble(c -> Math.pow(one[c] - other[c], 2)).sum();
  }
}
