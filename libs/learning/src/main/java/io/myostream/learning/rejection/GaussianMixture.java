package io.myostream.learning.rejection;

import io.myostream.classifier.rejection.Gaussian;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Fits a mixture of Gaussians by expectation maximisation. Each covariance leans on the overall
 * one, so that a short or steady background makes no component singular.
 */
final class GaussianMixture {
  private static final int MAX_COMPONENTS = 8;

  /** Windows overlap, so a component needs many more of them than it has dimensions. */
  private static final int POINTS_PER_COMPONENT = 400;

  /** The overall covariance counts as this many points in each component's. */
  private static final double PRIOR_POINTS = 10;

  private static final int ITERATIONS = 15;

  private GaussianMixture() {}

  static List<Gaussian> fit(List<float[]> points, Random random) {
    Moments all = Moments.of(points);
    int count = Math.max(1, Math.min(MAX_COMPONENTS, points.size() / POINTS_PER_COMPONENT));
    List<Gaussian> components = new ArrayList<>();
    for (int k = 0; k < count; k++) {
      float[] start = points.get(random.nextInt(points.size()));
      components.add(new Moments(1, start, all.covariance()).gaussian(1));
    }
    for (int iteration = 0; iteration < ITERATIONS; iteration++) {
      components = step(components, points, all);
    }
    return components;
  }

  private static List<Gaussian> step(List<Gaussian> components, List<float[]> points, Moments all) {
    List<double[]> shares = points.stream().map(point -> shares(components, point)).toList();
    return IntStream.range(0, components.size())
        .mapToObj(k -> Moments.of(points, p -> shares.get(p)[k]))
        .filter(own -> own.weight() > 0)
        .map(
            own -> {
              double prior = PRIOR_POINTS / (PRIOR_POINTS + own.weight());
              return own.mixed(1 - prior, prior, all).gaussian(own.weight() / all.weight());
            })
        .toList();
  }

  /** How much of a point belongs to each component. */
  private static double[] shares(List<Gaussian> components, float[] point) {
    double[] shares = new double[components.size()];
    Arrays.setAll(shares, k -> components.get(k).logDensity(point));
    double peak = Arrays.stream(shares).max().orElseThrow();
    Arrays.setAll(shares, k -> Math.exp(shares[k] - peak));
    double sum = Arrays.stream(shares).sum();
    Arrays.setAll(shares, k -> shares[k] / sum);
    return shares;
  }
}
