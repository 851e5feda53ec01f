package io.myostream.recordings.table;

import io.myostream.recordings.format.Ramps;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Tells what a column is from its first cells, where its name does not. */
final class ColumnContent {
  private static final Pattern DATE =
      Pattern.compile("\\d{4}-\\d\\d-\\d\\d|\\d\\d?[./]\\d\\d?[./]\\d{4}");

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

  static boolean counts(TableHead head, int column) {
    return Ramps.counts(
        head.column(column).stream().mapToDouble(NumberStyle.POINT::parse).toArray());
  }

  /** Clock readings, dates, or numbers that rise. */
  static boolean isTime(TableHead head, int column) {
    List<String> cells = head.column(column);
    return (!cells.isEmpty()
            && cells.stream()
                .allMatch(cell -> TimeColumn.isClock(cell) || DATE.matcher(cell).matches()))
        || Ramps.rises(head.values(column));
  }

  static boolean isRamp(TableHead head, int column) {
    return counts(head, column) || isTime(head, column);
  }

  /** Whether it falls about as often as it rises, which no clock or counter does. */
  static boolean swings(TableHead head, int column) {
    double[] values = head.values(column);
    return values.length >= 20
        && IntStream.range(1, values.length).filter(i -> values[i] < values[i - 1]).count()
            > values.length / 3;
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
