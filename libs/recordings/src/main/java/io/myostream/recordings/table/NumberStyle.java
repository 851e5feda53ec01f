package io.myostream.recordings.table;

import io.myostream.recordings.format.BadFile;
import io.myostream.signal.problem.Remedy;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;

/** How a file writes numbers: with a decimal point or a decimal comma. */
enum NumberStyle {
  POINT('.', ','),
  COMMA(',', '.');

  private static final Pattern NUMERIC =
      Pattern.compile(
          "[+\\-\u2212]?(\\d+([.,]\\d*)?|[.,]\\d+|[1-9]\\d{0,2}([.,'\u2019\u202f]\\d{3})+([.,]\\d+)?)([eE][+-]?\\d+)?");
  private static final Pattern GROUPED =
      Pattern.compile("[+\\-\u2212]?[1-9]\\d{0,2}([.,'\u2019 \u202f]\\d{3})+([.,]\\d+)?");
  private static final Pattern EITHER_WAY = Pattern.compile("[+\\-\u2212]?[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern PLAIN =
      Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");
  private static final int EXACT_DIGITS = 15;
  private static final double[] POWERS_OF_TEN =
      DoubleStream.iterate(1, power -> power * 10).limit(EXACT_DIGITS + 1).toArray();

  private final char decimal;
  private final char grouping;

  NumberStyle(char decimal, char grouping) {
    this.decimal = decimal;
    this.grouping = grouping;
  }

  /** Whether a cell is a number in either style. */
  static boolean looksNumeric(String cell) {
    return cell.length() < 64 && NUMERIC.matcher(cell).matches();
  }

  /** The style of these cells. Refuses to choose where 1,234 could be either. */
  static NumberStyle of(List<String> cells, Delimiter delimiter) {
    String doubtful = null;
    for (String cell : cells) {
      int mark = Math.max(cell.lastIndexOf('.'), cell.lastIndexOf(','));
      if (mark >= 0 && looksNumeric(cell)) {
        boolean comma = cell.charAt(mark) == ',';
        if (!EITHER_WAY.matcher(cell).matches()) {
          // A mark that comes twice groups digits.
          return comma == (cell.indexOf(cell.charAt(mark)) == mark) ? COMMA : POINT;
        }
        if (comma || delimiter == Delimiter.SEMICOLON) {
          doubtful = cell;
        }
      }
    }
    if (doubtful != null) {
      throw new BadFile(
          "'"
              + doubtful
              + "' may have a decimal mark or a thousands mark; say which is the decimal one",
          Remedy.STATE_DECIMAL_MARK);
    }
    return POINT;
  }

  /** The cell's value, or NaN if it is not a number in this style. */
  double parse(String cell) {
    long digits = 0;
    int count = 0;
    int point = -1;
    boolean negative = cell.startsWith("-");
    for (int i = negative ? 1 : 0; i < cell.length(); i++) {
      char c = cell.charAt(i);
      if (c >= '0' && c <= '9' && count < EXACT_DIGITS) {
        digits = 10 * digits + (c - '0');
        count++;
      } else if (c == decimal && point < 0) {
        point = count;
      } else {
        return parseUnusual(cell);
      }
    }
    // Both operands are exact, so the quotient is the correctly rounded value.
    double value = count == 0 ? Double.NaN : digits / POWERS_OF_TEN[point < 0 ? 0 : count - point];
    return negative ? -value : value;
  }

  private double parseUnusual(String cell) {
    if (cell.length() > 400) {
      return Double.NaN;
    }
    String text = cell.replace('\u2212', '-');
    if (GROUPED.matcher(text).matches()
        && !text.matches(".*\\" + grouping + "(?!\\d{3}(\\D|$)).*")) {
      text = text.replaceAll("['\u2019 \u202f" + grouping + "]", "");
    }
    if (text.indexOf(grouping) >= 0) {
      return Double.NaN;
    }
    text = text.replace(decimal, '.');
    return PLAIN.matcher(text).matches() ? Double.parseDouble(text) : Double.NaN;
  }
}
