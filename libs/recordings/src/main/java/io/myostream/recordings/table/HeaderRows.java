package io.myostream.recordings.table;

import io.myostream.recordings.format.Units;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/**
 * The rows above a table's data, sorted into its names and what stands between them and the data.
 *
 * @param names empty if no row can be the names
 * @param details rows of units, rates and the like, the lowest first
 */
record HeaderRows(List<String> names, List<List<String>> details) {
  private static final int MAX_DETAILS = 6;
  private static final Pattern RATE_OR_PERIOD =
      Pattern.compile("(?i)[(\\[]?[\\d.,e+-]+ ?(k?hz|m?s)[)\\]]?");

  /** Works upwards from the data, whose columns of numbers are given. */
  static HeaderRows of(List<List<String>> above, int[] numeric) {
    List<List<String>> details = new ArrayList<>();
    int at = above.size() - 1;
    while (at > 0
        && details.size() < MAX_DETAILS
        && isDetail(above.get(at), above.subList(Math.max(0, at - 2), at), numeric)) {
      details.add(above.get(at--));
    }
    return new HeaderRows(at < 0 ? List.of() : above.get(at), details);
  }

  /**
   * A row with an unknown unit is still one of units if the rest of it, or the row above, tells.
   */
  private static boolean isDetail(List<String> row, List<List<String>> higher, int[] numeric) {
    List<String> own = cells(row, numeric);
    long units =
        own.stream()
            .filter(cell -> Units.isKnown(cell) || RATE_OR_PERIOD.matcher(cell).matches())
            .count();
    if (own.isEmpty()) {
      return true;
    }
    if (higher.stream().noneMatch(one -> 2 * cells(one, numeric).size() > numeric.length)) {
      return units == own.size() && higher.stream().anyMatch(one -> one.size() >= row.size());
    }
    if (own.stream().anyMatch(HeaderRows::namesAChannel)) {
      return false;
    }
    List<String> upper = cells(higher.get(higher.size() - 1), numeric);
    boolean upperIsNames =
        upper.size() >= own.size() && upper.stream().noneMatch(NumberStyle::looksNumeric);
    return units == own.size()
        || own.stream().anyMatch(cell -> Units.volts(cell) > 0 && cell.length() > 1)
        || (upperIsNames
            && (2 * units >= own.size()
                || own.stream()
                    .allMatch(
                        cell -> NumberStyle.looksNumeric(cell) || cell.matches("[(\\[].*[)\\]]"))
                || (repeats(own) && !repeats(upper))
                || (upper.size() >= numeric.length - 1
                    && upper.stream().filter(HeaderRows::namesAChannel).count()
                        >= Math.min(2, numeric.length - 1L)
                    && own.stream()
                        .noneMatch(
                            cell -> ColumnNames.role(cell).isPresent() && !Units.isKnown(cell))
                    && numeric.length > 1)));
  }

  private static boolean namesAChannel(String cell) {
    return ColumnNames.role(cell).orElse(null) == Role.SIGNAL;
  }

  private static boolean repeats(List<String> cells) {
    return cells.stream().distinct().count() < cells.size();
  }

  private static List<String> cells(List<String> row, int[] numeric) {
    return Arrays.stream(numeric)
        .mapToObj(c -> TableHead.cell(row, c))
        .filter(cell -> !cell.isEmpty())
        .toList();
  }
}
