package io.myostream.signal.quality;

import io.myostream.signal.Signal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Watches an unbroken stream of unfiltered samples for channels that cannot be trusted. Its
 * findings do not depend on how the samples are cut into frames. Not safe for several threads.
 */
public final class ChannelMonitor {
  /** Holds a whole number of cycles of both mains frequencies. */
  private static final double BLOCK_SECONDS = 0.1;

  /** At this rate and below, devices send envelopes, which rightly lie still at rest. */
  private static final double ENVELOPE_RATE_HZ = 100;

  /** A signal that spans fewer steps of its converter is often at its extremes by chance. */
  private static final int RAILED_MIN_STEPS = 100;

  /**
   * Hum is often most of a resting channel's power. It is a fault only if the channel is also this
   * many times as strong as the weakest movement.
   */
  private static final double HUM_OVER_EFFORT = 2;

  /** What can be wrong with a channel. */
  public enum Cause {
    FLAT,
    RAILED,
    HUM;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** A faulty channel, counted from 1. */
  public record Fault(int channel, Cause cause) {
    @Override
    public String toString() {
      return "channel " + channel + " is " + (cause == Cause.HUM ? "swamped by hum" : cause);
    }
  }

  private final QualityLimits limits;
  private final double rateHz;
  private final double effortLevel;
  private final int flatSamples;
  private final long recoverySamples;
  private final float[][] block;
  private final int[] unchanged;
  private final double[] powers;
  private final double[] sorted;
  private final long[] faultyAt;
  private final @Nullable Cause[] causes;

  /** The sample counts at which faults were found: all of the last push, and one before. */
  private final TreeSet<Long> findings = new TreeSet<>();

  private float smallestStep = Float.POSITIVE_INFINITY;
  private float rail = Float.POSITIVE_INFINITY;
  private long seen;

  /**
   * Starts with no samples.
   *
   * @param effortLevel the level of a weak movement; 0 if unknown
   */
  public ChannelMonitor(int channels, double rateHz, QualityLimits limits, double effortLevel) {
    this.limits = limits;
    this.rateHz = rateHz;
    this.effortLevel = effortLevel;
    flatSamples =
        limits.flatMs() == 0
            ? Integer.MAX_VALUE
            : (int) Math.max(2, Math.round(limits.flatMs() * rateHz / 1000));
    recoverySamples = Math.round(limits.recoveryMs() * rateHz / 1000);
    block = new float[channels][(int) Math.max(1, Math.round(BLOCK_SECONDS * rateHz))];
    unchanged = new int[channels];
    powers = new double[channels];
    sorted = new double[channels];
    faultyAt = new long[channels];
    causes = new Cause[channels];
  }

  /** Tells it the step and the greatest value of a converter, where these are known. */
  public void converter(double step, double greatest) {
    smallestStep = Math.min(smallestStep, (float) step);
    rail = (float) greatest;
  }

  /** Takes the next samples. */
  public void push(Signal samples) {
    if (rateHz <= ENVELOPE_RATE_HZ) {
      return;
    }
    while (findings.size() > 1) {
      findings.pollFirst();
    }
    int size = block[0].length;
    for (int from = 0; from < samples.length(); ) {
      int at = (int) (seen % size);
      int count = Math.min(size - at, samples.length() - from);
      for (int c = 0; c < block.length; c++) {
        take(c, samples.channel(c), from, at, count);
      }
      from += count;
      seen += count;
      if (seen % size == 0) {
        judgeBlock();
      }
    }
  }

  private void take(int channel, float[] samples, int from, int at, int count) {
    float[] kept = block[channel];
    float last = kept[(at == 0 ? kept.length : at) - 1];
    int run = unchanged[channel];
    float least = smallestStep;
    for (int i = 0; i < count; i++) {
      float value = samples[from + i];
      float step = Math.abs(value - last);
      if (step > 0) {
        run = 1;
        least = step < least ? step : least;
      } else if (run < flatSamples && ++run == flatSamples) {
        found(channel, stuck(value), seen + i + 1);
      }
      kept[at + i] = value;
      last = value;
    }
    unchanged[channel] = run;
    smallestStep = least;
  }

  private Cause stuck(float value) {
    return Math.abs(value) >= rail ? Cause.RAILED : Cause.FLAT;
  }

  private void judgeBlock() {
    for (int c = 0; c < block.length; c++) {
      judge(c);
    }
    System.arraycopy(powers, 0, sorted, 0, powers.length);
    Arrays.sort(sorted);
    double faint = sorted[sorted.length / 2] * limits.flatShare() * limits.flatShare();
    for (int c = 0; c < block.length; c++) {
      if (powers[c] > 0 && powers[c] < faint) {
        found(c, Cause.FLAT, seen);
      }
    }
  }

  private void judge(int channel) {
    float[] x = block[channel];
    float low = x[0];
    float high = x[0];
    double sum = 0;
    for (float value : x) {
      low = value < low ? value : low;
      high = value > high ? value : high;
      sum += value;
    }
    double mean = sum / x.length;
    double squares = 0;
    int pinned = 0;
    for (float value : x) {
      squares += (value - mean) * (value - mean);
      pinned += value == low || value == high ? 1 : 0;
    }
    double power = low == high ? 0 : squares / x.length;
    powers[channel] = power;
    if (unchanged[channel] >= flatSamples) {
      found(channel, stuck(x[x.length - 1]), seen);
    } else if (pinned > limits.railedShare() * x.length
        && high - low >= RAILED_MIN_STEPS * smallestStep) {
      found(channel, Cause.RAILED, seen);
    } else if (Math.sqrt(power) > HUM_OVER_EFFORT * effortLevel
        && Math.min(power, Math.max(tone(x, mean, 50), tone(x, mean, 60)))
            > limits.humShare() * power) {
      found(channel, Cause.HUM, seen);
    }
  }

  /** The power at one frequency, by Goertzel's recurrence. */
  private double tone(float[] x, double mean, double hz) {
    if (hz >= rateHz / 2) {
      return 0;
    }
    double factor = 2 * Math.cos(2 * Math.PI * hz / rateHz);
    double last = 0;
    double before = 0;
    for (float value : x) {
      double next = value - mean + factor * last - before;
      before = last;
      last = next;
    }
    return 2 * (last * last + before * before - factor * last * before) / x.length / x.length;
  }

  private void found(int channel, Cause cause, long at) {
    if (!limits.ignoredChannels().contains(channel + 1)) {
      causes[channel] = cause;
      faultyAt[channel] = at;
      findings.add(at);
    }
  }

  /** How many samples it has judged. */
  public long seen() {
    return seen;
  }

  /**
   * Whether a fault touches the window of this length that ends so many samples before the latest.
   */
  public boolean spoils(long samplesAgo, long length) {
    if (findings.isEmpty()) {
      return false;
    }
    long end = seen - samplesAgo;
    Long latest = findings.floor(end);
    return latest != null && latest > end - length - recoverySamples;
  }

  /** The channels that have been faulty within so many of the latest samples. */
  public List<Fault> faults(long within) {
    List<Fault> faults = new ArrayList<>();
    for (int c = 0; c < causes.length; c++) {
      Cause cause = causes[c];
      if (cause != null && faultyAt[c] >= seen - within) {
        faults.add(new Fault(c + 1, cause));
      }
    }
    return faults;
  }
}
