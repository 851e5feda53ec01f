package io.myostream.benchmarks.load;

import org.HdrHistogram.Histogram;

/**
 * The times from scheduled frames to their gestures. A gesture that never came counts as a minute.
 */
public final class Latencies {
  private static final long NEVER_MICROS = 60_000_000;

  private final Histogram micros = new Histogram(NEVER_MICROS, 3);

  private long wrong;

  /**
   * The figures of a run, in milliseconds.
   *
   * @param wrong the gestures that failed their {@link GestureCheck}
   */
  public record Summary(
      long windows, long missing, long wrong, double p50Ms, double p99Ms, double maxMs) {}

  void addWrong() {
    wrong++;
  }

  void add(long latencyMicros) {
    micros.recordValue(Math.max(0, Math.min(NEVER_MICROS, latencyMicros)));
  }

  /** Takes in another run. */
  public void add(Latencies other) {
    micros.add(other.micros);
    wrong += other.wrong;
  }

  void expect(long windows) {
    if (windows > micros.getTotalCount()) {
      micros.recordValueWithCount(NEVER_MICROS, windows - micros.getTotalCount());
    }
  }

  /** Its figures so far. */
  public Summary summary() {
    return new Summary(
        micros.getTotalCount(),
        micros.getCountAtValue(NEVER_MICROS),
        wrong,
        (double) micros.getValueAtPercentile(50) / 1000,
        (double) micros.getValueAtPercentile(99) / 1000,
        (double) micros.getMaxValue() / 1000);
  }
}
