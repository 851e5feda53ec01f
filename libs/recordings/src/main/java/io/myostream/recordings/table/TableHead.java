package io.myostream.recordings.table;

import io.myostream.recordings.Manifest;
import io.myostream.recordings.format.BadFile;
import io.myostream.signal.problem.Remedy;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The start of a table, taken apart.
 *
 * @param preamble the lines above the first row of data
 * @param names one per column; empty text where there is none
 * @param units the rows between the names and the data, such as units or rates
 * @param firstLine the number of the first line of data, from 1
 * @param rows the first rows of data
 */
record TableHead(
    Delimiter delimiter,
    NumberStyle numbers,
    List<String> preamble,
    List<String> names,
    List<List<String>> units,
    int firstLine,
    List<List<String>> rows) {
  private static final int HEAD_LINES = 600;
  private static final int SAMPLE_LINES = 50;
  private static final Pattern SPREADSHEET_ERROR = Pattern.compile("#(N/A|NV|[A-Z/0]+[!?])");
  private static final Pattern UNIT =
      Pattern.compile(
          "(?iu)[(\\[]?([\\d.,e+-]+"
              + " ?(k?hz|s)|[m\u00b5\u03bcun]?(v|s|volts?)|sec|seconds?|g|deg/s|a\\.?u\\.?|counts?|-)?[)\\]]?");

  static TableHead read(TextFile file, Manifest manifest) throws IOException {
    List<String> lines;
    try (BufferedReader text = file.open()) {
      lines = new ArrayList<>();
      for (String line; lines.size() < HEAD_LINES && (line = text.readLine()) != null; ) {
        lines.add(line);
      }
    }
    if (lines.stream().limit(SAMPLE_LINES).anyMatch(line -> line.chars().anyMatch(c -> c < '\t'))) {
      throw new BadFile(
          "it is not text, nor a format that Myostream recognises; for headerless 16-bit samples"
              + " state the format int16le and the channels",
          Remedy.STATE_RAW_FORMAT);
    }
    List<String> content =
        lines.stream()
            .filter(line -> !isComment(line) && line.chars().anyMatch(Character::isDigit))
            .toList();
    List<String> sample =
        content.subList(
            Math.max(content.size() / 2, content.size() - SAMPLE_LINES), content.size());
    Delimiter delimiter =
        manifest.delimiter() == null
            ? Delimiter.fitting(sample)
            : Delimiter.named(manifest.delimiter());
    if (manifest.delimiter() == null
        && delimiter == Delimiter.COMMA
        && isOneColumnWithCommas(lines, content, manifest)) {
      delimiter = Delimiter.TAB;
    }
    return locate(lines, sample.stream().map(delimiter::split).toList(), delimiter, manifest);
  }

  static boolean isComment(String line) {
    return (line.startsWith("#") && !SPREADSHEET_ERROR.matcher(line).lookingAt())
        || line.startsWith("%")
        || line.startsWith("//")
        || line.startsWith("\"#")
        || line.startsWith("\"%");
  }

  /** Rows such as 1,5 are one number with a decimal comma, or two whole ones. */
  private static boolean isOneColumnWithCommas(
      List<String> lines, List<String> content, Manifest manifest) {
    List<String> rows =
        content.stream().dropWhile(line -> !NumberStyle.looksNumeric(line.strip())).toList();
    if (rows.isEmpty()
        || !rows.stream().allMatch(row -> row.strip().matches("-?\\d+(,\\d+)?([eE][+-]?\\d+)?"))) {
      return false;
    }
    if (manifest.decimal() != null) {
      return manifest.decimal().equals(",");
    }
    int first = lines.indexOf(rows.get(0));
    if (first > 0 && Delimiter.COMMA.split(lines.get(first - 1)).size() == 2) {
      return false;
    }
    if (rows.stream().anyMatch(row -> row.matches("-0,.*|.*,0\\d.*|.*[eE].*|[^,]*"))) {
      return true;
    }
    if (rows.stream().anyMatch(row -> row.startsWith("-"))) {
      throw new BadFile(
          "rows such as '"
              + rows.get(0)
              + "' may be one number or two; say whether the comma is the decimal mark or the"
              + " delimiter",
          Remedy.STATE_DECIMAL_MARK_OR_DELIMITER);
    }
    return false;
  }

  private static TableHead locate(
      List<String> lines, List<List<String>> sample, Delimiter delimiter, Manifest manifest) {
    int[] numeric =
        IntStream.range(0, sample.stream().mapToInt(List::size).max().orElse(0))
            .filter(
                c ->
                    2
                            * sample.stream()
                                .filter(row -> NumberStyle.looksNumeric(cell(row, c)))
                                .count()
                        > sample.size())
            .toArray();
    List<List<String>> split =
        lines.stream()
            .map(line -> isComment(line) ? List.<String>of() : delimiter.split(line))
            .toList();
    int first =
        IntStream.range(0, lines.size())
            .filter(i -> isData(split.get(i), numeric))
            .findFirst()
            .orElse(-1);
    if (first < 0) {
      throw new BadFile(
          "it has no rows of numbers; a table needs one row per sample and one column per channel");
    }
    int cells = split.get(first).size();
    boolean numberedHeader =
        namesAreNumbers(split.get(first))
            && split.subList(0, first).stream().noneMatch(row -> row.size() >= cells);
    first += numberedHeader ? 1 : 0;
    List<List<String>> rows =
        split.subList(first, split.size()).stream().filter(row -> !row.isEmpty()).toList();
    if (rows.isEmpty()) {
      throw new BadFile("it holds no samples");
    }
    int width = usualWidth(rows);
    List<List<String>> above =
        new ArrayList<>(
            lines.subList(0, first).stream()
                .map(line -> delimiter.split(line.replaceFirst("^([#%]|//) ?(?=\\s*[\\w\"])", "")))
                .filter(row -> !row.isEmpty())
                .toList());
    List<List<String>> units = new ArrayList<>();
    while (above.size() > 1 && isUnits(above.get(above.size() - 1), numeric)) {
      units.add(above.remove(above.size() - 1));
    }
    List<String> names = new ArrayList<>(above.isEmpty() ? List.of() : above.get(above.size() - 1));
    if (names.size() == width - 1
        && width > 2
        && ColumnContent.counts(rows.stream().map(row -> row.get(0)).toList())) {
      // R writes no name above its row numbers.
      names.add(0, "index");
    }
    if (names.size() < numeric[numeric.length - 1] + 1
        || (names.size() > width + 3 && isComment(lines.get(Math.max(0, first - 1))))) {
      names.clear();
    }
    int widest = Math.max(width, units.stream().mapToInt(List::size).max().orElse(0));
    while (names.size() < widest) {
      names.add("");
    }
    NumberStyle numbers =
        manifest.decimal() == null
            ? NumberStyle.of(rows.stream().flatMap(List::stream).toList(), delimiter)
            : manifest.decimal().equals(",") ? NumberStyle.COMMA : NumberStyle.POINT;
    return new TableHead(
        delimiter, numbers, lines.subList(0, first), List.copyOf(names), units, first + 1, rows);
  }

  /** The widest that is common, so that one overlong row is an error and not a new column. */
  private static int usualWidth(List<List<String>> rows) {
    return rows.stream().map(List::size).sorted().toList().get((rows.size() - 1) * 9 / 10);
  }

  /**
   * Mostly numbers where the data has them. A row with a few bad cells is data, and fails as such.
   */
  private static boolean isData(List<String> row, int[] numeric) {
    long numbers =
        Arrays.stream(numeric)
            .filter(
                c -> NumberStyle.looksNumeric(cell(row, c)) || cell(row, c).equalsIgnoreCase("nan"))
            .count();
    return 2 * numbers > numeric.length;
  }

  private static boolean isUnits(List<String> row, int[] numeric) {
    return Arrays.stream(numeric).allMatch(c -> UNIT.matcher(cell(row, c)).matches());
  }

  /** A header such as 0,1,2,3 or time,1,2,3, as pandas and spreadsheets write. */
  private static boolean namesAreNumbers(List<String> row) {
    List<String> numbers = row.stream().filter(NumberStyle::looksNumeric).toList();
    return numbers.size() >= (numbers.size() < row.size() ? 2 : 4)
        && IntStream.of(0, 1)
            .anyMatch(
                from ->
                    IntStream.range(0, numbers.size())
                        .allMatch(i -> numbers.get(i).equals(String.valueOf(from + i))));
  }

  static String cell(List<String> row, int column) {
    return column >= 0 && column < row.size() ? row.get(column) : "";
  }

  /** A user's text, short and printable enough for a message. */
  static String shown(String cell) {
    return (cell.length() > 40 ? cell.substring(0, 40) + "..." : cell).replaceAll("\\p{Cc}", "?");
  }

  int width() {
    return names.size();
  }

  /** The first cells of a column, without the empty ones. */
  List<String> column(int index) {
    return rows.stream().map(row -> cell(row, index)).filter(cell -> !cell.isEmpty()).toList();
  }
}
