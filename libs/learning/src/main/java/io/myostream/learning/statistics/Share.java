package io.myostream.learning.statistics;

/**
 * So many out of a total, with the 95 % score interval of Wilson, "Probable Inference, the Law of
 * Succession, and Statistical Inference". Of a total of 0, each figure is not a number.
 */
public record Share(long count, long total) {
  private static final double Z = 1.959964;

  public Share {
    if (count < 0 || count > total) {
      throw new IllegalArgumentException("no share is " + count + " of " + total);
    }
  }

  /** From 0 to 1. */
  public double fraction() {
    return (double) count / (double) total;
  }

  /** The lower end of its interval. */
  public double low() {
    return Math.min(fraction(), Math.max(0, end(-1)));
  }

  /** The upper end of its interval. */
  public double high() {
    return Math.max(fraction(), Math.min(1, end(1)));
  }

  private double end(int side) {
    double spread = Z * Math.sqrt((double) count * (1 - fraction()) + Z * Z / 4);
    return ((double) count + Z * Z / 2 + side * spread) / ((double) total + Z * Z);
  }
}
