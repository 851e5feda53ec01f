package io.myostream.devices.gateway;

import io.myostream.schemas.Frames;
import io.myostream.signal.Numbers;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;

/** A device's declared rate and its measured one, which outlast its connections. */
final class DeviceRate {
  private static final int REMEMBERED = 3;
  private static final double WRONG = 0.03;

  /** Over a link that queues, a greater change of rate is a queue that grows or drains. */
  private static final double MAX_CHANGE = 1.01;

  private final double statedHz;
  private final Consumer<String> notices;
  private final Deque<Double> periods = new ArrayDeque<>();
  private double declaredHz;
  private double shortestPeriod;
  private double longestPeriod;
  private boolean named;

  /** For a device that is said to have this rate, or 0. */
  DeviceRate(double statedHz, Consumer<String> notices) {
    this.statedHz = statedHz;
    this.notices = notices;
    declaredHz = statedHz;
  }

  /** Takes a measurement, and names a rate that it finds or refutes. */
  void measured(double periodNanos) {
    double hz = 1e9 / periodNanos;
    if (declaredHz == 0) {
      if (RateMeter.nominal(hz) < 1 || RateMeter.nominal(hz) > Frames.MAX_RATE_HZ) {
        throw new IllegalArgumentException(
            "samples come at %s Hz, which is no live EMG; if this is a recording, give its --rate"
                .formatted(Numbers.plain(RateMeter.nominal(hz))));
      }
      declaredHz = RateMeter.nominal(hz);
      notices.accept(
          "Measured %1$s Hz, taken as %2$s Hz. A model fits one rate, so give --rate %2$s from now on."
              .formatted(Numbers.plain(Math.rint(10 * hz) / 10), Numbers.plain(declaredHz)));
    }
    if (periods.isEmpty()) {
      shortestPeriod = Math.min(periodNanos, 1e9 / declaredHz) / MAX_CHANGE;
      longestPeriod = Math.max(periodNanos, 1e9 / declaredHz) * MAX_CHANGE;
    } else if (periods.size() == REMEMBERED) {
      periods.removeFirst();
    }
    periods.add(periodNanos);
    if (!named && Math.abs(measuredHz() / declaredHz - 1) > (statedHz > 0 ? WRONG : 2 * WRONG)) {
      named = true;
      notices.accept(
          "Warning: the rate is %s as %s Hz, but samples come at about %3$s Hz; if that is the device's rate, start again with --rate %3$s."
              .formatted(
                  statedHz > 0 ? "stated" : "taken",
                  Numbers.plain(Math.rint(1000 * declaredHz) / 1000),
                  Numbers.plain(RateMeter.nominal(measuredHz()))));
    }
  }

  double statedHz() {
    return statedHz;
  }

  /** The rate that frames carry, or 0 until it has been measured. */
  double declaredHz() {
    return declaredHz;
  }

  /** The median of the latest measurements, or 0. */
  double measuredHz() {
    return periods.isEmpty()
        ? 0
        : 1e9 / periods.stream().sorted().toList().get((periods.size() - 1) / 2);
  }

  /** The time between samples to judge their age by. */
  double periodNanos(boolean queues) {
    if (periods.isEmpty()) {
      return 1e9 / declaredHz;
    }
    double period = 1e9 / measuredHz();
    return queues ? Math.max(shortestPeriod, Math.min(longestPeriod, period)) : period;
  }
}
