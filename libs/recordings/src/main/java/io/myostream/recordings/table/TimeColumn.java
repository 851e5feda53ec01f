package io.myostream.recordings.table;

import static java.util.Objects.requireNonNullElse;

import io.myostream.recordings.format.SampleClock;
import io.myostream.recordings.format.Units;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A table's column of times: numbers in some unit, or clock readings. */
final class TimeColumn {
  private static final Pattern CLOCK =
      Pattern.compile(
          "(?i)(?:\\S{6,11}[ T_])?(?:(\\d{1,2}):)?(\\d{1,2}):(\\d{2})(?:[.,:](\\d{1,9}))?"
              + " ?(?:[AP]M|Z|[+-]\\d{2}:?\\d{2})?");

  private static final Pattern WITH_UNIT = Pattern.compile("([\\d.,]++) ?(\\p{L}++)");

  private final int column;
  private final NumberStyle numbers;
  private final boolean readings;
  private final double unitSeconds;
  private final SampleClock clock;

  private TimeColumn(TableHead head, int column, String name) {
    List<String> cells = head.column(column);
    this.column = column;
    numbers = head.numbers();
    readings = isClock(cells.get(0)) || !Double.isNaN(secondsWithUnit(cells.get(0)));
    String described = (name + " " + head.unit(column)).strip();
    unitSeconds =
        readings ? 1 : SampleClock.unitOf(ColumnNames.words(described), head.values(column));
    clock = new SampleClock(described, unitSeconds);
  }

  /** The signal's own: one whose unit is known, and the nearest where each signal has one. */
  static Optional<TimeColumn> of(TableHead head, Columns columns) {
    int signal = columns.first(Role.SIGNAL);
    return columns.all(Role.TIME).stream()
        .filter(c -> head.column(c).stream().distinct().count() > 1)
        .map(c -> new TimeColumn(head, c, columns.name(c)))
        .min(
            Comparator.<TimeColumn, Boolean>comparing(time -> time.unitSeconds == 0)
                .thenComparing(
                    time ->
                        time.column != signal - 1
                            || columns.first(Role.OTHER) < 0
                            || columns.first(Role.OTHER) > signal));
  }

  static boolean isClock(String cell) {
    return CLOCK.matcher(cell).matches();
  }

  static double secondsOfDay(String cell) {
    Matcher parts = CLOCK.matcher(cell);
    if (!parts.matches()) {
      return Double.NaN;
    }
    return 3600 * Double.parseDouble(requireNonNullElse(parts.group(1), "0"))
        + 60 * Double.parseDouble(parts.group(2))
        + Double.parseDouble(parts.group(3) + "." + requireNonNullElse(parts.group(4), "0"));
  }

  private double seconds(String cell) {
    double time = secondsOfDay(cell);
    return Double.isNaN(time) ? secondsWithUnit(cell) : time;
  }

  /** The seconds of a cell such as "5 ms"; NaN for any other. */
  private double secondsWithUnit(String cell) {
    Matcher parts = WITH_UNIT.matcher(cell);
    double unit = parts.matches() ? Units.seconds(parts.group(2)) : 0;
    return unit > 0 ? numbers.parse(parts.group(1)) * unit : Double.NaN;
  }

  void accept(List<String> row) {
    String cell = TableHead.cell(row, column);
    clock.accept(readings ? seconds(cell) : numbers.parse(cell));
  }

  SampleClock clock() {
    return clock;
  }
}
