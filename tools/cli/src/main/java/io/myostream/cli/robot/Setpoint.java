package io.myostream.cli.robot;

import io.myostream.classifier.Decision;
import java.util.Collections;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** What a robot should be doing now. */
record Setpoint(Gesture gesture, Axes axes) {
  /** The state while no decision is young enough. */
  static final String TIMEOUT = "TIMEOUT";

  /** The state of the last thing that a robot is sent. */
  static final String STOPPED = "STOPPED";

  /**
   * A held gesture.
   *
   * @param index its place among the model's gestures, or -1 in every state but OK
   */
  record Gesture(String name, int index, double intensity, String state) {
    static Gesture rest(String state) {
      return new Gesture(Decision.REST, -1, 0, state);
    }
  }

  /**
   * Every axis that the device has had. One that it has no more holds still.
   *
   * @param values in the order of their names; a position is left out until it has had a value
   * @param live false while they only hold still
   */
  record Axes(Map<String, Double> values, Set<String> positions, boolean live) {
    static final Axes NONE = new Axes(Map.of(), Set.of(), false);

    Axes {
      values = Collections.unmodifiableMap(new TreeMap<>(values));
      positions = Set.copyOf(positions);
    }

    /** Speeds at 0, and positions where they are. */
    Axes still() {
      Map<String, Double> held = new TreeMap<>(values);
      held.replaceAll((name, value) -> positions.contains(name) ? value : Double.valueOf(0));
      return new Axes(held, positions, false);
    }

    Set<String> names() {
      Set<String> names = new HashSet<>(values.keySet());
      names.addAll(positions);
      return names;
    }

    /** An axis's value if it is a speed, and otherwise 0. */
    double speed(String name) {
      return positions.contains(name) ? 0 : values.getOrDefault(name, 0.0);
    }
  }

  /** Whether a robot that has this would go on moving with no further word. */
  boolean moves() {
    return !Decision.isRest(gesture.name())
        || axes.values().keySet().stream().anyMatch(name -> axes.speed(name) != 0);
  }
}
