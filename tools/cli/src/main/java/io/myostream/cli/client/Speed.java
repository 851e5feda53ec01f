package io.myostream.cli.client;

import io.myostream.signal.Numbers;

/** How fast recorded signal is sent, as a multiple of real time. Infinity is {@code max}. */
public record Speed(double factor) {
  public static final Speed REAL = new Speed(1);
  public static final Speed MAX = new Speed(Double.POSITIVE_INFINITY);

  /** Parses {@code max}, {@code 1} or {@code 2x}. */
  public static Speed parse(String text) {
    double factor =
        text.equalsIgnoreCase("max")
            ? MAX.factor
            : Numbers.parse(text.replaceFirst("x$", ""), "the speed, unless it is max,");
    if (factor <= 0) {
      throw new IllegalArgumentException("the speed must be above 0, or max; got " + text);
    }
    return new Speed(factor);
  }

  public boolean isMax() {
    return Double.isInfinite(factor);
  }
}
