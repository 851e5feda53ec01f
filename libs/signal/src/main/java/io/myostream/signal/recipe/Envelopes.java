package io.myostream.signal.recipe;

import java.util.List;

/**
 * How the signal develops through a long window, as steps by rows by channels. The steps are equal
 * parts of the window, and the last ends with it. Each has three rows: the logarithm of each
 * channel's root mean square, the channel's correlation with its own previous sample, which follows
 * its mean frequency, and its correlation with the next channel.
 */
public record Envelopes(int steps) implements Representation {
  /** The rows of a step. The first holds the levels. */
  public static final int ROWS = 3;

  /** The row whose values lie between a channel and the next. */
  public static final int PAIR_ROW = 2;

  private static final int MIN_STEP_SAMPLES = 2;

  /** A power is floored at this share of its step's mean, so that the unit does not matter. */
  private static final double FLOOR_SHARE = 1e-5;

  private static final double SILENCE = 1e-30;

  /** Refuses a window of no steps. */
  public Envelopes {
    if (steps < 1) {
      throw new IllegalArgumentException("envelopes need 1 step or more, got " + steps);
    }
  }

  @Override
  public List<Integer> shape(int channels, int length) {
    if (length / steps < MIN_STEP_SAMPLES) {
      throw new IllegalArgumentException(
          "a window of "
              + length
              + " samples is too short for envelopes of "
              + steps
              + " steps; lengthen it");
    }
    return List.of(steps, ROWS, channels);
  }

  @Override
  public Extractor extractor(int channels, int length, double rateHz) {
    int size = length / steps;
    double[] powers = new double[channels];
    double[] lagged = new double[channels];
    double[] paired = new double[channels];
    return (window, out, at) -> {
      for (int step = 0; step < steps; step++) {
        int start = window.start() + length - (steps - step) * size;
        double total = 0;
        for (int c = 0; c < channels; c++) {
          float[] x = window.signal().channel(c);
          powers[c] = dot(x, start, x, start, size);
          lagged[c] = dot(x, start, x, start + 1, size - 1);
          paired[c] = dot(x, start, window.signal().channel((c + 1) % channels), start, size);
          total += powers[c];
        }
        double floor = FLOOR_SHARE * total / channels + SILENCE;
        int row = at + step * ROWS * channels;
        for (int c = 0; c < channels; c++) {
          double power = powers[c] + floor;
          out[row + c] = (float) (Math.log(power / size) / 2);
          out[row + channels + c] = (float) (lagged[c] / power);
          out[row + PAIR_ROW * channels + c] =
              (float) (paired[c] / Math.sqrt(power * (powers[(c + 1) % channels] + floor)));
        }
      }
    };
  }

  private static double dot(float[] x, int fromX, float[] y, int fromY, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++) {
      sum += (double) x[fromX + i] * y[fromY + i];
    }
    return sum;
  }

  /**
   * Writes a tensor as a ring would give it whose channel {@code c} lay at the place {@code c +
   * shift}, or if mirrored at {@code shift - c}. Values between channels follow a cubic spline.
   */
  public static void turn(
      float[] tensor, int channels, double shift, boolean mirrored, float[] out) {
    int whole = (int) Math.floor(shift);
    float t = (float) (shift - whole);
    float[] taps = {
      t * (t * (2 - t) - 1) / 2,
      (t * t * (3 * t - 5) + 2) / 2,
      t * (t * (4 - 3 * t) + 1) / 2,
      t * t * (t - 1) / 2
    };
    // The channel under each tap, so that the loop needs no division.
    int[] ring = new int[channels + taps.length + 1];
    for (int i = 0; i < ring.length; i++) {
      ring[i] = Math.floorMod(i + whole - 1, channels);
    }
    for (int row = 0; row * channels < tensor.length; row++) {
      int at = row * channels;
      // A mirrored pair starts at its other channel.
      int last = row % ROWS == PAIR_ROW ? channels - 1 : channels;
      for (int c = 0; c < channels; c++) {
        int i = mirrored ? last - c : c;
        out[at + c] =
            taps[0] * tensor[at + ring[i]]
                + taps[1] * tensor[at + ring[i + 1]]
                + taps[2] * tensor[at + ring[i + 2]]
                + taps[3] * tensor[at + ring[i + 3]];
      }
    }
  }

  @Override
  public String toString() {
    return "envelopes:" + steps;
  }
}
