package io.myostream.learning.strategy;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * The tree-structured Parzen estimator: it proposes where the density of good points is highest
 * against that of the others. Outstanding points count among the others, which spreads them out.
 */
public final class ParzenEstimator extends Strategy {
  static final Strategies.Entry ENTRY =
      new Strategies.Entry(
          "tpe",
          "a tree-structured Parzen estimator",
          request -> new ParzenEstimator(request.space(), request.seed()));

  private static final int RANDOM_STARTS = 8;
  private static final double GOOD_SHARE = 0.15;
  private static final int CANDIDATES = 32;

  /** The chance that a kernel draws a choice afresh, rather than keeping its centre's. */
  private static final double CHOICE_SPREAD = 0.3;

  /** Searches this space. */
  public ParzenEstimator(Space space, long seed) {
    super(space, seed);
  }

  @Override
  double[] next() {
    if (asked.size() < RANDOM_STARTS || told() < 2) {
      return anyNewPoint();
    }
    List<double[]> all = new ArrayList<>(ranked());
    all.addAll(asked.subList(told(), asked.size()));
    int count = (int) Math.ceil(GOOD_SHARE * told());
    List<double[]> good = all.subList(0, count);
    List<double[]> others = all.subList(count, all.size());
    return Stream.generate(() -> draw(good))
        .limit(CANDIDATES)
        .filter(this::isNew)
        .max(Comparator.comparingDouble(point -> density(good, point) / density(others, point)))
        .orElseGet(this::anyNewPoint);
  }

  /** Each density has a kernel per point, and one more that is even over the space. */
  private double[] draw(List<double[]> centres) {
    int kernel = random.nextInt(centres.size() + 1);
    if (kernel == centres.size()) {
      return space.anyPoint(random);
    }
    return space.point(
        d -> {
          double centre = centres.get(kernel)[d];
          if (space.isChoice(d)) {
            return random.nextDouble() < CHOICE_SPREAD ? random.nextDouble() : centre;
          }
          return 1 - Math.abs(1 - Math.abs(centre + width(d) * random.nextGaussian()));
        });
  }

  private double density(List<double[]> centres, double[] point) {
    double sum = 1;
    for (double[] centre : centres) {
      double product = 1;
      for (int d = 0; d < point.length; d++) {
        product *= kernel(d, centre[d], point[d]);
      }
      sum += product;
    }
    return sum / (centres.size() + 1);
  }

  /** A normal kernel is mirrored at both ends of the space. */
  private double kernel(int d, double centre, double place) {
    if (space.isChoice(d)) {
      return CHOICE_SPREAD
          + (centre == place ? (1 - CHOICE_SPREAD) * space.dimensions().get(d).size() : 0);
    }
    double width = width(d);
    return DoubleStream.of(centre, -centre, 2 - centre)
            .map(image -> Math.exp(-Math.pow((place - image) / width, 2) / 2))
            .sum()
        / (width * Math.sqrt(2 * Math.PI));
  }

  /** Scott's rule, but wide enough to reach the next whole number. */
  private double width(int d) {
    return Math.max(
        0.2 * Math.pow(told(), -1.0 / (space.rank() + 4)), 0.5 / space.dimensions().get(d).size());
  }
}
