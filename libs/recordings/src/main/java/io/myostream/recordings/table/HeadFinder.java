package io.myostream.recordings.table;

import io.myostream.recordings.Manifest;
import io.myostream.recordings.format.BadFile;
import io.myostream.recordings.format.Ramps;
import io.myostream.signal.problem.Remedy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Finds the delimiter, the header and the first row of data among a table's first lines. */
final class HeadFinder {
  private static final int MAX_SUMMARY_ROWS = 8;
  private static final int MIN_LOG_ROWS = 30;
  private static final Pattern DETAIL_KEY =
      Pattern.compile(
          "(?i).*(=|rate|freq|gain|count|samples|points|offset|scale|range|interval|resolution|\\bfs\\b).*");

  private final FirstLines start;
  private final Manifest manifest;
  private final Delimiter delimiter;
  private final List<List<String>> sample;
  private final List<List<String>> split;
  private final int[] numeric;
  private final boolean keyed;

  HeadFinder(FirstLines start, Manifest manifest) {
    this.start = start;
    this.manifest = manifest;
    Delimiter fitting =
        manifest.delimiter() == null
            ? Delimiter.fitting(start.sample())
            : Delimiter.named(manifest.delimiter());
    delimiter =
        manifest.delimiter() == null
                && fitting == Delimiter.COMMA
                && isOneColumnWithCommas(start.lines(), start.content(), manifest)
            ? Delimiter.TAB
            : fitting;
    sample = start.sample().stream().map(delimiter::split).toList();
    split =
        start.lines().stream()
            .map(line -> TableHead.isComment(line) ? List.<String>of() : delimiter.split(line))
            .toList();
    numeric =
        IntStream.range(0, sample.stream().mapToInt(List::size).max().orElse(0))
            .filter(
                c ->
                    2
                            * sample.stream()
                                .filter(row -> NumberStyle.looksNumeric(TableHead.cell(row, c)))
                                .count()
                        > sample.size())
            .toArray();
    keyed = isKeyed(sample.stream().map(row -> TableHead.cell(row, 0)).toList());
  }

