package io.myostream.recordings.format;

import io.myostream.recordings.format.StepHistogram.Steps;
import io.myostream.signal.Numbers;
import io.myostream.signal.problem.Remedy;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;

/**
 * Works out the sample rate from the time of each row.
 *
 * <p>A device's own clock steps evenly, and a longer step means lost samples, so the usual step
 * gives the rate. A computer that stamps rows as they arrive gives bursts, whose steps mean
 * nothing, so the rows from the first burst to the last give it.
 */
public final class SampleClock {
  /** Seconds since 1970 passed this in 2001; in any finer unit, a clock is larger still. */
  public static final double EPOCH = 1e9;

  /** A longer step is a pause in the recording, and says nothing of the rate. */
  private static final double PAUSE_SECONDS = 1.5;

  private static final double MAX_LIKELY_HZ = 20_000;
  private static final int MIN_STEPS = 8;

  /** A stretch of steady steps this long is a trial, and not a burst. */
  private static final int MIN_TRIAL_ROWS = 100;

  private final String name;
  private final double unitSeconds;
  private final StepHistogram histogram = new StepHistogram();
  private final Steps longPauses = new Steps();
  private double first = Double.NaN;
  private double last = Double.NaN;
  private double sinceRestart;
  private long stepsSinceRestart;
  private long unstamped;
  private double elapsed;
  private long steps;
  private long jumps;

  /**
   * Follows one clock.
   *
   * @param unitSeconds the seconds in one of its units; 0 if unknown
   */
  public SampleClock(String name, double unitSeconds) {
    this.name = name;
    this.unitSeconds = unitSeconds;
  }

  /** The seconds in one unit of a clock, from its first values or its name's words; or 0. */
  public static double unitOf(List<String> words, double[] firstValues) {
    double[] values = Arrays.stream(firstValues).filter(Double::isFinite).toArray();
    if (values.length < 2) {
      return 0;
    }
    if (values[0] > EPOCH && values[0] < 1e19) {
      return Math.pow(1000, -Math.floor(Math.log10(values[0] / EPOCH) / 3));
    }
    String text = String.join(" ", words).replaceAll("(milli|micro|nano) ", "$1");
    double stated =
        Arrays.stream(text.split(" ", -1))
            .mapToDouble(Units::seconds)
            .filter(unit -> unit > 0)
            .min()
            .orElse(0);
    double risen = 0;
    for (int i = 1; i < values.length; i++) {
      risen += Math.max(0, values[i] - values[i - 1]);
    }
    // Steps this small in milliseconds would be a rate that no EMG device has.
    return stated > 0 ? stated : risen / (values.length - 1) <= 0.021 ? 1 : 0;
  }

  /** Takes the next row's time, or NaN if it has none. */
  public void accept(double time) {
    if (!Double.isFinite(time)) {
      unstamped++;
      return;
    }
    double step = (time - last) * (unitSeconds > 0 ? unitSeconds : 1);
    double pause = unitSeconds > 0 ? PAUSE_SECONDS : Double.POSITIVE_INFINITY;
    if (Double.isNaN(last)) {
      first = time;
    } else if (step < -pause || (stepsSinceRestart >= MIN_STEPS && step < -sinceRestart / 2)) {
      jumps++;
      sinceRestart = 0;
      stepsSinceRestart = 0;
    } else if (step > pause) {
      jumps++;
      longPauses.add(step, steps + unstamped + longPauses.count, elapsed + longPauses.sum + step);
      steps += unstamped;
    } else {
      elapsed += step;
      sinceRestart += step;
      steps += unstamped + 1;
      stepsSinceRestart++;
      if (step > 0) {
        histogram.add(step, steps, elapsed);
      }
    }
    unstamped = 0;
    last = time;
  }

  /**
   * Rows to a second, or to a unit if that is unknown; NaN if the times do not tell.
   *
   * @param error as a share of the pace
   * @param skips the steps that are taken for lost samples
   * @param jumps those that are taken for pauses
   */
  private record Estimate(double pace, double error, long skips, long jumps) {}

