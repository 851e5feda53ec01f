package io.myostream.recordings.table;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import io.myostream.recordings.Manifest;
import io.myostream.recordings.format.BadFile;
import io.myostream.recordings.format.FileFormat;
import io.myostream.recordings.format.LabelRun;
import io.myostream.recordings.format.Reading;
import io.myostream.recordings.format.SampleCollector;
import io.myostream.signal.problem.Remedy;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads delimited text: one row per sample, one column per channel. */
public final class TableFormat {
  /** Its entry in the table of formats. */
  public static final FileFormat FORMAT =
      new FileFormat(
          "text",
          "delimited text, and the exports of device software",
          List.of(".csv", ".tsv", ".txt"),
          (file, head) -> true,
          TableFormat::read);

  private static final Pattern STATED_RATE =
      Pattern.compile(
          "(?i)(?:sampl(?:e|ing)[ _-]?(?:rate|freq(?:uency)?)|\\b(?:fs|s?rate))(?:["
              + " _]*[(\\[]?(k?)hz[)\\]]?)?[\\s:=,;\"]+(\\d+(?:[.,]\\d+)?(?:e[+-]?\\d+)?) ?(k?)");

  @FunctionalInterface
  private interface RowVisitor {
    /** Returns whether to go on. */
    boolean visit(List<String> row, long line);
  }

  private final TextFile file;
  private final TableHead head;
  private final Layout layout;
  private final Columns columns;
  private final Reading reading;

  /** The fault of a row that is excused if no row with signal follows it. */
  private @Nullable String unfinished;

  private TableFormat(TextFile file, Manifest manifest) throws IOException {
    this.file = file;
    head = TableHead.read(file, manifest);
    layout = DeviceLayouts.recognise(head, manifest);
    columns = new Columns(head, layout, manifest);
    reading = layout.reading();
  }

  /** Reads the file into the collector. */
  public static Reading read(Path path, Manifest manifest, SampleCollector samples)
      throws IOException {
    TableFormat table = new TableFormat(TextFile.of(path, manifest.encoding()), manifest);
    table.findUnnamedLabels();
    table.describe();
    table.readRows(samples);
    if (table.file.assumed()
        && samples.labels().stream().anyMatch(run -> run.label().chars().anyMatch(c -> c > 127))) {
      table.reading.warn(
          "the text is not Unicode and is read as windows-1252; if the labels look wrong, state"
              + " the encoding",
          Remedy.STATE_ENCODING);
    }
    return table.reading;
  }

  private void findUnnamedLabels() throws IOException {
    for (int column : columns.possibleLabels()) {
      ColumnContent.LabelTest test = new ColumnContent.LabelTest();
      visitRows(
          (row, line) ->
              row.size() <= column || test.accept(head.numbers().parse(row.get(column))));
      if (test.isLabels()) {
        columns.takeAsLabels(column);
        reading.warn(
            columns.name(column)
                + " holds long runs of small whole numbers and is read as labels; if it is signal,"
                + " list it among the columns to read",
            Remedy.CHOOSE_COLUMNS);
        return;
      }
    }
  }

  private void describe() {
    int first = columns.first(Role.SIGNAL);
    if (first < 0) {
      throw new BadFile(
          "none of its columns looks like signal; name those that are", Remedy.CHOOSE_COLUMNS);
    }
    columns.describe(reading);
    List<String> below = head.units().stream().map(row -> TableHead.cell(row, first)).toList();
    if (reading.unit().isEmpty()) {
      Stream.concat(Stream.of(columns.name(first)), below.stream())
          .map(ColumnNames::unit)
          .filter(unit -> !unit.isEmpty())
          .findFirst()
          .ifPresent(reading::setUnit);
    }
    if (reading.rateHz() == 0) {
      Stream.concat(
              below.stream().filter(cell -> cell.endsWith("Hz")).map(cell -> "rate " + cell),
              head.preamble().stream())
          .map(STATED_RATE::matcher)
          .filter(Matcher::find)
          .findFirst()
          .ifPresent(this::takeStatedRate);
    }
  }

