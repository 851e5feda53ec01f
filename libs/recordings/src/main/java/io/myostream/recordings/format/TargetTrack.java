package io.myostream.recordings.format;

import io.myostream.signal.Numbers;
import java.util.Arrays;

/**
 * The values of one continuous target as a file gives them, at the signal's rate or at another. A
 * missing value is NaN.
 */
public final class TargetTrack {
  private static final double MAX_VALUE = 1e12;

  /** A straight line bridges a gap this long, or one of three of the target's own steps. */
  private static final double MAX_GAP_SECONDS = 0.25;

  private static final int MAX_GAP_STEPS = 3;

  /** NinaPro's variables are at times a few samples longer or shorter than its signal. */
  private static final int LENGTH_SLACK = 10;

  private final String name;
  private float[] values = new float[1024];
  private int count;
  private double stride;

  TargetTrack(String name) {
    this.name = name;
  }

  public String name() {
    return name;
  }

  /** Takes the next value. What is not a usable number counts as missing. */
  public void add(double value) {
    if (count == values.length) {
      values = Arrays.copyOf(values, Math.addExact(count, count / 2));
    }
    values[count++] = Math.abs(value) <= MAX_VALUE ? (float) value : Float.NaN;
  }

  /**
   * States how many samples of signal pass from one value to the next. Otherwise the values are
   * taken to last as long as the signal.
   */
  public void setStride(double samples) {
    stride = samples;
  }

  /** Whether it has no value at all. */
  public boolean isBlank() {
    for (int i = 0; i < count; i++) {
      if (!Float.isNaN(values[i])) {
        return false;
      }
    }
    return true;
  }

  /** One value for each sample of the signal. It warns of what it assumed, and of long gaps. */
  public float[] aligned(int samples, Reading reading) {
    double step = stride;
    if (!(step > 0)) {
      step = Math.abs(count - samples) <= LENGTH_SLACK ? 1 : (double) samples / count;
      if (step != 1) {
        reading.warn(
            "the targets have "
                + count
                + " values for "
                + samples
                + " samples, and are taken to start and end with the signal");
      }
    }
    float[] aligned = new float[samples];
    Arrays.fill(aligned, Float.NaN);
    double usualGap = medianGap() * step;
    double longest = Math.max(MAX_GAP_SECONDS * reading.rateHz(), MAX_GAP_STEPS * usualGap);
    int before = -1;
    int bridged = 0;
    for (int i = 0; i < count; i++) {
      if (!Float.isNaN(values[i])) {
        int from = before >= 0 && (i - before) * step <= longest ? before : i;
        bridged += (i - from) * step >= 2 * usualGap ? 1 : 0;
        line(aligned, from * step, values[from], i * step, values[i]);
        before = i;
      }
    }
    if (before >= 0) {
      line(aligned, before * step, values[before], before * step + usualGap - 1e-6, values[before]);
    }
    if (bridged > 0) {
      reading.warn(
          "the target '"
              + name
              + "' has "
              + bridged
              + (bridged == 1 ? " short gap" : " short gaps")
              + " with no usable number; straight lines fill them");
    }
    warnOfGaps(aligned, reading);
    return aligned;
  }

  private static void line(float[] out, double from, float first, double to, float last) {
    for (int i = (int) Math.ceil(from); i <= to && i < out.length; i++) {
      out[i] = i == to ? last : (float) (first + (last - first) * (i - from) / (to - from));
    }
  }

  /** The usual distance between two values that are present: 1 unless the column is sparse. */
  private int medianGap() {
    int[] gaps = new int[count];
    int found = 0;
    for (int i = 0, before = -1; i < count; i++) {
      if (!Float.isNaN(values[i])) {
        if (before >= 0) {
          gaps[found++] = i - before;
        }
        before = i;
      }
    }
    Arrays.sort(gaps, 0, found);
    return found < MAX_GAP_STEPS ? 1 : gaps[found / 2];
  }

  private void warnOfGaps(float[] aligned, Reading reading) {
    int missing = 0;
    int first = -1;
    for (int i = 0; i < aligned.length; i++) {
      if (Float.isNaN(aligned[i]) && missing++ == 0) {
        first = i;
      }
    }
    if (missing > MAX_GAP_SECONDS * reading.rateHz()) {
      reading.warn(
          "the target '"
              + name
              + "' has no value for "
              + seconds(missing, reading)
              + ", first at "
              + seconds(first, reading)
              + "; those windows are neither learned from nor scored");
    }
  }

  private static String seconds(int samples, Reading reading) {
    return Numbers.plain(Math.round(10 * samples / reading.rateHz()) / 10.0) + " s";
  }
}
