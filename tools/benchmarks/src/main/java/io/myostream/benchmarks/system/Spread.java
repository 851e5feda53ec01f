package io.myostream.benchmarks.system;

import java.util.List;
import java.util.stream.IntStream;

/** One figure in each round. */
public record Spread(double median, double min, double max, List<Double> rounds) {
  /** Of one round or more. */
  public static Spread of(List<? extends Number> rounds) {
    double[] sorted = rounds.stream().mapToDouble(Number::doubleValue).sorted().toArray();
    return new Spread(
        (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2,
        sorted[0],
        sorted[sorted.length - 1],
        rounds.stream().map(Number::doubleValue).toList());
  }

  /**
   * This figure over another, round by round, so that a slow spell of the machine falls on both.
   */
  Spread over(Spread other) {
    return of(
        IntStream.range(0, rounds.size())
            .mapToObj(i -> rounds.get(i) / other.rounds.get(i))
            .toList());
  }
}
