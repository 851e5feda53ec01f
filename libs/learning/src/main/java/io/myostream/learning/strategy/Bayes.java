package io.myostream.learning.strategy;

import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.stat.StatUtils;

/** Proposes where a Gaussian process of the scores expects the most improvement. */
public final class Bayes extends Strategy {
  static final Strategies.Entry ENTRY =
      new Strategies.Entry(
              "bayes",
              "Bayesian optimisation with a Gaussian process",
              request -> new Bayes(request.space(), request.seed(), request.perSecond()))
          .weighingTime();

  private static final NormalDistribution NORMAL = new NormalDistribution(null, 0, 1);
  private static final int RANDOM_STARTS = 5;
  private static final int CANDIDATES = 400;
  private static final int CLIMBS = 3;
  private static final int CLIMBING_STEPS = 80;

  /**
   * A point is over-exploited if its predicted standard deviation is below this share of the fitted
   * noise.
   */
  private static final double EXPLORATION_RATIO = 0.5;

  private static final int MAX_LENGTH_SCALE_CUTS = 5;

  private final boolean perSecond;

  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Candidate(double[] point, double acquisition) {}

  /**
   * With {@code perSecond}, it divides the improvement by the time that it expects a trial to take.
   */
  public Bayes(Space space, long seed, boolean perSecond) {
    super(space, seed);
    this.perSecond = perSecond;
  }

  @Override
  double[] next() {
    // Settings that it has adopted count among its starts.
    if (asked.size() < RANDOM_STARTS || told() < 3) {
      return anyNewPoint();
    }
    List<double[]> scored = asked.subList(0, told());
    GaussianProcess process = GaussianProcess.fit(space, scored, scores());
    for (double[] outstanding : asked.subList(told(), asked.size())) {
      process = process.withPendingPoint(outstanding);
    }
    ToDoubleFunction<double[]> cost = perSecond ? expectedCost(scored) : point -> 1;
    double[] point = mostPromising(process, cost);
    // As in Ashraf et al.: shorter length scales raise the uncertainty between the known points.
    for (int i = 0;
        i < MAX_LENGTH_SCALE_CUTS
            && process.at(point).deviation() < EXPLORATION_RATIO * process.noise();
        i++) {
      process = process.withShorterLengthScales(i == 0 ? told() : 10);
      point = mostPromising(process, cost);
    }
    return point;
  }

  /**
   * The expected training time, up to a factor, from a second Gaussian process over the logarithms
   * of the times.
   */
  private ToDoubleFunction<double[]> expectedCost(List<double[]> scored) {
    double[] logs = seconds().map(time -> Math.log(Math.max(1e-3, time))).toArray();
    GaussianProcess process = GaussianProcess.fit(space, scored, logs);
    double deviation = Math.sqrt(StatUtils.variance(logs));
    return point -> Math.exp(deviation * process.at(point).mean());
  }

  /**
   * Maximises the expected improvement by hill climbing, from the best of many random points and
   * from the best point so far.
   */
  private double[] mostPromising(GaussianProcess process, ToDoubleFunction<double[]> cost) {
    double best = process.best();
    Function<double[], Candidate> judge =
        point ->
            new Candidate(point, improvement(process.at(point), best) / cost.applyAsDouble(point));
    List<Candidate> drawn =
        Stream.generate(() -> judge.apply(space.anyPoint(random)))
            .limit(CANDIDATES)
            .sorted(Comparator.comparingDouble(Candidate::acquisition).reversed())
            .toList();
    List<Candidate> climbed =
        Stream.concat(drawn.stream().limit(CLIMBS), Stream.of(judge.apply(ranked().get(0))))
            .map(start -> climb(start, judge))
            .toList();
    return Stream.concat(climbed.stream(), drawn.stream())
        .sorted(Comparator.comparingDouble(Candidate::acquisition).reversed())
        .map(Candidate::point)
        .filter(this::isNew)
        .findFirst()
        .orElseGet(this::anyNewPoint);
  }

  private Candidate climb(Candidate start, Function<double[], Candidate> judge) {
    Candidate top = start;
    for (int step = 0; step < CLIMBING_STEPS; step++) {
      double stride = 0.2 * Math.pow(0.01, (double) step / CLIMBING_STEPS);
      double[] from = top.point();
      Candidate next = judge.apply(space.point(d -> from[d] + stride * random.nextGaussian()));
      top = next.acquisition() > top.acquisition() ? next : top;
    }
    return top;
  }

  private static double improvement(GaussianProcess.Posterior posterior, double best) {
    double z = (posterior.mean() - best) / posterior.deviation();
    return posterior.deviation() * (z * NORMAL.cumulativeProbability(z) + NORMAL.density(z));
  }
}
