package io.myostream.classifier.control;

import io.myostream.signal.Choices;
import io.myostream.signal.Numbers;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * How one axis answers. A null value follows from the model.
 *
 * @param speed true for a speed, and false for a position
 * @param deadZone the share of the axis's reach around rest that counts as rest
 * @param rateLimit in widths of the range per second; 0 for none
 * @param cutoffHz of the 1€ filter while the axis is steady; 0 for no filter
 * @param beta how many Hz the cut-off rises when the axis moves by its reach in a second
 */
public record AxisTuning(
    @Nullable Boolean speed,
    @Nullable Double deadZone,
    double gain,
    @Nullable Range range,
    double rateLimit,
    double cutoffHz,
    double beta) {
  /** The last parts of the settings' names. */
  static final List<String> NAMES =
      List.of("mode", "dead-zone", "gain", "range", "rate-limit", "cutoff", "beta");

  private static final String AUTO = "auto";
  private static final double MAX_VALUE = 1e9;
  private static final double MAX_DEAD_ZONE = 0.9;

  /** What applies where no setting is given. */
  static final AxisTuning DEFAULTS = new AxisTuning(null, null, 1, null, 5, 1.5, 2);

  /** The least and the most that an axis gives. */
  public record Range(float min, float max) {
    @Override
    public String toString() {
      return min + ".." + max;
    }
  }

  /** Reads the settings whose names start with a prefix. Those not given are as in this one. */
  AxisTuning changed(Choices choices, String prefix) {
    String mode =
        choices.text(
            prefix + "mode",
            speed == null ? AUTO : speed ? "speed" : "position",
            "speed or position. To hold still, a speed is 0 and a position does not change");
    String zone =
        choices.text(
            prefix + "dead-zone",
            deadZone == null ? AUTO : Numbers.plain(deadZone),
            "The share of an axis's reach that counts as rest; auto is 0.1 for a speed, else 0");
    String times =
        choices.text(
            prefix + "gain",
            Numbers.plain(gain),
            "Multiplies an axis's distance from rest; a negative one reverses it");
    String limits =
        choices.text(
            prefix + "range",
            range == null ? AUTO : range.toString(),
            "The least and most that an axis gives, such as -1..1; auto is as trained");
    return new AxisTuning(
        mode(mode, prefix + "mode"),
        zone.equals(AUTO) ? null : within(zone, 0, MAX_DEAD_ZONE, prefix + "dead-zone"),
        within(times, -MAX_VALUE, MAX_VALUE, prefix + "gain"),
        limits.equals(AUTO) ? null : range(limits, prefix + "range"),
        choices.number(
            prefix + "rate-limit",
            rateLimit,
            1000,
            "How many widths of its range an axis may move in a second; 0 is no limit"),
        choices.number(
            prefix + "cutoff",
            cutoffHz,
            1000,
            "The 1 euro filter's cut-off in Hz while an axis is steady; 0 is no smoothing"),
        choices.number(
            prefix + "beta",
            beta,
            1000,
            "How far that cut-off rises as the axis moves, so that it lags less"));
  }

  private static @Nullable Boolean mode(String text, String name) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case AUTO -> null;
      case "speed" -> true;
      case "position" -> false;
      default ->
          throw new IllegalArgumentException(
              name + " must be speed, position or auto, got '" + text + "'");
    };
  }

  private static Range range(String text, String name) {
    String[] ends = text.split("\\.\\.", -1);
    if (ends.length == 2) {
      float min = (float) within(ends[0].strip(), -MAX_VALUE, MAX_VALUE, name);
      float max = (float) within(ends[1].strip(), -MAX_VALUE, MAX_VALUE, name);
      if (min < max) {
        return new Range(min, max);
      }
    }
    throw new IllegalArgumentException(
        name + " must run from a lower number to a higher one, such as -1..1; got '" + text + "'");
  }

  private static double within(String text, double min, double max, String name) {
    double value = Numbers.parse(text, name);
    if (value < min || value > max) {
      throw new IllegalArgumentException(
          name + " must be " + Numbers.plain(min) + " to " + Numbers.plain(max) + ", got " + text);
    }
    return value;
  }

  /** Refuses a range in which a speed could not stop. */
  void requireCanStop(String axis) {
    if (range != null && (range.min() > 0 || range.max() < 0) && !Boolean.FALSE.equals(speed)) {
      throw new IllegalArgumentException(
          "the range of the axis "
              + axis
              + " leaves out 0, so as a speed it could not stop; widen the range, or set its mode"
              + " to position");
    }
  }
}
