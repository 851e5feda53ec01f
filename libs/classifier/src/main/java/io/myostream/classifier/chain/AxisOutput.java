package io.myostream.classifier.chain;

import static java.util.Objects.requireNonNullElse;

import io.myostream.classifier.control.AxisTuning;
import io.myostream.classifier.control.TrainedAxes;

/**
 * One axis on its way to a robot: the 1€ filter, the dead zone, the gain, the range and the rate
 * limit, in that order. It remembers the last value that it gave.
 */
final class AxisOutput {
  private static final double SPEED_DEAD_ZONE = 0.1;

  private final TrainedAxes.Axis axis;
  private final AxisTuning tuning;
  private final boolean speed;
  private final double deadZone;
  private final double centre;
  private final float min;
  private final float max;
  private OneEuroFilter filter = new OneEuroFilter();

  /** NaN for a position that has had no value. */
  private float last = Float.NaN;

  AxisOutput(TrainedAxes.Axis axis, AxisTuning tuning) {
    this.axis = axis;
    this.tuning = tuning;
    speed = requireNonNullElse(tuning.speed(), axis.speed());
    deadZone = requireNonNullElse(tuning.deadZone(), speed ? SPEED_DEAD_ZONE : 0);
    centre = speed ? 0 : axis.rest();
    double below = (double) axis.rest() - axis.min();
    double above = (double) axis.max() - axis.rest();
    boolean reversed = tuning.gain() < 0;
    AxisTuning.Range range =
        requireNonNullElse(
            tuning.range(),
            new AxisTuning.Range(
                (float) (centre - (reversed ? above : below)),
                (float) (centre + (reversed ? below : above))));
    min = speed ? Math.min(0, range.min()) : range.min();
    max = speed ? Math.max(0, range.max()) : range.max();
    hold();
  }

  String name() {
    return axis.name();
  }

  boolean isSpeed() {
    return speed;
  }

  /** Goes on from where the same axis was under another model, or other settings. */
  void continueFrom(AxisOutput before) {
    if (before.speed == speed) {
      last = before.last;
      filter = before.filter;
    }
  }

  /** Follows a finite value in the target's unit, so many seconds after the last. */
  void follow(double target, double seconds) {
    double share = axis.reach() > 0 ? (target - axis.rest()) / axis.reach() : 0;
    double smooth = filter.next(share, seconds, tuning.cutoffHz(), tuning.beta());
    double beyond = Math.signum(smooth) * Math.max(0, Math.abs(smooth) - deadZone) / (1 - deadZone);
    double wanted = centre + tuning.gain() * beyond * axis.reach();
    if (tuning.rateLimit() > 0 && !Float.isNaN(last)) {
      double step = tuning.rateLimit() * ((double) max - min) * seconds;
      wanted = Math.max(last - step, Math.min(last + step, wanted));
    }
    last = Math.max(min, Math.min(max, (float) wanted));
  }

  /** Goes toward rest. A speed leaves out the filter's tail, so only the rate limit delays it. */
  void relax(double seconds) {
    if (speed) {
      filter.restartAt(0);
    }
    follow(axis.rest(), seconds);
  }

  /** Holds still: a speed is 0 at once, and a position stays. */
  void hold() {
    last = speed ? 0 : last;
    filter.restartAt(speed ? 0 : Double.NaN);
  }

  /** NaN for a position that has no value yet, or that is held outside a range set since. */
  float value() {
    return last >= min && last <= max ? last : Float.NaN;
  }
}
