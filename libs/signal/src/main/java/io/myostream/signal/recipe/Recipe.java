package io.myostream.signal.recipe;

import io.myostream.signal.Numbers;
import io.myostream.signal.Segmentation;
import io.myostream.signal.filter.Conditioner;
import io.myostream.signal.filter.Conditioning;
import java.util.List;

/**
 * Everything between a device's samples and a model's input.
 *
 * @param sampleRateHz the device's rate, before decimation
 * @param segmentation in samples after decimation
 */
public record Recipe(
    int channels,
    double sampleRateHz,
    Conditioning conditioning,
    Segmentation segmentation,
    Representation representation) {
  /** The window unless another is chosen. */
  public static final double DEFAULT_WINDOW_SECONDS = 0.2;

  /** The hop unless another is chosen. */
  public static final double DEFAULT_HOP_SECONDS = 0.04;

  /** A window, and the state that holds one, must fit a Kafka record of the usual 1 MB. */
  private static final int MAX_VALUES = 200_000;

  /** Devices state the same clock with more or fewer digits, such as 1259 and 1259.259. */
  private static final double RATE_TOLERANCE = 0.001;

  public Recipe {
    if (channels < 1 || !(sampleRateHz > 0) || Double.isInfinite(sampleRateHz)) {
      throw new IllegalArgumentException(
          "a recipe needs channels and a rate, got " + describe(channels, sampleRateHz));
    }
    conditioning.requireFits(sampleRateHz);
    long values = channels * ((long) segmentation.length() + representation.reach());
    if (values > MAX_VALUES
        || size(representation.shape(channels, segmentation.length())) > MAX_VALUES) {
      throw new IllegalArgumentException(
          "a window of "
              + segmentation.length()
              + " samples"
              + (representation.reach() == 0 ? "" : " with its history")
              + " on "
              + channels
              + " channels holds more than "
              + MAX_VALUES
              + " values; shorten it or decimate");
    }
  }

  /** The recipe of a device with no model: filtered samples in the default windows. */
  public static Recipe defaultFor(int channels, double rateHz) {
    return new Recipe(
        channels,
        rateHz,
        Conditioning.parse(Conditioning.defaultFilters(rateHz, 0), 1),
        new Segmentation(
            (int) Math.max(1, Math.round(DEFAULT_WINDOW_SECONDS * rateHz)),
            (int) Math.max(1, Math.round(DEFAULT_HOP_SECONDS * rateHz))),
        new Representation.Samples());
  }

  /** Words for a kind of signal, such as "8 channels at 200 Hz". */
  public static String describe(int channels, double rateHz) {
    return channels
        + (channels == 1 ? " channel at " : " channels at ")
        + Numbers.plain(rateHz)
        + " Hz";
  }

  /** Whether two stated rates mean the same clock. */
  public static boolean sameRate(double oneHz, double otherHz) {
    return Math.abs(oneHz - otherHz) <= RATE_TOLERANCE * oneHz;
  }

  /** Whether a signal of this kind may go through it. */
  public boolean fits(int signalChannels, double rateHz) {
    return signalChannels == channels && sameRate(sampleRateHz, rateHz);
  }

  /** The same recipe ending in another representation. */
  public Recipe with(Representation other) {
    return new Recipe(channels, sampleRateHz, conditioning, segmentation, other);
  }

  /** The dimensions of one window's tensor. */
  public List<Integer> shape() {
    return representation.shape(channels, segmentation.length());
  }

  /** The number of values in one window's tensor. */
  public int tensorSize() {
    return (int) size(shape());
  }

  private static long size(List<Integer> shape) {
    return shape.stream().mapToLong(d -> d).reduce(1, (a, b) -> a * b);
  }

  /** The length of a window in the device's own samples. */
  public long windowSamples() {
    return (long) segmentation.length() * conditioning.decimation();
  }

  /** The same with its history: all the samples that one tensor depends on. */
  public long inputSamples() {
    return windowSamples() + (long) representation.reach() * conditioning.decimation();
  }

  /** The rate after decimation. */
  public double windowRateHz() {
    return sampleRateHz / conditioning.decimation();
  }

  /** Starts the filters for one stream. */
  public Conditioner conditioner() {
    return conditioning.open(channels, sampleRateHz);
  }

  /** A new extractor for this recipe's windows. */
  public Extractor extractor() {
    return representation.extractor(channels, segmentation.length(), windowRateHz());
  }
}
