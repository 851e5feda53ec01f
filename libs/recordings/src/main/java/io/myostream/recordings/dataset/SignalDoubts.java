package io.myostream.recordings.dataset;

import io.myostream.recordings.Manifest;
import io.myostream.recordings.format.Reading;
import io.myostream.signal.Numbers;
import io.myostream.signal.Signal;
import io.myostream.signal.problem.Remedy;
import io.myostream.signal.quality.EnvelopeCheck;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Watches a file's samples for signs that they are not the raw EMG that they are read as. */
final class SignalDoubts implements Consumer<Signal> {
  /** The rate is known only at the end, so the start of the signal waits for it. */
  private static final int MAX_KEPT_VALUES = 1 << 19;

  /** The end of the warning about slow channels. */
  static final String SLOW_CHANNELS =
      " far more slowly than the other channels, as an angle, a force or a clock would; leave out"
          + " what is not EMG";

  private static final int MIN_SAMPLES = 100;

  /** A channel's mean squared step over twice its variance is 1 for white noise. */
  private static final double SLOW = 0.02;

  private static final double LIVELY = 0.2;
  private static final float[] MARKERS = {
    -999_999, -99_999, -32_768, -9999, -999, 9999, 99_999, 999_999
  };
  private static final float SMALLEST_MARKER = 999;

  private final List<Signal> start = new ArrayList<>();
  private long kept;
  private float marker;
  private long marked;
  private float largest;

  @Override
  public void accept(Signal block) {
    if (kept < MAX_KEPT_VALUES) {
      start.add(block);
      kept += (long) block.length() * block.channels();
    }
    for (int c = 0; c < block.channels(); c++) {
      for (float value : block.channel(c)) {
        float size = Math.abs(value);
        if (size > largest) {
          if (size >= SMALLEST_MARKER && Arrays.binarySearch(MARKERS, value) >= 0) {
            marker = value;
            marked++;
          } else {
            largest = size;
          }
        }
      }
    }
  }

  void report(Manifest manifest, Reading reading) {
    if (Math.abs(marker) > 4 * largest) {
      reading.warn(
          "the value "
              + Numbers.plain(marker)
              + " comes "
              + marked
              + (marked == 1 ? " time" : " times")
              + ", far from all others; if it marks a missing sample, say so",
          Remedy.STATE_MISSING_VALUE);
    }
    Signal signal = Signal.join(start);
    EnvelopeCheck check = new EnvelopeCheck(signal.channels(), reading.rateHz());
    check.accept(signal);
    if (manifest.signal() == null && check.isEnvelope()) {
      reading.warn(
          "the signal looks rectified or smoothed, but is read as raw EMG; if it is an envelope,"
              + " say so, or the default filter removes most of it",
          Remedy.STATE_SIGNAL);
    }
    if (manifest.columns().isEmpty() && signal.length() >= MIN_SAMPLES) {
      double[] pace =
          IntStream.range(0, signal.channels()).mapToDouble(c -> pace(signal.channel(c))).toArray();
      List<String> slow =
          IntStream.range(0, pace.length)
              .filter(c -> pace[c] < SLOW)
              .mapToObj(reading.channelNames()::get)
              .toList();
      if (!slow.isEmpty() && Arrays.stream(pace).anyMatch(one -> one > LIVELY)) {
        reading.warn(
            String.join(", ", slow.subList(0, Math.min(slow.size(), 8)))
                + (slow.size() == 1 ? " changes" : " change")
                + SLOW_CHANNELS,
            Remedy.IGNORE_COLUMNS);
      }
    }
  }

  /** NaN for a flat channel, which has a warning of its own. */
  private static double pace(float[] values) {
    double sum = 0;
    double squares = 0;
    double steps = 0;
    for (int i = 1; i < values.length; i++) {
      double x = (double) values[i] - values[0];
      double step = (double) values[i] - values[i - 1];
      sum += x;
      squares += x * x;
      steps += step * step;
    }
    return steps / (2 * (squares - sum * sum / values.length));
  }
}
