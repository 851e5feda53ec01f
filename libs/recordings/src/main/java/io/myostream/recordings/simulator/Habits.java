package io.myostream.recordings.simulator;

import static java.util.Objects.requireNonNullElse;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What a simulated wearer does badly, for trying out a poor calibration and its cure.
 *
 * @param alike for a gesture, the one that they make in its place
 * @param weak the held gestures that they make with hardly any effort
 * @param unsteady the held gestures that they let go of half-way
 */
public record Habits(Map<String, String> alike, List<String> weak, List<String> unsteady) {
  /** A wearer who does everything well. */
  public static final Habits NONE = new Habits(Map.of(), List.of(), List.of());

  /** Takes what JSON leaves out for none, and refuses a gesture that the simulator lacks. */
  public Habits {
    Map<String, String> given = requireNonNullElse(alike, Map.of());
    weak = requireNonNullElse(weak, List.of());
    unsteady = requireNonNullElse(unsteady, List.of());
    Stream.of(given.keySet(), given.values(), weak, unsteady)
        .flatMap(Collection::stream)
        .forEach(name -> SimulatedArm.requireKnown(String.valueOf(name)));
    alike = Map.copyOf(given);
    weak = List.copyOf(weak);
    unsteady = List.copyOf(unsteady);
  }
}
