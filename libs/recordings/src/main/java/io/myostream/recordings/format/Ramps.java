package io.myostream.recordings.format;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Tells counters and clocks from signal, by their first values. */
public final class Ramps {
  private static final int MIN_ROWS = 8;

  /** In fewer rows than this, noise could pass for a ramp that has faults. */
  private static final int MIN_FAULTY_ROWS = 40;

  private Ramps() {}

  /** Whole numbers that go up by one, perhaps starting again, or with a few lost. */
  public static boolean counts(double[] values) {
    int last = values.length - 1;
    double lowest = Arrays.stream(values).min().orElse(0);
    long steps = IntStream.range(0, last).filter(i -> values[i + 1] == values[i] + 1).count();
    long restarts =
        IntStream.range(0, last)
            .filter(i -> values[i + 1] == 0 && values[i] >= MIN_ROWS - 1)
            .count();
    long wraps =
        IntStream.range(0, last)
            .filter(i -> values[i + 1] == lowest && values[i] >= lowest + 3)
            .count();
    return (values.length >= MIN_ROWS && steps + restarts >= 0.98 * last)
        || (values.length >= MIN_FAULTY_ROWS
            && steps >= 0.7 * last
            && steps + wraps >= 0.85 * last);
  }

  /** Numbers that rise and never fall, but to start again. */
  public static boolean rises(double[] values) {
    if (values.length > 0
        && Arrays.stream(values)
            .allMatch(v -> v > SampleClock.EPOCH && Math.abs(v / values[0] - 1) < 1e-6)) {
      return true;
    }
    int last = values.length - 1;
    double[] rises =
        IntStream.range(0, last)
            .mapToDouble(i -> values[i + 1] - values[i])
            .filter(step -> step > 0)
            .sorted()
            .toArray();
    int[] falls = IntStream.range(0, last).filter(i -> !(values[i + 1] >= values[i])).toArray();
    if (values.length < MIN_ROWS || rises.length < (values.length > 100 ? 0.2 : 0.9) * last) {
      return false;
    }
    double usual = rises[rises.length / 2];
    // A smooth signal also rises for long, but then comes down in small steps.
    return falls.length == 0
        || (values.length >= MIN_FAULTY_ROWS
            && MIN_ROWS * falls.length <= rises.length
            && rises[rises.length / 10] >= usual / 3
            && rises[rises.length * 9 / 10] <= usual * 3
            && Arrays.stream(falls).allMatch(i -> values[i] - values[i + 1] >= 5 * usual));
  }
}