  private void takeStatedRate(Matcher stated) {
    String number = stated.group(2);
    boolean kilo = !stated.group(3).isEmpty() || "k".equalsIgnoreCase(stated.group(1));
    boolean thousands = !kilo && number.matches("\\d{1,2}[.,]\\d{3}");
    reading.setRate(
        Double.parseDouble(thousands ? number.replaceAll("[.,]", "") : number.replace(',', '.'))
            * (kilo ? 1000 : 1),
        "header");
  }

  private void readRows(SampleCollector samples) throws IOException {
    int[] signal = columns.all(Role.SIGNAL).stream().mapToInt(c -> c).toArray();
    double[] sample = new double[signal.length];
    int time =
        columns.all(Role.TIME).stream()
            .filter(c -> head.column(c).stream().distinct().count() > 1)
            .findFirst()
            .orElse(-1);
    String timeName =
        time < 0
            ? ""
            : columns.name(time)
                + head.units().stream()
                    .map(row -> " " + TableHead.cell(row, time))
                    .collect(joining());
    TimeColumn times = new TimeColumn(timeName, head.column(time), head.numbers());
    int label = columns.first(Role.LABEL);
    int repetition = columns.first(Role.REPETITION);
    int split = columns.first(Role.SPLIT);
    TableTargets targets = new TableTargets(columns, head.numbers(), samples);
    visitRows(
        (row, line) -> {
          targets.accept(row);
          if (parse(row, line, signal, sample)) {
            samples.add(sample);
            times.accept(TableHead.cell(row, time));
            if (!TableHead.cell(row, label).isEmpty() || !targets.isEmpty()) {
              samples.labelLast(
                  TableHead.cell(row, label),
                  repetitionIn(row, repetition, line),
                  TableHead.cell(row, split).equalsIgnoreCase("test"));
            }
          }
          return true;
        });
    targets.finish();
    if (unfinished != null) {
      reading.warn("the signal ends early: " + unfinished);
    }
    if (time >= 0) {
      times.report(reading, layout.possibleRates());
    }
  }

  /**
   * Fills the sample from a row. False for a row that lacks signal, which only the last ones may.
   */
  private boolean parse(List<String> row, long line, int[] signal, double[] sample) {
    if (row.size() > head.width()) {
      throw new BadFile(
          "line "
              + line
              + " has "
              + row.size()
              + " cells, but the table has "
              + head.width()
              + " columns; mend that line");
    }
    for (int i = 0; i < signal.length; i++) {
      String cell = TableHead.cell(row, signal[i]);
      sample[i] = head.numbers().parse(cell);
      if (cell.isEmpty()) {
        unfinished =
            requireNonNullElse(
                unfinished, "line " + line + " has no value for " + columns.name(signal[i]));
        return false;
      }
      if (Double.isNaN(sample[i])) {
        throw new BadFile(
            "line "
                + line
                + " has '"
                + shown(cell)
                + "' for "
                + columns.name(signal[i])
                + ", which is not a number; mend that line, or leave the column out",
            Remedy.IGNORE_COLUMNS);
      }
    }
    if (unfinished != null) {
      throw new BadFile(
          unfinished + "; fill it in, or leave the column out", Remedy.IGNORE_COLUMNS);
    }
    return true;
  }

  private int repetitionIn(List<String> row, int column, long line) {
    String cell = TableHead.cell(row, column);
    if (cell.isEmpty()) {
      return LabelRun.UNNUMBERED;
    }
    double number = head.numbers().parse(cell);
    if (number < 0 || number != (int) number) {
      throw new BadFile(
          "line "
              + line
              + " has '"
              + shown(cell)
              + "' for "
              + columns.name(column)
              + ", which is not a repetition number; leave the column out",
          Remedy.IGNORE_COLUMNS);
    }
    return (int) number;
  }

  private static String shown(String cell) {
    return (cell.length() > 40 ? cell.substring(0, 40) + "..." : cell).replaceAll("\\p{Cc}", "?");
  }

  private void visitRows(RowVisitor visitor) throws IOException {
    try (BufferedReader text = file.open()) {
      long number = 0;
      for (String line; (line = text.readLine()) != null; ) {
        // 0x1a is the end-of-file mark of old Windows programs.
        if (++number >= head.firstLine() && !TableHead.isComment(line) && !line.equals("\u001a")) {
          List<String> row = head.delimiter().split(line);
          if (!row.isEmpty() && !visitor.visit(row, number)) {
            return;
          }
        }
      }
    }
  }
}
