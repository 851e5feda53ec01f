package io.myostream.signal.quality;

import io.myostream.signal.Signal;
import io.myostream.signal.filter.Conditioning;
import java.util.Arrays;
import java.util.Optional;

/**
 * Where a brief gesture lies in its repetition: the samples from {@code start} up to, but without,
 * {@code end}.
 *
 * <p>Each channel is compared with its own quiet level, since some muscles never relax. The gesture
 * is the stretch round the strongest moment in which the activity stays above a third of the way
 * from quiet to that moment, apart from short dips, such as that between two taps.
 */
public record Burst(int start, int end) {
  /** What to tell someone whose repetition holds no burst. */
  public static final String NOT_FOUND =
      "no brief gesture can be found, since no moment is twice as strong as the quietest; relax,"
          + " make the gesture once and firmly, and relax again";

  private static final double TICK_SECONDS = 0.01;
  private static final int SMOOTHING_TICKS = 15;
  private static final int EDGE_TICKS = 5;
  private static final int MAX_DIP_TICKS = 25;
  private static final double QUIET_QUANTILE = 0.15;
  private static final double MIN_CONTRAST = 2;
  private static final double EDGE_SHARE = 1 / 3.0;

  /** No channel's quiet level counts as less than this share of the strongest moment's. */
  private static final double MIN_QUIET_SHARE = 1e-3;

  /** The gesture in unfiltered samples, under the default filters; empty if there is none. */
  public static Optional<Burst> findIn(Signal raw, double rateHz) {
    Conditioning filters = Conditioning.parse(Conditioning.defaultFilters(rateHz, 0), 1);
    return findInFiltered(filters.open(raw.channels(), rateHz).apply(raw), rateHz);
  }

  /** The same in samples that have been filtered. */
  public static Optional<Burst> findInFiltered(Signal signal, double rateHz) {
    int tick = (int) Math.max(1, Math.round(TICK_SECONDS * rateHz));
    if (signal.length() / tick < 2 * SMOOTHING_TICKS) {
      return Optional.empty();
    }
    double[][] levels = levels(signal, tick, SMOOTHING_TICKS);
    double strongest = Arrays.stream(levels).flatMapToDouble(Arrays::stream).max().orElseThrow();
    double[] quiet =
        Arrays.stream(levels)
            .mapToDouble(level -> Math.max(quiet(level), MIN_QUIET_SHARE * strongest))
            .toArray();
    if (!(Arrays.stream(activity(levels, quiet, 1)).max().orElseThrow() >= MIN_CONTRAST)) {
      return Optional.empty();
    }
    // The root keeps one strong channel from hiding what the others do before and after it.
    double[] activity = activity(levels, quiet, 0.5);
    int peak = 0;
    for (int i = 1; i < activity.length; i++) {
      peak = activity[i] > activity[peak] ? i : peak;
    }
    double threshold = quiet(activity) + EDGE_SHARE * (activity[peak] - quiet(activity));
    double[] sharp = activity(levels(signal, tick, EDGE_TICKS), quiet, 0.5);
    int first = edge(activity, sharp, peak, -1, threshold);
    int last = edge(activity, sharp, peak, 1, threshold);
    return Optional.of(new Burst(first * tick, (last + 1) * tick));
  }

  /**
   * The last active tick in one direction. Smoothing widens a burst, so the sharp curve trims it.
   */
  private static int edge(
      double[] activity, double[] sharp, int peak, int direction, double threshold) {
    int edge = peak;
    for (int i = peak;
        i >= 0 && i < activity.length && Math.abs(i - edge) <= MAX_DIP_TICKS;
        i += direction) {
      edge = activity[i] > threshold ? i : edge;
    }
    while (edge != peak && sharp[edge] <= threshold) {
      edge -= direction;
    }
    return edge;
  }

  /** Each channel's root mean square over so many ticks round each tick. */
  private static double[][] levels(Signal signal, int tick, int width) {
    int ticks = signal.length() / tick;
    double[][] levels = new double[signal.channels()][ticks];
    double[] energy = new double[ticks + 1];
    for (int c = 0; c < levels.length; c++) {
      float[] x = signal.channel(c);
      for (int t = 0; t < ticks; t++) {
        energy[t + 1] = energy[t];
        for (int i = t * tick; i < (t + 1) * tick; i++) {
          energy[t + 1] += (double) x[i] * x[i];
        }
      }
      for (int t = 0; t < ticks; t++) {
        int from = Math.max(0, t - width / 2);
        int to = Math.min(ticks, t + width / 2 + 1);
        levels[c][t] = Math.sqrt((energy[to] - energy[from]) / (to - from) / tick);
      }
    }
    return levels;
  }

  private static double[] activity(double[][] levels, double[] quiet, double exponent) {
    double[] activity = new double[levels[0].length];
    for (int c = 0; c < levels.length; c++) {
      for (int t = 0; t < activity.length; t++) {
        activity[t] += Math.pow(levels[c][t] / quiet[c], exponent) / levels.length;
      }
    }
    return activity;
  }

  private static double quiet(double[] values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return sorted[(int) (QUIET_QUANTILE * sorted.length)];
  }
}
