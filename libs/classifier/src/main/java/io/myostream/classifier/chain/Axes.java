package io.myostream.classifier.chain;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Where a robot's continuous axes should go.
 *
 * @param values each finite and within its range. A position is missing while it has had no value.
 * @param positions the axes that are positions; the others are speeds
 */
public record Axes(Map<String, Float> values, List<String> positions) {
  /** Whether a speed is not 0, or a position differs from an earlier one. */
  boolean moveFrom(@Nullable Axes before) {
    return values.entrySet().stream()
        .anyMatch(
            axis ->
                positions.contains(axis.getKey())
                    ? before == null || !axis.getValue().equals(before.values.get(axis.getKey()))
                    : axis.getValue() != 0);
  }
}
