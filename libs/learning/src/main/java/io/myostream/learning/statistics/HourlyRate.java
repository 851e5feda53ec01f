package io.myostream.learning.statistics;

import java.util.List;
import org.apache.commons.math3.distribution.GammaDistribution;

/**
 * How often something happened in some hours of signal, with the exact 95 % interval of a Poisson
 * count (Garwood, "Fiducial Limits for the Poisson Distribution").
 *
 * @param count need not be whole, since it may be a mean over models
 */
public record HourlyRate(double count, double hours) {
  /** No signal. Its rate is not a number. */
  public static final HourlyRate NOTHING = new HourlyRate(0, 0);

  private static final double TAIL = 0.025;

  public HourlyRate {
    if (!(count >= 0 && hours >= 0)) {
      throw new IllegalArgumentException("no rate has " + count + " in " + hours + " hours");
    }
  }

  /**
   * The mean of several models that were played the same signal. Playing it again adds no hours, so
   * the interval stays as wide as one model's.
   */
  public static HourlyRate mean(List<HourlyRate> models) {
    return new HourlyRate(
        models.stream().mapToDouble(HourlyRate::count).average().orElse(0),
        models.stream().mapToDouble(HourlyRate::hours).average().orElse(0));
  }

  /** This and a count in other signal, together. */
  public HourlyRate plus(HourlyRate other) {
    return new HourlyRate(count + other.count, hours + other.hours);
  }

  /** The rate. */
  public double perHour() {
    return count / hours;
  }

  /** The lower end of its interval. */
  public double low() {
    return count == 0 ? 0 : quantile(count, TAIL) / hours;
  }

  /** The upper end of its interval. */
  public double high() {
    return quantile(count + 1, 1 - TAIL) / hours;
  }

  private static double quantile(double shape, double share) {
    return new GammaDistribution(null, shape, 1).inverseCumulativeProbability(share);
  }
}
