package io.myostream.learning.statistics;

import java.util.Collection;
import java.util.Locale;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.jspecify.annotations.Nullable;

/**
 * A mean over people, with its 95 % interval by Student's t. For one person there is no interval
 * and no test.
 *
 * @param p the two-sided chance of a mean so far from 0 by luck, which matters for a difference
 */
public record Estimate(
    double mean, @Nullable Double low, @Nullable Double high, @Nullable Double p, int people) {
  /** From one value for each person. */
  public static Estimate of(Collection<Double> values) {
    double[] all = values.stream().mapToDouble(Double::doubleValue).toArray();
    double mean = StatUtils.mean(all);
    if (all.length < 2) {
      return new Estimate(mean, null, null, null, all.length);
    }
    TDistribution student = new TDistribution(null, all.length - 1.0);
    double error = Math.sqrt(StatUtils.variance(all) / all.length);
    double reach = error * student.inverseCumulativeProbability(0.975);
    double p =
        error > 0 ? 2 * student.cumulativeProbability(-Math.abs(mean) / error) : mean == 0 ? 1 : 0;
    return new Estimate(mean, mean - reach, mean + reach, p, all.length);
  }

  /** In per cent or in points, such as {@code 1.2 (0.3 to 2.1)}. */
  public String words() {
    return String.format(Locale.ROOT, "%.1f", 100 * mean)
        + (low == null || high == null
            ? ""
            : String.format(Locale.ROOT, " (%.1f to %.1f)", 100 * low, 100 * high));
  }
}
