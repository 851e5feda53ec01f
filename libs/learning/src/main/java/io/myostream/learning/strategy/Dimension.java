package io.myostream.learning.strategy;

import io.myostream.signal.Numbers;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.OptionalDouble;

/** One thing that a search varies. Strategies see it as places from 0 to 1. */
public sealed interface Dimension {
  /** The name of the setting. */
  String name();

  /** The setting at a place, as an option would write it. */
  String valueAt(double place);

  /** The one place that stands for all places which give the same value. */
  double snap(double place);

  /** How many values it has; infinite if they are real numbers. */
  double size();

  /** The place of a value; empty if it is none of its values. */
  OptionalDouble placeOf(String value);

  /**
   * Numbers from {@code min} to {@code max}, both included.
   *
   * @param log equal ratios are equally far apart
   * @param unit written after each number
   */
  record Range(String name, double min, double max, boolean whole, boolean log, String unit)
      implements Dimension {
    private static final MathContext DIGITS = new MathContext(4);

    public Range {
      if (!(min < max) || (log && min <= 0)) {
        throw new IllegalArgumentException(
            "the range of "
                + name
                + " needs a min below its max"
                + (log ? ", and above 0 for a log scale" : ""));
      }
    }

    @Override
    public String valueAt(double place) {
      return text(numberAt(place));
    }

    /** The value nearest to a number. */
    public String text(double number) {
      return Numbers.plain(nearest(number)) + unit;
    }

    /** The number in one of its values. */
    public double numberOf(String value) {
      return Double.parseDouble(value.substring(0, value.length() - unit.length()));
    }

    @Override
    public double snap(double place) {
      return whole ? (scaled(nearest(numberAt(place))) - low()) / (high() - low()) : place;
    }

    @Override
    public double size() {
      return whole ? max - min + 1 : Double.POSITIVE_INFINITY;
    }

    @Override
    public OptionalDouble placeOf(String value) {
      if (!value.endsWith(unit)
          || !value
              .substring(0, value.length() - unit.length())
              .matches("-?[\\d.]+([eE]-?\\d+)?")) {
        return OptionalDouble.empty();
      }
      double number = numberOf(value);
      return number < min || number > max
          ? OptionalDouble.empty()
          : OptionalDouble.of((scaled(number) - low()) / (high() - low()));
    }

    private double numberAt(double place) {
      double scaled = low() + place * (high() - low());
      return log ? Math.exp(scaled) : scaled;
    }

    private double nearest(double number) {
      double rounded =
          whole ? Math.rint(number) : new BigDecimal(number).round(DIGITS).doubleValue();
      return Math.max(min, Math.min(max, rounded));
    }

    /** Half a step beyond the ends, so that they get as much room as other whole numbers. */
    private double low() {
      return scaled(whole ? min - 0.5 : min);
    }

    private double high() {
      return scaled(whole ? max + 0.5 : max);
    }

    private double scaled(double number) {
      return log ? Math.log(number) : number;
    }
  }

  /** Values in no order. */
  record Choice(String name, List<String> values) implements Dimension {
    public Choice {
      values = values.stream().distinct().toList();
      if (values.isEmpty()) {
        throw new IllegalArgumentException("the list of values of " + name + " is empty");
      }
    }

    @Override
    public String valueAt(double place) {
      return values.get(indexAt(place));
    }

    @Override
    public double snap(double place) {
      return (indexAt(place) + 0.5) / values.size();
    }

    @Override
    public double size() {
      return values.size();
    }

    @Override
    public OptionalDouble placeOf(String value) {
      return values.contains(value)
          ? OptionalDouble.of((values.indexOf(value) + 0.5) / values.size())
          : OptionalDouble.empty();
    }

    private int indexAt(double place) {
      return Math.min(values.size() - 1, (int) (place * values.size()));
    }
  }
}
