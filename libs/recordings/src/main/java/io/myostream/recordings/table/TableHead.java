package io.myostream.recordings.table;

import io.myostream.recordings.format.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The start of a table, taken apart.
 *
 * @param preamble the lines above the first row of data
 * @param names one per column; empty text where there is none
 * @param details the rows between the names and the data, such as units or rates
 * @param firstLine the number of the first line of data, from 1
 * @param rows the first rows of data
 */
record TableHead(
    DataRows.Shape shape,
    NumberStyle numbers,
    List<String> preamble,
    List<String> names,
    List<List<String>> details,
    long firstLine,
    List<List<String>> rows) {
  private static final Pattern SPREADSHEET_ERROR = Pattern.compile("#(N/A|NV|[A-Z/0]+[!?])");

  static boolean isComment(String line) {
    return (line.startsWith("#") && !SPREADSHEET_ERROR.matcher(line).lookingAt())
        || line.startsWith("%")
        || line.startsWith("//")
        || line.startsWith("\"#")
        || line.startsWith("\"%");
  }

  static String cell(List<String> row, int column) {
    return column >= 0 && column < row.size() ? row.get(column) : "";
  }

  /** A user's text, short and printable enough for a message. */
  static String shown(String cell) {
    return (cell.length() > 40 ? cell.substring(0, 40) + "..." : cell).replaceAll("\\p{Cc}", "?");
  }

  /** Some names, for a message. */
  static String listed(List<String> all) {
    return String.join(", ", all.stream().limit(20).map(TableHead::shown).toList())
        + (all.size() > 20 ? " and more" : "");
  }

  int width() {
    return names.size();
  }

  /** The first cells of a column, without the empty ones. */
  List<String> column(int index) {
    return rows.stream().map(row -> cell(row, index)).filter(cell -> !cell.isEmpty()).toList();
  }

  /** The same as numbers; NaN where a cell is none. */
  double[] values(int index) {
    return column(index).stream().mapToDouble(numbers::parse).toArray();
  }

  /** A column's unit from below its name or from within it, known or not; or nothing. */
  String unit(int index) {
    List<String> stated =
        Stream.concat(
                details.stream()
                    .filter(row -> row.stream().anyMatch(Units::isKnown))
                    .map(row -> Units.bare(cell(row, index))),
                Stream.of(ColumnNames.unit(cell(names, index))))
            .filter(unit -> !unit.isEmpty() && !Character.isDigit(unit.charAt(0)))
            .toList();
    return stated.stream()
        .filter(
            unit -> Units.volts(unit) > 0 || Units.seconds(unit) > 0 || Units.isOtherQuantity(unit))
        .findFirst()
        .orElse(stated.isEmpty() ? "" : stated.get(0));
  }

  /** The same with names and units that the lines above the table give; empty text keeps one. */
  TableHead described(List<String> newNames, List<String> units) {
    List<String> merged = new ArrayList<>(names);
    for (int c = 0; c < merged.size(); c++) {
      merged.set(c, cell(newNames, c).isEmpty() ? merged.get(c) : newNames.get(c));
    }
    return new TableHead(
        shape,
        numbers,
        preamble,
        merged,
        Stream.concat(Stream.of(units), details.stream()).toList(),
        firstLine,
        rows);
  }

  /** The same without its first row, which has turned out not to be a sample. */
  TableHead withoutFirstRow() {
    return new TableHead(
        shape, numbers, preamble, names, details, firstLine + 1, rows.subList(1, rows.size()));
  }
}
