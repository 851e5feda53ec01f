package io.myostream.recordings.table;

import io.myostream.recordings.format.BadFile;
import io.myostream.recordings.format.Reading;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Picks a table's rows of data out of its lines. Remarks and repeated headers between them are
 * passed over, and a second table ends them. One object serves one pass through the file.
 */
final class DataRows {
  private static final Pattern MISSING =
      Pattern.compile("(?i)[+-]?(nan|inf(inity)?)|n/?a|null|none|[-?.]|#.*");
  private static final Pattern TRAILING_REMARK = Pattern.compile("#(\\*|\\d*( |$))(?<!\\d$).*");
  private static final int MAX_MISFITS = 20;

  /**
   * What the rows of data look like.
   *
   * @param numeric the columns that hold numbers
   * @param keyed whether the first column is a clock or a counter
   * @param exact whether a row of another width is a damaged line of a log, and not a fault
   * @param preamble the rows above the data
   */
  record Shape(
      Delimiter delimiter,
      List<Integer> numeric,
      int width,
      boolean keyed,
      boolean exact,
      List<List<String>> preamble) {}

  private final Shape shape;
  private final int lastNumeric;
  private final Set<List<String>> preamble;
  private boolean afterBlank;
  private long textSince;
  private boolean otherHeader;
  private int misfits;
  private boolean ended;
  private long rows;
  private long remarks;
  private long firstRemark;
  private long damaged;
  private long firstDamaged;

  DataRows(Shape shape) {
    this.shape = shape;
    lastNumeric = shape.numeric().get(shape.numeric().size() - 1);
    preamble = new HashSet<>(shape.preamble());
  }

  /** Whether a second table has begun. */
  boolean hasEnded() {
    return ended;
  }

  /** The cells of the next line, or none if it is not data. */
  List<String> accept(String line, long number) {
    // 0x1a is the end-of-file mark of old Windows programs.
    if (ended || TableHead.isComment(line) || line.equals("\u001a")) {
      return List.of();
    }
    List<String> row = withoutRemark(shape.delimiter().split(line), line);
    if (row.isEmpty()) {
      afterBlank = true;
      return row;
    }
    if (!(startsAsNumber(row, shape.keyed() ? 0 : shape.numeric().get(0))
            && startsAsNumber(row, lastNumeric))
        && isText(row)) {
      textSince = textSince == 0 ? number : textSince;
      otherHeader |= !preamble.contains(row) && (isHeader(row) || StatedRate.in(List.of(line)) > 0);
      return List.of();
    }
    if (textSince > 0 && !resumes(row)) {
      return List.of();
    }
    afterBlank = false;
    if (shape.exact()
        && (row.size() != shape.width() || line.chars().anyMatch(c -> c < '\t' || c == '\ufffd'))) {
      firstDamaged = damaged++ == 0 ? number : firstDamaged;
      return List.of();
    }
    rows++;
    return row;
  }

  /** LabChart, among others, puts a remark after the values of its row. */
  private List<String> withoutRemark(List<String> row, String line) {
    for (int c = lastNumeric + 1; c < row.size() && line.indexOf('#') >= 0; c++) {
      if (TRAILING_REMARK.matcher(row.get(c)).matches()) {
        return row.subList(0, c);
      }
    }
    return row;
  }

  private static boolean startsAsNumber(List<String> row, int column) {
    String cell = TableHead.cell(row, column);
    return !cell.isEmpty()
        && Character.isDigit(cell.charAt(cell.length() > 1 && cell.charAt(0) == '-' ? 1 : 0))
        && Character.isDigit(cell.charAt(cell.length() - 1));
  }

  private static boolean isWord(String cell) {
    return !cell.isEmpty()
        && !NumberStyle.looksNumeric(cell.replace(" ", ""))
        && !TimeColumn.isClock(cell)
        && !MISSING.matcher(cell).matches();
  }

  private long numbersIn(List<String> row) {
    return shape.numeric().stream()
        .filter(c -> NumberStyle.looksNumeric(TableHead.cell(row, c)))
        .count();
  }

  /** A row that has some of its numbers is data, and fails as such. */
  private boolean isText(List<String> row) {
    long words = shape.numeric().stream().filter(c -> isWord(TableHead.cell(row, c))).count();
    long numbers = numbersIn(row);
    if (isWord(row.get(0)) && (shape.keyed() || row.size() == 1)) {
      return true;
    }
    boolean timed = shape.keyed() && !row.get(0).isEmpty();
    return words > 0
        && (timed
            ? row.size() <= lastNumeric && numbers <= (shape.numeric().get(0) == 0 ? 1 : 0)
            : numbers == 0
                || (shape.delimiter() == Delimiter.SPACE
                    && row.stream().filter(DataRows::isWord).count() > numbers));
  }

  private boolean isHeader(List<String> row) {
    return (shape.delimiter() == Delimiter.SPACE
            ? row.size() == shape.width()
            : row.size() > lastNumeric)
        && row.size() > 1
        && row.stream().noneMatch(NumberStyle::looksNumeric)
        && (afterBlank || row.stream().anyMatch(cell -> ColumnNames.role(cell).isPresent()));
  }

  /** Whether the first table goes on with this row, after some text. */
  private boolean resumes(List<String> row) {
    boolean fits =
        row.size() <= shape.width()
            && 2 * numbersIn(row) > Math.min(shape.numeric().size(), 3)
            && !(shape.keyed() && row.get(0).isEmpty())
            && !preamble.contains(row);
    ended = fits ? otherHeader : ++misfits > MAX_MISFITS;
    if (ended || !fits) {
      return false;
    }
    firstRemark = remarks++ == 0 ? textSince : firstRemark;
    textSince = 0;
    misfits = 0;
    return true;
  }

  /** Says what was passed over. */
  void report(Reading reading) {
    if (damaged > 3 + rows / 20) {
      throw new BadFile(
          damaged
              + " of its lines, from line "
              + firstDamaged
              + ", do not have the "
              + shape.width()
              + " values that the others have; mend them, or split the file");
    }
    if (damaged > 0) {
      reading.warn(
          (damaged == 1
                  ? "line " + firstDamaged + " is"
                  : damaged + " lines, from line " + firstDamaged + ", are")
              + " cut or garbled, and passed over");
    }
    if (remarks > 0) {
      reading.warn(
          "text between the rows is passed over, at line "
              + firstRemark
              + (remarks > 1 ? " and " + (remarks - 1) + " more places" : ""));
    }
    if (textSince > 0) {
      reading.warn(
          "from line "
              + textSince
              + " on it holds "
              + (ended || otherHeader ? "another table" : "text")
              + ", which is passed over");
    }
  }
}