  /** Whether cells are those of a clock or a counter, which nearly never fall. */
  private static boolean isKeyed(List<String> cells) {
    double[] values =
        cells.stream()
            .mapToDouble(
                cell ->
                    TimeColumn.isClock(cell)
                        ? TimeColumn.secondsOfDay(cell)
                        : NumberStyle.POINT.parse(cell.replace(',', '.')))
            .filter(Double::isFinite)
            .toArray();
    return values.length >= MAX_SUMMARY_ROWS
        && IntStream.range(1, values.length).filter(i -> values[i] < values[i - 1]).count()
            <= values.length / 16;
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

  TableHead find() {
    int first = firstData();
    int cells = split.get(first).size();
    if (namesAreNumbers(split.get(first))
        && split.subList(0, first).stream().noneMatch(row -> row.size() >= cells)) {
      first++;
    }
    List<List<String>> above =
        start.lines().subList(0, first).stream()
            .map(line -> delimiter.split(line.replaceFirst("^([#%]|//) ?(?=\\s*[\\w\"])", "")))
            .filter(row -> !row.isEmpty())
            .toList();
    HeaderRows header = HeaderRows.of(above, numeric);
    List<List<String>> rows =
        rowsFrom(first, shape(Math.max(usualWidth(sample), header.names().size()), false, above));
    if (rows.isEmpty()) {
      throw new BadFile("it holds no samples");
    }
    int width = usualWidth(rows);
    List<String> names =
        names(header, rows, width, TableHead.isComment(start.lines().get(Math.max(0, first - 1))));
    boolean log =
        names.stream().allMatch(String::isEmpty)
            && rows.size() >= MIN_LOG_ROWS
            && rows.stream().filter(row -> row.size() != width).count() <= 3 + rows.size() / 20;
    DataRows.Shape shape = shape(names.size(), log && names.size() == width, above);
    rows = rowsFrom(first, shape);
    if (rows.isEmpty()) {
      throw new BadFile("it holds no samples");
    }
    NumberStyle numbers =
        manifest.decimal() == null
            ? NumberStyle.of(rows.stream().flatMap(List::stream).toList(), delimiter)
            : manifest.decimal().equals(",") ? NumberStyle.COMMA : NumberStyle.POINT;
    return new TableHead(
        shape,
        numbers,
        start.lines().subList(0, first),
        names,
        header.details(),
        start.skipped() + first + 1,
        rows);
  }

  private DataRows.Shape shape(int width, boolean exact, List<List<String>> above) {
    return new DataRows.Shape(
        delimiter, Arrays.stream(numeric).boxed().toList(), width, keyed, exact, above);
  }

  private List<List<String>> rowsFrom(int first, DataRows.Shape shape) {
    DataRows filter = new DataRows(shape);
    List<List<String>> rows = new ArrayList<>();
    for (int i = first; i < split.size(); i++) {
      rows.add(filter.accept(start.lines().get(i), i + 1));
    }
    rows.removeIf(List::isEmpty);
    return rows;
  }

  private List<String> names(
      HeaderRows header, List<List<String>> rows, int width, boolean commented) {
    List<String> names = new ArrayList<>(header.names());
    if (names.size() == width - 1
        && width > 2
        && Ramps.counts(
            rows.stream().mapToDouble(row -> NumberStyle.POINT.parse(row.get(0))).toArray())) {
      // R writes no name above its row numbers.
      names.add(0, "index");
    }
    // A line such as "Range= 10 V" is a setting, and a sentence is a title.
    boolean prose = delimiter == Delimiter.SPACE && names.size() > width;
    if (names.size() < numeric[numeric.length - 1] + 1
        || (names.size() > width + 3 && commented)
        || prose
        || names.get(0).matches("\\p{L}.*[:=]|(?i)(channel \\d+: '|digitals ).*")) {
      names.clear();
    }
    if (prose
        && header.names().stream().filter(name -> !name.matches("[(\\[].*[)\\]]")).count()
            == width) {
      // In "time (s) left (mV)", a space also parts each name from its unit.
      for (String word : header.names()) {
        boolean unit = word.matches("[(\\[].*[)\\]]") && !names.isEmpty();
        names.add(unit ? names.remove(names.size() - 1) + " " + word : word);
      }
    } else if (prose
        && header.names().size() <= width + 1
        && !commented
        && header.names().stream().noneMatch(NumberStyle::looksNumeric)) {
      names.addAll(header.names());
    }
    int widest = Math.max(width, header.details().stream().mapToInt(List::size).max().orElse(0));
    while (names.size() < widest) {
      names.add("");
    }
    return List.copyOf(names);
  }

  /** Passes over a short table of settings above the header, and rows of counts or gains below. */
  private int firstData() {
    int first = nextData(0);
    for (int at = first, rows = 0; at < split.size() && rows <= MAX_SUMMARY_ROWS; at++) {
      List<String> row = split.get(at);
      if (isData(row)) {
        rows++;
      } else if (isNames(row)
          && isSummary(first, at)
          && split.subList(at, split.size()).stream().filter(this::isData).count() > rows) {
        first = nextData(at);
        at = first - 1;
        rows = 0;
      }
    }
    first = withLeadIn(first, 0);
    while (isDetail(split.get(first))
        && split.subList(first + 1, split.size()).stream().anyMatch(this::isData)) {
      first = withLeadIn(nextData(first + 1), first + 1);
    }
    return first;
  }

  /** The first rows may leave many cells empty, such as those of labels that begin later. */
  private int withLeadIn(int first, int limit) {
    int earliest = first;
    int rows = 0;
    int at = first - 1;
    for (; at >= limit && (split.get(at).isEmpty() || isSparseData(split.get(at))); at--) {
      earliest = split.get(at).isEmpty() ? earliest : at;
      rows += split.get(at).isEmpty() ? 0 : 1;
    }
    return rows > 2 || (at >= 0 && isNames(split.get(at))) ? earliest : first;
  }

  private boolean isSparseData(List<String> row) {
    return NumberStyle.looksNumeric(TableHead.cell(row, numeric[0]))
        && Arrays.stream(numeric)
            .mapToObj(c -> TableHead.cell(row, c))
            .allMatch(cell -> cell.isEmpty() || NumberStyle.looksNumeric(cell));
  }

  private boolean isNames(List<String> row) {
    return row.size() > numeric[numeric.length - 1]
        && row.stream().noneMatch(NumberStyle::looksNumeric);
  }

  /** Whether the rows before a header are unlike the data, or follow a header of their own. */
  private boolean isSummary(int first, int header) {
    int width = usualWidth(sample);
    return split.subList(first, header).stream()
            .noneMatch(
                row ->
                    row.size() == width
                        && Arrays.stream(numeric)
                            .allMatch(
                                c -> NumberStyle.looksNumeric(row.get(Math.min(c, width - 1)))))
        || (split.get(header - 1).isEmpty()
            && first > 0
            && !split.subList(0, first).contains(split.get(header))
            && width > 1);
  }

  private boolean isDetail(List<String> row) {
    String key = row.get(0);
    if (NumberStyle.looksNumeric(key) || TimeColumn.isClock(key)) {
      return false;
    }
    return key.isEmpty()
        ? keyed && row.stream().skip(1).allMatch(cell -> cell.matches("[1-9]\\d+"))
        : (keyed || numeric[0] == 0) && DETAIL_KEY.matcher(key).matches();
  }

  private int nextData(int from) {
    return IntStream.range(from, split.size())
        .filter(i -> isData(split.get(i)))
        .findFirst()
        .orElseThrow(
            () ->
                new BadFile(
                    "it has no rows of numbers; a table needs one row per sample and one column per"
                        + " channel"));
  }

  /** The widest that is common, so that one overlong row is an error and not a new column. */
  private static int usualWidth(List<List<String>> rows) {
    return rows.stream().map(List::size).sorted().toList().get((rows.size() - 1) * 9 / 10);
  }

  /**
   * Mostly numbers where the data has them. A row with a few bad cells is data, and fails as such.
   */
  private boolean isData(List<String> row) {
    long numbers =
        Arrays.stream(numeric)
            .mapToObj(c -> TableHead.cell(row, c))
            .filter(cell -> NumberStyle.looksNumeric(cell) || cell.equalsIgnoreCase("nan"))
            .count();
    return 2 * numbers > numeric.length;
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
}
