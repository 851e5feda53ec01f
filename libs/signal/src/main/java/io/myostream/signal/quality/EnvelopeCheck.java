package io.myostream.signal.quality;

import io.myostream.signal.Signal;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Notices a signal that a device has rectified, and perhaps smoothed.
 *
 * <p>Raw EMG swings evenly about its mean, even when a converter's offset keeps it positive, and
 * changes much within 5 ms. An envelope is never negative, comes down near its floor, and is either
 * slow or lopsided. One that has only rested so far may not show yet, so a live source should ask
 * again as samples come.
 */
public final class EnvelopeCheck implements Consumer<Signal> {
  private static final int MIN_SAMPLES = 100;
  private static final double LAG_SECONDS = 0.005;
  private static final int MAX_LAG = 1024;

  /**
   * The mean squared change over the lag, as a share of that of white noise, below which it is
   * slow.
   */
  private static final double SLOW = 0.1;

  /**
   * Rectified Gaussian noise has a skewness of 1, and its mean is 1.3 deviations above its floor.
   */
  private static final double MIN_SKEWNESS = 0.6;

  private static final double MAX_DEVIATIONS_ABOVE_FLOOR = 1.6;

  /** An offset or a drift stays far from zero, as a share of the mean. */
  private static final double MAX_FLOOR = 0.6;

  /** A low-pass filter's undershoot, as a share of the highest value. */
  private static final double MAX_UNDERSHOOT = 0.03;

  private final Channel[] channels;
  private final int lag;
  private long count;

  /** For a signal of this kind. */
  public EnvelopeCheck(int channelCount, double rateHz) {
    lag = (int) Math.max(1, Math.min(MAX_LAG, Math.round(LAG_SECONDS * rateHz)));
    channels = Stream.generate(Channel::new).limit(channelCount).toArray(Channel[]::new);
  }

  @Override
  public void accept(Signal block) {
    for (int c = 0; c < channels.length; c++) {
      float[] values = block.channel(c);
      for (int i = 0; i < block.length(); i++) {
        channels[c].add(values[i], count + i);
      }
    }
    count += block.length();
  }

  /**
   * Whether the samples so far look like an envelope: none is negative, and half the channels do.
   */
  public boolean isEnvelope() {
    int live = 0;
    int envelopes = 0;
    for (Channel channel : channels) {
      if (channel.low < -MAX_UNDERSHOOT * channel.high) {
        return false;
      }
      if (channel.low < channel.high) {
        live++;
        envelopes += channel.isEnvelope() ? 1 : 0;
      }
    }
    return count >= MIN_SAMPLES + lag && live > 0 && 2 * envelopes >= live;
  }

  /** Sums are of the distance from the first value, so that an offset costs no precision. */
  private final class Channel {
    private final float[] recent = new float[lag];
    private float low = Float.POSITIVE_INFINITY;
    private float high = Float.NEGATIVE_INFINITY;
    private double origin;
    private double sum;
    private double squares;
    private double cubes;
    private double changes;

    void add(float value, long index) {
      origin = index == 0 ? value : origin;
      double x = value - origin;
      sum += x;
      squares += x * x;
      cubes += x * x * x;
      int slot = (int) (index % lag);
      double change = index < lag ? 0 : value - recent[slot];
      changes += change * change;
      recent[slot] = value;
      low = Math.min(low, value);
      high = Math.max(high, value);
    }

    boolean isEnvelope() {
      double n = (double) count;
      double shift = sum / n;
      double variance = squares / n - shift * shift;
      double deviation = Math.sqrt(variance);
      double skewness =
          (cubes / n - 3 * shift * variance - shift * shift * shift) / (variance * deviation);
      double mean = origin + shift;
      boolean slow = changes / n < SLOW * 2 * variance;
      boolean lopsided =
          skewness > MIN_SKEWNESS && mean - low < MAX_DEVIATIONS_ABOVE_FLOOR * deviation;
      return low < MAX_FLOOR * mean && (slow || lopsided);
    }
  }
}
