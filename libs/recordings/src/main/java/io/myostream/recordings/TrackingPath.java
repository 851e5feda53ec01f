package io.myostream.recordings;

import io.myostream.signal.Signal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The way of a target that a wearer follows: from the middle out to one end, over to the opposite
 * end, and back, with a short stay at each. It is straight between its waypoints.
 *
 * @param end each axis's value at the first end, from -1 to 1
 */
public record TrackingPath(Map<String, Double> end) {
  private static final double[] TIMES = {0, 0.08, 0.23, 0.33, 0.48, 0.54, 0.69, 0.79, 0.94, 1};
  private static final double[] REACH = {0, 0, 1, 1, 0, 0, -1, -1, 0, 0};

  /** Where the target is, this many seconds into its way. */
  public record Waypoint(double seconds, Map<String, Double> axes) {}

  public TrackingPath {
    end = Collections.unmodifiableMap(new LinkedHashMap<>(end));
    if (end.isEmpty() || !end.values().stream().allMatch(value -> Math.abs(value) <= 1)) {
      throw new IllegalArgumentException("a target needs axes, each from -1 to 1, got " + end);
    }
  }

  /** One path along each axis, and then the two diagonals of each axis with the next. */
  public static List<TrackingPath> round(List<String> axes) {
    List<TrackingPath> paths = new ArrayList<>();
    axes.forEach(axis -> paths.add(towards(axes, Map.of(axis, 1.0))));
    for (int i = 1; i < axes.size(); i++) {
      for (double side : new double[] {1, -1}) {
        paths.add(towards(axes, Map.of(axes.get(i - 1), 1.0, axes.get(i), side)));
      }
    }
    return paths;
  }

  private static TrackingPath towards(List<String> axes, Map<String, Double> moving) {
    Map<String, Double> end = new LinkedHashMap<>();
    axes.forEach(axis -> end.put(axis, moving.getOrDefault(axis, 0.0)));
    return new TrackingPath(end);
  }

  /** Where the target is after this fraction of its way. Before and after, it is in the middle. */
  public Map<String, Double> at(double fraction) {
    double reach = reach(fraction);
    Map<String, Double> place = new LinkedHashMap<>();
    // Adding 0 turns -0 into 0.
    end.forEach((axis, value) -> place.put(axis, reach * value + 0.0));
    return place;
  }

  private static double reach(double fraction) {
    for (int i = 1; fraction > 0 && i < TIMES.length; i++) {
      if (fraction <= TIMES[i]) {
        double part = (fraction - TIMES[i - 1]) / (TIMES[i] - TIMES[i - 1]);
        return REACH[i - 1] + part * (REACH[i] - REACH[i - 1]);
      }
    }
    return 0;
  }

  /** Its corners, when the whole way takes this long. */
  public List<Waypoint> waypoints(double seconds) {
    List<Waypoint> corners = new ArrayList<>();
    for (double time : TIMES) {
      corners.add(new Waypoint(time * seconds, at(time)));
    }
    return corners;
  }

  /** The whole way as a recording's targets: a channel for each axis. */
  public Signal targets(int samples) {
    float[][] values = new float[end.size()][samples];
    int axis = 0;
    for (double value : end.values()) {
      for (int i = 0; i < samples; i++) {
        values[axis][i] = (float) (value * reach((double) i / samples) + 0.0);
      }
      axis++;
    }
    return new Signal(values);
  }
}
