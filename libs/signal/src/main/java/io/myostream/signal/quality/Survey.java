package io.myostream.signal.quality;

import io.myostream.signal.Signal;
import io.myostream.signal.problem.InputWarning;
import io.myostream.signal.problem.Remedy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.jtransforms.fft.DoubleFFT_1D;

/** Sums up a recording of any length in one pass, and names what looks wrong with it. */
public final class Survey implements Consumer<Signal> {
  /** A channel is railed if this share of its samples sit at its highest or lowest value... */
  private static final double RAILED_SHARE = 0.01;

  /** ...unless it spans so few steps that a quiet signal would do the same. */
  private static final int RAILED_MIN_STEPS = 100;

  private static final int RAILED_MIN_COUNT = 10;
  private static final double REPEATED_SHARE = 0.25;

  /** Hum counts once it is this share of the power above 10 Hz, and stands this far out. */
  private static final double HUM_SHARE = 0.1;

  private static final double HUM_PEAK = 5;
  private static final int MAX_SEGMENT = 1 << 15;

  private static final class Tally {
    double sum;
    float low = Float.POSITIVE_INFINITY;
    float high = Float.NEGATIVE_INFINITY;
    long atLow;
    long atHigh;
    float last;
    float smallestStep = Float.POSITIVE_INFINITY;

    /** Returns whether the value differs from the one before. */
    boolean add(float value, boolean first) {
      sum += value;
      atLow = value < low ? 1 : atLow + (value == low ? 1 : 0);
      atHigh = value > high ? 1 : atHigh + (value == high ? 1 : 0);
      low = Math.min(low, value);
      high = Math.max(high, value);
      float step = first ? 0 : Math.abs(value - last);
      smallestStep = step > 0 ? Math.min(smallestStep, step) : smallestStep;
      last = value;
      return first || step > 0;
    }
  }

  private final double rateHz;
  private final Tally[] tallies;
  private final double[][] segments;
  private final double[][] power;
  private final double[] taper;
  private final DoubleFFT_1D transform;
  private long count;
  private long repeated;

  /** For a recording of this size. Its spectra are means over segments of about a second. */
  public Survey(int channels, double rateHz, long samples) {
    this.rateHz = rateHz;
    int length =
        Integer.highestOneBit(
            (int) Math.max(2, Math.min(Math.min(MAX_SEGMENT, samples), (long) (2 * rateHz))));
    tallies = Stream.generate(Tally::new).limit(channels).toArray(Tally[]::new);
    segments = new double[channels][length];
    power = new double[channels][length / 2];
    taper =
        IntStream.range(0, length)
            .mapToDouble(i -> 0.5 - 0.5 * Math.cos(2 * Math.PI * i / length))
            .toArray();
    transform = new DoubleFFT_1D(length);
  }

  @Override
  public void accept(Signal block) {
    for (int i = 0; i < block.length(); i++) {
      boolean changed = false;
      int at = (int) (count % taper.length);
      for (int c = 0; c < tallies.length; c++) {
        changed |= tallies[c].add(block.channel(c)[i], count == 0);
        segments[c][at] = block.channel(c)[i];
      }
      repeated += changed ? 0 : 1;
      if (++count % taper.length == 0) {
        IntStream.range(0, tallies.length).forEach(this::addSpectrum);
      }
    }
  }

  private void addSpectrum(int channel) {
    double[] x = segments[channel];
    double mean = Arrays.stream(x).sum() / x.length;
    Arrays.setAll(x, i -> (x[i] - mean) * taper[i]);
    transform.realForward(x);
    for (int k = 1; k < x.length / 2; k++) {
      power[channel][k] += x[2 * k] * x[2 * k] + x[2 * k + 1] * x[2 * k + 1];
    }
  }

  public double mean(int channel) {
    return tallies[channel].sum / (double) count;
  }

  /** The width of one bin of {@link #density}. */
  public double binHz() {
    return rateHz / taper.length;
  }

  /** A channel's power per hertz in each bin from 0 up. */
  public double[] density(int channel) {
    long whole = Math.max(1, count / taper.length);
    double scale = 2 / (rateHz * Arrays.stream(taper).map(w -> w * w).sum() * (double) whole);
    return Arrays.stream(power[channel]).map(p -> p * scale).toArray();
  }

  /**
   * A sentence for each kind of fault found. An envelope rightly rests on its floor, and is slow.
   */
  public List<String> faults(boolean envelope) {
    return codedFaults(envelope).stream().map(InputWarning::message).toList();
  }

  /** The same with their remedies. */
  public List<InputWarning> codedFaults(boolean envelope) {
    List<InputWarning> faults = new ArrayList<>();
    name(
        faults,
        c -> tallies[c].low == tallies[c].high && count > 1,
        "flat signal on %s; check the electrode, or leave the column out",
        Remedy.IGNORE_COLUMNS);
    name(
        faults,
        c -> isRailed(tallies[c], envelope),
        "railed signal on %s: it often sits at the end of its range; lower the gain, or check the"
            + " contact",
        null);
    for (int mains : new int[] {50, 60}) {
      name(
          faults,
          c -> hums(c, mains),
          "mains hum at "
              + mains
              + " Hz on %s; stating that frequency puts a notch in the default filter",
          Remedy.STATE_MAINS);
    }
    double share = (double) repeated / (double) count;
    if (!envelope
        && share > REPEATED_SHARE
        && Arrays.stream(tallies).anyMatch(tally -> tally.low < tally.high)) {
      faults.add(
          new InputWarning(
              "about "
                  + 10 * Math.round(10 * share)
                  + " % of the rows repeat the row before, so the device's true rate may be lower",
              null));
    }
    return faults;
  }

  private void name(
      List<InputWarning> faults, IntPredicate faulty, String sentence, @Nullable Remedy remedy) {
    List<String> numbers =
        IntStream.range(0, tallies.length)
            .filter(faulty)
            .mapToObj(c -> String.valueOf(c + 1))
            .toList();
    if (!numbers.isEmpty()) {
      faults.add(
          new InputWarning(
              sentence.replace(
                  "%s",
                  numbers.size() == 1
                      ? "channel " + numbers.get(0)
                      : numbers.size() == tallies.length
                          ? "all channels"
                          : "channels " + String.join(", ", numbers)),
              remedy));
    }
  }

  private boolean isRailed(Tally tally, boolean envelope) {
    long pinned = Math.max(envelope ? 0 : tally.atLow, tally.atHigh);
    return pinned >= RAILED_MIN_COUNT
        && pinned >= RAILED_SHARE * (double) count
        && (tally.high - tally.low) / tally.smallestStep >= RAILED_MIN_STEPS;
  }

  private boolean hums(int channel, int mainsHz) {
    if (binHz() > 2 || mainsHz + 8 > rateHz / 2) {
      return false;
    }
    double reach = Math.max(1.5, 2 * binHz());
    DoubleSummaryStatistics at = band(channel, mainsHz - reach, mainsHz + reach);
    double beside =
        Math.min(
            band(channel, mainsHz - 8, mainsHz - reach).getAverage(),
            band(channel, mainsHz + reach, mainsHz + 8).getAverage());
    return at.getSum() > HUM_SHARE * band(channel, 10, rateHz).getSum()
        && at.getAverage() > HUM_PEAK * beside;
  }

  private DoubleSummaryStatistics band(int channel, double fromHz, double toHz) {
    return IntStream.range(0, power[channel].length)
        .filter(k -> k * binHz() >= fromHz && k * binHz() < toHz)
        .mapToDouble(k -> power[channel][k])
        .summaryStatistics();
  }
}
