package io.myostream.signal.feature;

import java.util.function.DoubleUnaryOperator;

/** Features of the size and distribution of a channel's values. */
final class Amplitude {
  /** Stands in for 0 under a logarithm. */
  static final double FLOOR = 1e-12;

  /** The same for a power. Far below any that is recorded, even in volts. */
  static final double POWER_FLOOR = 1e-30;

  private static final int ENTROPY_BINS = 16;

  private Amplitude() {}

  /** A quotient that is 0 where it would be undefined. */
  static double ratio(double numerator, double denominator) {
    return denominator == 0 ? 0 : numerator / denominator;
  }

  static double mean(double[] x) {
    double sum = 0;
    for (double v : x) {
      sum += v;
    }
    return sum / x.length;
  }

  static double absoluteSum(double[] x, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += Math.abs(x[i]);
    }
    return sum;
  }

  static double energy(double[] x) {
    double sum = 0;
    for (double v : x) {
      sum += v * v;
    }
    return sum;
  }

  static double peak(double[] x) {
    double peak = x[0];
    for (double v : x) {
      peak = Math.max(peak, v);
    }
    return peak;
  }

  static double moment(double[] x, double centre, int order) {
    double sum = 0;
    for (double v : x) {
      double term = 1;
      for (int k = 0; k < order; k++) {
        term *= v - centre;
      }
      sum += term;
    }
    return sum / x.length;
  }

  static double standardisedMoment(double[] x, int order) {
    double mean = mean(x);
    return ratio(moment(x, mean, order), Math.pow(moment(x, mean, 2), order / 2.0));
  }

  static double standardDeviation(double[] x) {
    return Math.sqrt(ratio(moment(x, mean(x), 2) * x.length, x.length - 1));
  }

  static double meanDeviation(double[] x) {
    double mean = mean(x);
    double sum = 0;
    for (double v : x) {
      sum += Math.abs(v - mean);
    }
    return sum / x.length;
  }

  static double temporalMoment(double[] x, int order, double unit) {
    return ratio(Math.abs(moment(x, 0, order)), Math.pow(unit, order));
  }

  static double geometricMean(double[] x, double offset, double unit) {
    double sum = 0;
    for (double v : x) {
      sum += Math.log(Math.max(ratio(Math.abs(v), unit) + offset, FLOOR));
    }
    return Math.exp(sum / x.length);
  }

  static double shareAbove(double[] x, double threshold) {
    int count = 0;
    for (double v : x) {
      count += Math.abs(v) > threshold ? 1 : 0;
    }
    return (double) count / x.length;
  }

  static double slope(double[] x) {
    int half = x.length / 2;
    return ratio(absoluteSum(x, half, x.length), x.length - half)
        - ratio(absoluteSum(x, 0, half), half);
  }

  /** Mean absolute value, with the first and last quarter weighted from their position, 0 to 1. */
  static double tapered(double[] x, DoubleUnaryOperator outerWeight) {
    double sum = 0;
    for (int i = 1; i <= x.length; i++) {
      double position = 4.0 * Math.min(i, x.length - i) / x.length;
      sum += (position >= 1 ? 1 : outerWeight.applyAsDouble(position)) * Math.abs(x[i - 1]);
    }
    return sum / x.length;
  }

  static double secondLMoment(float[] sorted) {
    int n = sorted.length;
    double sum = 0;
    for (int i = 0; i < n / 2; i++) {
      sum += (n - 1 - 2 * i) * ((double) sorted[n - 1 - i] - sorted[i]);
    }
    return ratio(sum, (double) n * (n - 1));
  }

  /** Shannon entropy in bits, over equal bins from the lowest value to the highest. */
  static double entropy(float[] sorted) {
    int n = sorted.length;
    double lowest = sorted[0];
    double binsPerUnit = ratio(ENTROPY_BINS, sorted[n - 1] - lowest);
    double bits = 0;
    int i = 0;
    for (int bin = 1; bin <= ENTROPY_BINS; bin++) {
      int first = i;
      while (i < n && (bin == ENTROPY_BINS || (sorted[i] - lowest) * binsPerUnit < bin)) {
        i++;
      }
      if (i > first) {
        double share = (double) (i - first) / n;
        bits -= share * Math.log(share) / Math.log(2);
      }
    }
    return bits;
  }
}