  private Estimate estimate() {
    double mean = elapsed / (double) steps;
    double rounding = 2.0 / (double) steps;
    if (longPauses.count >= 2
        && longPauses.count == jumps
        && mean < 1 / MAX_LIKELY_HZ
        && steps > jumps) {
      return new Estimate(longPauses.pace(), 0.03, 0, 0);
    }
    if (!(elapsed > 0) || jumps > steps / 10) {
      return new Estimate(Double.NaN, 0, 0, jumps);
    }
    Steps usual = histogram.commonest();
    Steps longer = histogram.atLeast(1.75 * usual.mean());
    boolean steady =
        usual.count >= 0.8 * (double) steps
            && 2 * (steps - usual.count - longer.count) <= longer.count;
    Steps gaps = histogram.atLeast(3 * mean);
    boolean trials =
        steady && steps >= MIN_TRIAL_ROWS * gaps.count && usual.mean() >= 1 / MAX_LIKELY_HZ * 2;
    if (gaps.sum > elapsed / 2 && !trials) {
      double pace = gaps.pace();
      // Over many bursts the two agree, and the whole span is the better measure.
      return new Estimate(
          gaps.count < 2 ? Double.NaN : Math.abs(pace * mean - 1) < 0.002 ? 1 / mean : pace,
          0.02,
          0,
          jumps);
    }
    // A clock of whole milliseconds steps by 1 and now and then by 2 at 950 Hz, with nothing lost.
    double digits = Math.log10(usual.mean());
    boolean rounded =
        Math.abs(digits - Math.rint(digits)) < 1e-3 && longer.mean() < 2.1 * usual.mean();
    return steady && !rounded && longer.count > 0 && mean > 1.002 * usual.mean()
        ? new Estimate(1 / usual.mean(), rounding, longer.count, jumps)
        : new Estimate(1 / mean, rounding, 0, jumps);
  }

  /**
   * Gives the reading its rate if it has none yet, and notes what is odd about the times.
   *
   * @param samplesPerRow usually 1
   * @param possibleRates those that the device can have; empty for any
   */
  public void report(Reading reading, int samplesPerRow, List<Integer> possibleRates) {
    Estimate estimate = estimate();
    double measured = estimate.pace() * samplesPerRow;
    if (estimate.jumps() > 0) {
      reading.warn(
          "the times jump "
              + times(estimate.jumps())
              + "; the samples are read as if there were no pause");
    }
    if (estimate.skips() > 0 && unitSeconds > 0) {
      reading.warn(
          "the times skip ahead "
              + times(estimate.skips())
              + ", as if samples were lost: the usual step gives "
              + shown(measured)
              + " Hz, and all steps together "
              + shown((double) steps / elapsed * samplesPerRow)
              + " Hz");
    }
    reading.setClock(
        Double.isNaN(first) ? 0 : first * unitSeconds,
        estimate.jumps() + estimate.skips() > 0,
        hertz -> objection(hertz, measured, 0.02 + estimate.error()));
    if (reading.rateHz() > 0) {
      return;
    }
    if (unitSeconds == 0) {
      reading.doubtRate("the time column '" + name + "' does not say its unit");
    } else if (!(measured > 0 && measured < 1e7)) {
      reading.doubtRate("the time column '" + name + "' does not rise steadily");
    } else if (!possibleRates.isEmpty()) {
      possibleRates.stream()
          .filter(rate -> Math.abs(measured / rate - 1) < 0.1)
          .findFirst()
          .ifPresentOrElse(
              rate -> reading.setRate(rate, "board's rates and the time column"),
              () ->
                  reading.doubtRate(
                      "its times suggest "
                          + Math.round(measured)
                          + " Hz, which that board does not have"));
    } else {
      // Rounded times put the span out by up to half a step, and a whole rate is far likelier.
      boolean whole =
          Math.abs(measured - Math.rint(measured)) < Math.min(0.1, 0.5 * measured / (double) steps);
      reading.setMeasuredRate(
          whole ? Math.rint(measured) : Math.rint(measured * 1000) / 1000, "time column");
      if (measured > MAX_LIKELY_HZ) {
        reading.warn(
            "the time column gives "
                + shown(measured)
                + " Hz, far above the usual for EMG; if its unit is misread, state the rate",
            Remedy.STATE_RATE);
      }
    }
  }

  private Optional<String> objection(double hertz, double measured, double tolerance) {
    if (steps < MIN_STEPS || !(measured > 0)) {
      return Optional.empty();
    }
    // In an unknown unit the times may be ticks of any clock, unless a usual unit nearly fits.
    double rate =
        unitSeconds > 0
            ? measured
            : DoubleStream.of(1, 1e3, 1e6, 1e9)
                .map(scale -> measured * scale)
                .filter(one -> one > hertz / 6 && one < hertz * 6)
                .findFirst()
                .orElse(hertz);
    return Math.abs(rate / hertz - 1) > tolerance
        ? Optional.of(
            "the time column " + (unitSeconds > 0 ? "gives " : "suggests ") + shown(rate) + " Hz")
        : Optional.empty();
  }

  private static String shown(double hertz) {
    return Numbers.plain(Math.rint(10 * hertz) / 10);
  }

  private static String times(long count) {
    return count + (count == 1 ? " time" : " times");
  }
}
