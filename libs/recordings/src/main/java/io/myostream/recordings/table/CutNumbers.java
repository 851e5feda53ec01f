package io.myostream.recordings.table;

import io.myostream.recordings.format.Ramps;
import java.util.List;

/** Notices the number in which a capture began or ended, such as the 12 that is left of 512. */
final class CutNumbers {
  private static final int MIN_OTHERS = 20;

  private CutNumbers() {}

  /** Whether a column's first cell has lost its start, given the cells after it. */
  static boolean lacksStart(String cell, List<String> later) {
    double[] values = later.stream().mapToDouble(NumberStyle.POINT::parse).toArray();
    if (values.length >= MIN_OTHERS && Ramps.rises(values)) {
      double steps = values[MIN_OTHERS - 1] - values[0];
      return cell.length() < later.get(0).length()
          && values[0] - NumberStyle.POINT.parse(cell) > steps;
    }
    return lacksDigits(cell, later);
  }

  /** Whether a cell is shorter than all others of its column, and far below them. */
  static boolean lacksDigits(String cell, List<String> others) {
    double lowest = others.stream().mapToDouble(NumberStyle.POINT::parse).min().orElse(0);
    return others.size() >= MIN_OTHERS
        && others.stream().allMatch(other -> other.length() > cell.length())
        && lowest > 0
        && NumberStyle.POINT.parse(cell) < lowest / 3;
  }
}
