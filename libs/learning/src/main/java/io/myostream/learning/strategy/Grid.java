package io.myostream.learning.strategy;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Visits the coarsest even grid that has a point for every trial. The order is shuffled, so that a
 * search cut short has still seen all sides.
 */
public final class Grid extends Strategy {
  static final Strategies.Entry ENTRY =
      new Strategies.Entry(
              "grid",
              "an even grid, in shuffled order",
              request -> new Grid(request.space(), request.seed(), request.trials()))
          .visitingAll();

  private final double[][] levels;

  /** A grid for this many trials. */
  public Grid(Space space, long seed, int trials) {
    super(space, seed);
    int[] steps = new int[space.rank()];
    levels = new double[steps.length][];
    for (int d = 0; d < steps.length; d++) {
      Dimension dimension = space.dimensions().get(d);
      steps[d] = space.isChoice(d) ? (int) dimension.size() : 1;
      levels[d] = levels(dimension, steps[d]);
    }
    for (int d = 0; points() < Math.min(trials, space.size()); d = (d + 1) % steps.length) {
      Dimension dimension = space.dimensions().get(d);
      if (levels[d].length < dimension.size()) {
        levels[d] = levels(dimension, ++steps[d]);
      }
    }
  }

  @Override
  public boolean isReady() {
    return visited().size() < points();
  }

  @Override
  double[] next() {
    return firstNew(() -> space.point(d -> levels[d][random.nextInt(levels[d].length)]));
  }

  /** Settings that it has adopted may lie between its points. */
  private List<double[]> visited() {
    return asked.stream()
        .filter(
            point ->
                IntStream.range(0, point.length)
                    .allMatch(
                        d ->
                            Arrays.stream(levels[d])
                                .anyMatch(level -> Math.abs(level - point[d]) < 1e-9)))
        .toList();
  }

  /** Even steps from end to end. Several may land on one whole number. */
  private static double[] levels(Dimension dimension, int steps) {
    return IntStream.rangeClosed(0, steps)
        .mapToDouble(step -> dimension.snap((double) step / steps))
        .distinct()
        .toArray();
  }

  private double points() {
    return Arrays.stream(levels).mapToDouble(places -> places.length).reduce(1, (a, b) -> a * b);
  }
}
