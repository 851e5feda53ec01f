package io.myostream.recordings.simulator;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import io.myostream.recordings.TrackingPath;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A calibration's prompt, as far as a simulated wearer reads it.
 *
 * @param kind rest, hold, brief, track, activity or position; hold if it is null
 * @param position how to hold the arm, in any words
 * @param path the target's way, for track
 */
@JsonIgnoreProperties(ignoreUnknown = true)
public record Prompt(
    @Nullable String kind,
    @Nullable String gesture,
    @Nullable String position,
    @Nullable List<TrackingPath.Waypoint> path) {
  private static final double BRIEF_REACTION_SECONDS = 0.6;
  private static final double STEP_SECONDS = 0.02;
  private static final double MAX_PATH_SECONDS = 3600;

  /** Has an arm do as it says from now on, or refuses it. Returns the name of what the arm does. */
  public String showTo(SimulatedArm arm) {
    String doing =
        switch (requireNonNullElse(kind, "hold")) {
          case "rest", "position" -> SimulatedArm.GESTURES.get(0);
          case "activity" -> SimulatedArm.EVERYDAY;
          case "hold", "brief" -> String.valueOf(gesture);
          case "track" -> SimulatedArm.TRACKING;
          default ->
              throw new IllegalArgumentException(
                  "the simulator knows no prompt of the kind '" + kind + "'");
        };
    if (doing.equals(SimulatedArm.TRACKING)) {
      track(arm, requireNonNullElse(path, List.of()));
    } else {
      arm.begin(doing, BRIEF_REACTION_SECONDS);
    }
    arm.holdArm(requireNonNullElse(position, ""));
    return doing;
  }

  private static void track(SimulatedArm arm, List<TrackingPath.Waypoint> points) {
    double earliest = 0;
    for (TrackingPath.Waypoint point : points) {
      if (point == null
          || point.axes() == null
          || !(point.seconds() >= earliest && point.seconds() <= MAX_PATH_SECONDS)) {
        throw new IllegalArgumentException(
            "a path's points need axes, and seconds that rise from 0 to at most an hour");
      }
      SimulatedArm.requireKnown(point.axes());
      earliest = point.seconds();
    }
    if (points.isEmpty()) {
      throw new IllegalArgumentException("a prompt to track needs its path");
    }
    // Whatever remains of an earlier path is forgotten.
    arm.begin(SimulatedArm.GESTURES.get(0));
    for (int i = 1; i < points.size(); i++) {
      TrackingPath.Waypoint from = points.get(i - 1);
      TrackingPath.Waypoint to = points.get(i);
      for (double time = from.seconds(); time < to.seconds(); time += STEP_SECONDS) {
        double part = (time - from.seconds()) / (to.seconds() - from.seconds());
        Map<String, Double> place = new HashMap<>();
        for (String axis : SimulatedArm.AXES) {
          double start = from.axes().getOrDefault(axis, 0.0);
          place.put(axis, start + part * (to.axes().getOrDefault(axis, 0.0) - start));
        }
        arm.follow(place, time);
      }
    }
    arm.follow(points.get(points.size() - 1).axes(), earliest);
  }
}
