package io.myostream.recordings.table;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Tells what a column is from its first cells, where its name does not. */
final class ColumnContent {
  private static final int MIN_ROWS = 8;

  /** Seconds since 1970 passed this in 2001; in any finer unit, a clock is larger still. */
  static final double EPOCH = 1e9;

  private ColumnContent() {}

  static boolean isText(List<String> cells) {
    return 2
            * cells.stream()
                .filter(
                    cell ->
                        NumberStyle.looksNumeric(cell.replace(" ", ""))
                            || cell.equalsIgnoreCase("nan"))
                .count()
        < cells.size();
  }

  /** Whole numbers that go up by one, perhaps starting again at 0. */
  static boolean counts(List<String> cells) {
    double[] values = cells.stream().mapToDouble(NumberStyle.POINT::parse).toArray();
    long steps =
        IntStream.range(1, values.length).filter(i -> values[i] == values[i - 1] + 1).count();
    long restarts =
        IntStream.range(1, values.length)
            .filter(i -> values[i] == 0 && values[i - 1] >= MIN_ROWS - 1)
            .count();
    return values.length >= MIN_ROWS && steps + restarts >= 0.98 * (values.length - 1);
  }

  /** Clock readings, or numbers that never fall and nearly always rise. */
  static boolean isTime(List<String> cells, NumberStyle numbers) {
    if (!cells.isEmpty() && cells.stream().allMatch(TimeColumn::isClock)) {
      return true;
    }
    double[] values = cells.stream().mapToDouble(numbers::parse).toArray();
    if (values.length > 0
        && Arrays.stream(values).allMatch(v -> v > EPOCH && Math.abs(v / values[0] - 1) < 1e-6)) {
      return true;
    }
    long rises = IntStream.range(1, values.length).filter(i -> values[i] > values[i - 1]).count();
    return values.length >= MIN_ROWS
        && IntStream.range(1, values.length).allMatch(i -> values[i] >= values[i - 1])
        && rises >= (values.length > 100 ? 0.2 : 0.9) * (values.length - 1);
  }

  /** Follows a column to see whether it is small whole numbers that stay the same for long. */
  static final class LabelTest {
    private static final int MIN_MEAN_RUN = 25;

    private double last = Double.NaN;
    private long rows;
    private long runs;
    private boolean possible = true;

    /** Takes the next value, and says whether the column may still be labels. */
    boolean accept(double value) {
      runs += value == last ? 0 : 1;
      last = value;
      rows++;
      possible &=
          value >= -1
              && value < 1000
              && value == Math.rint(value)
              && runs <= 3 + rows / MIN_MEAN_RUN;
      return possible;
    }

    /** A column that never changes may as well be a dead channel, so it does not count. */
    boolean isLabels() {
      return possible && runs > 1 && rows / runs >= MIN_MEAN_RUN;
    }
  }
}
