package io.myostream.learning.strategy;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** All that a search varies. A point in it has a place on each dimension. */
public record Space(List<Dimension> dimensions) {
  public Space {
    dimensions = List.copyOf(dimensions);
  }

  /** How many different settings it holds; infinite if a dimension is real. */
  public double size() {
    return dimensions.stream().mapToDouble(Dimension::size).reduce(1, (a, b) -> a * b);
  }

  /** The names of its dimensions, in order. */
  public List<String> names() {
    return dimensions.stream().map(Dimension::name).toList();
  }

  /** Whether these settings give a value of each of its dimensions. */
  public boolean holds(Map<String, String> settings) {
    return dimensions.stream()
        .allMatch(one -> one.placeOf(settings.getOrDefault(one.name(), "")).isPresent());
  }

  double[] pointOf(Map<String, String> settings) {
    return dimensions.stream()
        .mapToDouble(one -> one.placeOf(settings.getOrDefault(one.name(), "")).orElseThrow())
        .toArray();
  }

  int rank() {
    return dimensions.size();
  }

  boolean isChoice(int dimension) {
    return dimensions.get(dimension) instanceof Dimension.Choice;
  }

  Map<String, String> settingsAt(double[] point) {
    Map<String, String> settings = new LinkedHashMap<>();
    for (int d = 0; d < point.length; d++) {
      settings.put(dimensions.get(d).name(), dimensions.get(d).valueAt(point[d]));
    }
    return settings;
  }

  /** The point with these places, each brought into the space and snapped. */
  double[] point(IntToDoubleFunction places) {
    return IntStream.range(0, rank())
        .mapToDouble(d -> dimensions.get(d).snap(within(places.applyAsDouble(d))))
        .toArray();
  }

  double[] anyPoint(RandomGenerator random) {
    return point(d -> random.nextDouble());
  }

  static double within(double place) {
    return Math.max(0, Math.min(1, place));
  }
}
