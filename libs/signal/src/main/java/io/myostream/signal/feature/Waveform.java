package io.myostream.signal.feature;

import static io.myostream.signal.feature.Amplitude.ratio;

/** Features of how a channel changes from sample to sample. */
final class Waveform {
  private Waveform() {}

  static double length(double[] x) {
    double sum = 0;
    for (int i = 1; i < x.length; i++) {
      sum += Math.abs(x[i] - x[i - 1]);
    }
    return sum;
  }

  static double meanSquaredStep(double[] x) {
    double sum = 0;
    for (int i = 1; i < x.length; i++) {
      double step = x[i] - x[i - 1];
      sum += step * step;
    }
    return ratio(sum, x.length - 1);
  }

  /** Katz's fractal dimension of the curve through the points (index, value / unit). */
  static double katzDimension(double[] x, double unit) {
    if (x.length < 3) {
      return 1;
    }
    double path = 0;
    double squaredReach = 0;
    for (int i = 1; i < x.length; i++) {
      double step = ratio(x[i] - x[i - 1], unit);
      double rise = ratio(x[i] - x[0], unit);
      path += Math.sqrt(1 + step * step);
      squaredReach = Math.max(squaredReach, (double) i * i + rise * rise);
    }
    double steps = Math.log(x.length - 1.0);
    return ratio(steps, steps + Math.log(Math.sqrt(squaredReach) / path));
  }

  /** The variance of the channel's first or second difference. */
  private static double differenceVariance(double[] x, int order) {
    double sum = 0;
    double squares = 0;
    for (int i = order; i < x.length; i++) {
      double d = order == 1 ? x[i] - x[i - 1] : x[i] - 2 * x[i - 1] + x[i - 2];
      sum += d;
      squares += d * d;
    }
    int n = Math.max(1, x.length - order);
    return Math.max(0, squares / n - (sum / n) * (sum / n));
  }

  static double activity(double[] x) {
    return Amplitude.moment(x, Amplitude.mean(x), 2);
  }

  static double mobility(double[] x) {
    return Math.sqrt(ratio(differenceVariance(x, 1), activity(x)));
  }

  static double complexity(double[] x) {
    return ratio(Math.sqrt(ratio(differenceVariance(x, 2), differenceVariance(x, 1))), mobility(x));
  }
}
