package io.myostream.signal.feature;

import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A feature that is computed on each channel alone.
 *
 * @param values how many values it gives for one channel
 * @param setting what a user may write after its name, as in {@code WAMP:0.05}; null for nothing
 * @param calculators gives each extractor its own calculator, which may own scratch space
 */
record PerChannel(int values, @Nullable Setting setting, Supplier<Calculator> calculators)
    implements Definition {

  /**
   * A feature's one setting.
   *
   * @param unitPower the power of the signal's unit that it is in: 1 for an amplitude, 2 for a
   *     product of two amplitudes, and 0 for a plain number, which cannot be relative to the RMS
   */
  record Setting(double defaultValue, int unitPower) {}

  /** The amplitude that counts as 1, for a feature that is not in proportion to the signal. */
  static final Setting UNIT = new Setting(1, 1);

  /** One number from a channel and the feature's setting. */
  @FunctionalInterface
  interface Formula {
    double of(ChannelWindow channel, double setting);
  }

  /** Computes the feature on one channel after another. */
  @FunctionalInterface
  interface Calculator {
    /** Writes the channel's values to {@code out}, from {@code at}. */
    void write(ChannelWindow channel, double setting, float[] out, int at);
  }

  /** One value for each channel. */
  static PerChannel scalar(ToDoubleFunction<ChannelWindow> formula) {
    return new PerChannel(
        1,
        null,
        () -> (channel, unused, out, at) -> out[at] = narrow(formula.applyAsDouble(channel)));
  }

  /** One value for each channel, which depends on a setting. */
  static PerChannel scalar(Setting setting, Formula formula) {
    return new PerChannel(
        1,
        setting,
        () -> (channel, value, out, at) -> out[at] = narrow(formula.of(channel, value)));
  }

  /** Several values for each channel. */
  static PerChannel vector(int values, Supplier<Calculator> calculators) {
    return new PerChannel(values, null, calculators);
  }

  /** A threshold in the signal's unit. */
  static Setting threshold(double defaultValue) {
    return new Setting(defaultValue, 1);
  }

  /** The nearest finite float. The fifth moment of 32-bit counts can exceed the largest one. */
  private static float narrow(double value) {
    float narrowed = (float) value;
    return Float.isInfinite(narrowed) ? Math.copySign(Float.MAX_VALUE, narrowed) : narrowed;
  }

  @Override
  public List<String> columns(String name, List<Integer> channels) {
    return channels.stream()
        .flatMap(channel -> numbered(name, values).stream().map(part -> part + "_" + (channel + 1)))
        .toList();
  }

  @Override
  public String order(List<Integer> channels) {
    return values == 1
        ? "one value for each channel"
        : "for each channel, its " + values + " values";
  }

  /** The names of a feature's parts: AR1 to AR4, or the bare name if there is only one. */
  static List<String> numbered(String name, int parts) {
    return IntStream.rangeClosed(1, parts).mapToObj(k -> parts == 1 ? name : name + k).toList();
  }
}
