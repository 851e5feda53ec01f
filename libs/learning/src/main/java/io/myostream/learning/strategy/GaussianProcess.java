package io.myostream.learning.strategy;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.SimpleValueChecker;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.NelderMeadSimplex;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.SimplexOptimizer;
import org.apache.commons.math3.stat.StatUtils;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/**
 * A Gaussian process over a space, with a Matérn 5/2 kernel and a length scale per dimension. Its
 * values are standardised: it predicts in standard deviations from their mean.
 */
final class GaussianProcess {
  /** The medians of log-normal priors, which regularise a fit to only a few points. */
  private static final double PRIOR_LENGTH_SCALE = 0.5;

  private static final double PRIOR_NOISE = 0.03;
  private static final double MIN_NOISE = 1e-3;
  private static final int FITTING_STEPS = 100;

  private final Space space;
  private final List<double[]> points;
  private final double[] values;

  /**
   * The length scale of each dimension, then the standard deviations of the function and of the
   * noise.
   */
  private final double[] scales;

  private final DMatrixRMaj factor;
  private final double[] whitened;
  private final boolean solved;

  /** The predicted mean and standard deviation of the function at a point, without the noise. */
  record Posterior(double mean, double deviation) {}

  private GaussianProcess(Space space, List<double[]> points, double[] values, double[] scales) {
    this.space = space;
    this.points = points;
    this.values = values;
    this.scales = scales;
    int n = values.length;
    factor = new DMatrixRMaj(n, n);
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i; j++) {
        double covariance =
            covariance(points.get(i), points.get(j)) + (i == j ? noise() * noise() : 0);
        factor.unsafe_set(i, j, covariance);
        factor.unsafe_set(j, i, covariance);
      }
    }
    var cholesky = DecompositionFactory_DDRM.chol(n, true);
    solved = cholesky.decompose(factor.copy());
    if (solved) {
      cholesky.getT(factor);
    }
    whitened = whiten(values.clone());
  }

  /** The process whose scales are the most probable, given these values at these points. */
  static GaussianProcess fit(Space space, List<double[]> points, double[] raw) {
    double mean = StatUtils.mean(raw);
    double deviation = Math.max(1e-12, Math.sqrt(StatUtils.variance(raw)));
    double[] values = Arrays.stream(raw).map(value -> (value - mean) / deviation).toArray();
    int rank = space.rank();
    // The optimiser moves each scale's logarithm, in standard deviations of its prior.
    Function<double[], GaussianProcess> with =
        moves -> {
          double[] scales = new double[rank + 2];
          Arrays.setAll(scales, d -> (d < rank ? PRIOR_LENGTH_SCALE : 1) * Math.exp(moves[d]));
          scales[rank + 1] = MIN_NOISE + PRIOR_NOISE * Math.exp(2 * moves[rank + 1]);
          return new GaussianProcess(space, List.copyOf(points), values, scales);
        };
    return with.apply(
        new SimplexOptimizer(new SimpleValueChecker(-1, 0.02, FITTING_STEPS))
            .optimize(
                MaxEval.unlimited(),
                new ObjectiveFunction(
                    moves -> with.apply(moves).misfit() + StatUtils.sumSq(moves) / 2),
                GoalType.MINIMIZE,
                new InitialGuess(new double[rank + 2]),
                new NelderMeadSimplex(rank + 2))
            .getPoint());
  }

  /**
   * The process with its own predicted mean as the result of a trial that is still running (the
   * kriging believer).
   */
  GaussianProcess withPendingPoint(double[] point) {
    return new GaussianProcess(
        space,
        Stream.concat(points.stream(), Stream.of(point)).toList(),
        DoubleStream.concat(Arrays.stream(values), DoubleStream.of(at(point).mean())).toArray(),
        scales);
  }

  /** The process with shorter length scales, which is less sure between its points. */
  GaussianProcess withShorterLengthScales(double times) {
    double[] shorter = scales.clone();
    IntStream.range(0, space.rank()).forEach(d -> shorter[d] /= times);
    return new GaussianProcess(space, points, values, shorter);
  }

  Posterior at(double[] point) {
    double[] likeness = new double[values.length];
    Arrays.setAll(likeness, i -> covariance(point, points.get(i)));
    whiten(likeness);
    double mean = 0;
    double variance = covariance(point, point);
    for (int i = 0; i < likeness.length; i++) {
      mean += likeness[i] * whitened[i];
      variance -= likeness[i] * likeness[i];
    }
    return new Posterior(mean, Math.sqrt(Math.max(1e-12, variance)));
  }

  /** The highest predicted mean at any of its points. */
  double best() {
    return points.stream().mapToDouble(point -> at(point).mean()).max().orElseThrow();
  }

  double noise() {
    return scales[scales.length - 1];
  }

  /** The negative log marginal likelihood, less a constant. */
  private double misfit() {
    return solved
        ? StatUtils.sumSq(whitened) / 2
            + IntStream.range(0, values.length).mapToDouble(i -> Math.log(factor.get(i, i))).sum()
        : Double.MAX_VALUE;
  }

  private double[] whiten(double[] vector) {
    TriangularSolver_DDRM.solveL(factor.data, vector, vector.length);
    return vector;
  }

  private double covariance(double[] one, double[] other) {
    double squares = 0;
    for (int d = 0; d < one.length; d++) {
      double apart = one[d] - other[d];
      // Different choices are all equally far apart.
      double step = (space.isChoice(d) ? Math.signum(apart) / 2 : apart) / scales[d];
      squares += step * step;
    }
    double r = Math.sqrt(5 * squares);
    return scales[one.length] * scales[one.length] * (1 + r + r * r / 3) * Math.exp(-r);
  }
}
