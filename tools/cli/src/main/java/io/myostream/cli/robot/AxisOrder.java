package io.myostream.cli.robot;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;

/**
 * Gives axes their places in an array. The places never change, even if the device's axes do, since
 * a value would then move another joint. For one thread.
 */
final class AxisOrder {
  private final Consumer<String> notes;
  private List<String> names;
  private Set<String> checked = Set.of();
  private boolean started;

  /** With no names, it takes the device's first axes, in alphabetical order. */
  AxisOrder(List<String> names, Consumer<String> notes) {
    this.names = List.copyOf(names);
    this.notes = notes;
  }

  List<String> names() {
    return names;
  }

  /**
   * The values in their places; 0 for an axis that the device lacks. An array cannot leave a
   * position out, so the first one waits until every position has a value.
   */
  Optional<float[]> arrange(Setpoint.Axes axes) {
    Set<String> known = axes.names();
    if (!known.equals(checked)) {
      checked = known;
      check(new TreeSet<>(known));
    }
    started |=
        !known.isEmpty()
            && names.stream().filter(known::contains).allMatch(axes.values()::containsKey);
    if (!started) {
      return Optional.empty();
    }
    float[] values = new float[names.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = axes.values().getOrDefault(names.get(i), 0.0).floatValue();
    }
    return Optional.of(values);
  }

  private void check(Set<String> known) {
    if (names.isEmpty()) {
      names = List.copyOf(known);
      notes.accept("The axes go in the order " + String.join(", ", names) + ".");
    } else if (!known.equals(Set.copyOf(names))) {
      notes.accept(
          "Warning: the device's axes are %s, but the robot gets %s; --axes chooses them."
              .formatted(String.join(", ", known), String.join(", ", names)));
    }
  }
}
