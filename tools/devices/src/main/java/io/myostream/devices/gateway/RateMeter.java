package io.myostream.devices.gateway;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Measures a device's sample rate every few seconds, from when its samples arrive.
 *
 * <p>A sample can be late but never early, so the true times lie on a line under all arrivals. That
 * line is an edge of their lower convex hull, and bursts or a backlog do not tilt it.
 */
final class RateMeter {
  private static final long WINDOW_NANOS = 3_000_000_000L;

  /** In each third of a window, some arrival must come this near the line. */
  private static final double MAX_MISFIT_NANOS = 30e6;

  /** A device whose rate keeps changing never fits, and gets its rough rate after so many tries. */
  private static final int MAX_MISFITS = 2;

  private static final double SNAP = 0.025;
  private static final double[] COMMON_RATES_HZ = {
    10, 20, 25, 50, 60, 100, 125, 128, 150, 200, 250, 256, 300, 400, 500, 512, 600, 750, 800, 1000,
    1024, 1200, 1500, 2000, 2048, 2500, 3000, 4000, 4096, 5000, 8000, 10_000
  };

  /**
   * One result.
   *
   * @param timely an arrival that lies on the line
   */
  record Measurement(double periodNanos, Arrival timely) {}

  private final List<Arrival> window = new ArrayList<>();
  private int misfits;

  /** Takes the next arrival. The result is null unless that ends a window which gives a rate. */
  @Nullable Measurement add(Arrival arrival) {
    Measurement result = null;
    if (window.size() > 1 && arrival.nanos() - window.get(0).nanos() >= WINDOW_NANOS) {
      Measurement line = line();
      if (line.periodNanos() > 0 && (fits(line) || ++misfits > MAX_MISFITS)) {
        misfits = 0;
        result = line;
      }
      window.clear();
    }
    window.add(arrival);
    return result;
  }

  private Measurement line() {
    List<Arrival> hull = new ArrayList<>();
    for (Arrival next : window) {
      while (hull.size() > 1
          && slope(hull.get(hull.size() - 2), hull.get(hull.size() - 1))
              >= slope(hull.get(hull.size() - 1), next)) {
        hull.remove(hull.size() - 1);
      }
      hull.add(next);
    }
    long middle = window.get(0).nanos() + duration() / 2;
    int end = 1;
    while (end < hull.size() - 1 && hull.get(end).nanos() - middle < 0) {
      end++;
    }
    return new Measurement(slope(hull.get(end - 1), hull.get(end)), hull.get(end));
  }

  private long duration() {
    return window.get(window.size() - 1).nanos() - window.get(0).nanos();
  }

  private static double slope(Arrival from, Arrival to) {
    return (double) (to.nanos() - from.nanos()) / (double) (to.samples() - from.samples());
  }

  /** It does not if samples went missing unseen, which would make the device seem slow. */
  private boolean fits(Measurement line) {
    Map<Long, Double> nearest = new HashMap<>();
    for (Arrival one : window) {
      nearest.merge(
          3 * (one.nanos() - window.get(0).nanos()) / (duration() + 1),
          one.nanosBehind(line.timely(), line.periodNanos()),
          Math::min);
    }
    return Collections.max(nearest.values()) < MAX_MISFIT_NANOS;
  }

  /**
   * The rate that a measured one most likely stands for. A model fits one rate only, so the next
   * run must come to the same.
   */
  static double nominal(double measuredHz) {
    return Arrays.stream(COMMON_RATES_HZ)
        .filter(rate -> Math.abs(measuredHz / rate - 1) <= SNAP)
        .boxed()
        .min(Comparator.comparingDouble(rate -> Math.abs(measuredHz - rate)))
        .orElse(BigDecimal.valueOf(measuredHz).round(new MathContext(2)).doubleValue());
  }
}
