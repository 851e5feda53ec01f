package io.myostream.learning.statistics;

import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;

/** The distribution behind Tukey's test, which Commons Math lacks. */
final class StudentizedRange {
  private static final NormalDistribution NORMAL = new NormalDistribution(null, 0, 1);
  private static final GaussIntegratorFactory RULES = new GaussIntegratorFactory();
  private static final int NODES = 96;
  private static final double TAIL = 1e-12;

  private StudentizedRange() {}

  /**
   * The chance that the range of this many normal means exceeds {@code q} estimated standard
   * errors.
   */
  static double exceeds(double q, int groups, int freedom) {
    ChiSquaredDistribution squares = new ChiSquaredDistribution(null, freedom);
    double below =
        integral(
            s -> 2 * freedom * s * squares.density(freedom * s * s) * rangeBelow(q * s, groups),
            Math.sqrt(squares.inverseCumulativeProbability(TAIL) / freedom),
            Math.sqrt(squares.inverseCumulativeProbability(1 - TAIL) / freedom));
    return Math.max(0, Math.min(1, 1 - below));
  }

  private static double rangeBelow(double width, int groups) {
    return integral(
        z ->
            groups
                * NORMAL.density(z)
                * Math.pow(
                    NORMAL.cumulativeProbability(z) - NORMAL.cumulativeProbability(z - width),
                    groups - 1),
        -8,
        8);
  }

  private static double integral(UnivariateFunction function, double from, double to) {
    return RULES.legendre(NODES, from, to).integrate(function);
  }
}
