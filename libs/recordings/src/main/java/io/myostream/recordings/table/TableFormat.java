package io.myostream.recordings.table;

import static java.util.Objects.requireNonNullElse;

import io.myostream.recordings.Manifest;
import io.myostream.recordings.format.BadFile;
import io.myostream.recordings.format.FileFormat;
import io.myostream.recordings.format.LabelRun;
import io.myostream.recordings.format.ReadOption;
import io.myostream.recordings.format.Reading;
import io.myostream.recordings.format.RowPacking;
import io.myostream.recordings.format.SampleCollector;
import io.myostream.signal.problem.Remedy;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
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

  /** More channels than this, and than samples, can only be a table on its side. */
  private static final int MAX_WIDE_CHANNELS = 256;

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

  private final boolean cutStart;

  private TableFormat(TextFile file, TableHead found, Manifest manifest) {
    this.file = file;
    List<String> first = found.column(0);
    cutStart =
        found.shape().exact()
            && found.preamble().isEmpty()
            && !first.isEmpty()
            && CutNumbers.lacksStart(first.get(0), first.subList(1, first.size()));
    layout = DeviceLayouts.recognise(cutStart ? found.withoutFirstRow() : found, manifest);
    head = layout.head();
    columns = new Columns(layout, manifest);
    reading = layout.reading();
  }

  /** Reads the file into the collector. */
  public static Reading read(Path path, Manifest manifest, SampleCollector samples)
      throws IOException {
    TextFile file = TextFile.of(path, manifest.encoding());
    Reading reading = read(file, manifest, samples);
    reading.applied(ReadOption.ENCODING);
    if (file.assumed()
        && samples.labels().stream().anyMatch(run -> run.label().chars().anyMatch(c -> c > 127))) {
      reading.warn(
          "the text is not Unicode and is read as windows-1252; if the labels look wrong, state"
              + " the encoding",
          Remedy.STATE_ENCODING);
    }
    return reading;
  }

  static Reading read(TextFile file, Manifest manifest, SampleCollector samples)
      throws IOException {
    FirstLines start = FirstLines.of(file);
    if (manifest.delimiter() == null && SerialText.recognises(start)) {
      return SerialText.read(file, start, manifest, samples);
    }
    return read(file, start, manifest, samples);
  }

  static Reading read(TextFile file, FirstLines start, Manifest manifest, SampleCollector samples)
      throws IOException {
    TableFormat table = new TableFormat(file, new HeadFinder(start, manifest).find(), manifest);
    table.findUnnamedLabels();
    table.describe();
    table.readRows(manifest, samples);
    table.checkLength(samples);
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
    reading.applied(
        ReadOption.DELIMITER,
        ReadOption.DECIMAL_MARK,
        ReadOption.CHOICE_OF_COLUMNS,
        ReadOption.LABEL_COLUMN,
        ReadOption.REPETITION_COLUMN);
    reading.setExercise(columns.exercise());
    if (reading.rateHz() == 0) {
      StatedRate.apply(head, first, reading);
    }
    if (cutStart) {
      reading.warn("line 1 begins within a number, and is passed over");
    }
  }

  private void readRows(Manifest manifest, SampleCollector samples) throws IOException {
    int[] signal = columns.all(Role.SIGNAL).stream().mapToInt(c -> c).toArray();
    RowPacking packing =
        new RowPacking(
            columns.all(Role.SIGNAL).stream().map(head.names()::get).toList(), manifest, reading);
    double[] factors = columns.factors(reading);
    double[] values = new double[signal.length];
    TimeColumn times = TimeColumn.of(head, columns).orElse(null);
    int label = columns.first(Role.LABEL);
    int repetition = columns.first(Role.REPETITION);
    int split = columns.first(Role.SPLIT);
    TableTargets targets = new TableTargets(columns, head.numbers(), samples);
    if (manifest.missingValue() == null) {
      VendorHeaders.missingValue(head).ifPresent(samples::setMissingValue);
    }
    DataRows rows =
        visitRows(
            (row, line) -> {
              targets.accept(row);
              if (parse(row, line, signal, values)) {
                samples.scale(values, factors);
                if (times != null) {
                  times.accept(row);
                }
                for (int i = 0; i < packing.samplesPerRow(); i++) {
                  samples.add(packing.sample(values, i));
                  if (!TableHead.cell(row, label).isEmpty() || !targets.isEmpty()) {
                    samples.labelLast(
                        TableHead.cell(row, label),
                        repetitionIn(row, repetition, line),
                        TableHead.cell(row, split).equalsIgnoreCase("test"));
                  }
                }
              }
              return true;
            });
    rows.report(reading);
    targets.finish(packing.samplesPerRow());
    if (unfinished != null) {
      reading.warn("the signal ends early: " + unfinished);
    }
    if (times != null) {
      times.clock().report(reading, packing.samplesPerRow(), layout.possibleRates());
    }
  }

  private void checkLength(SampleCollector samples) {
    int channels = reading.channelNames().size();
    if (layout.statedSamples() > 0 && layout.statedSamples() != samples.count()) {
      reading.warn(
          "its header announces "
              + layout.statedSamples()
              + " samples, but it has "
              + samples.count());
    }
    if (channels > Math.max(MAX_WIDE_CHANNELS, samples.count())) {
      throw new BadFile(
          "it has "
              + channels
              + " columns of signal but only "
              + samples.count()
              + " rows; give it a row for each sample, or if a row holds several samples, state the"
              + " channels",
          Remedy.STATE_CHANNELS);
    }
    if (channels > Math.max(MAX_WIDE_CHANNELS / 16, samples.count())) {
      reading.warn(
          "it has more channels than samples; if a row holds several samples, state the channels",
          Remedy.STATE_CHANNELS);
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
                + TableHead.shown(cell)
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
              + TableHead.shown(cell)
              + "' for "
              + columns.name(column)
              + ", which is not a repetition number; leave the column out",
          Remedy.IGNORE_COLUMNS);
    }
    return (int) number;
  }

  private DataRows visitRows(RowVisitor visitor) throws IOException {
    DataRows rows = new DataRows(head.shape());
    try (BufferedReader text = file.open()) {
      long number = 0;
      for (String line = text.readLine(), next; line != null && !rows.hasEnded(); line = next) {
        next = text.readLine();
        List<String> row = ++number >= head.firstLine() ? rows.accept(line, number) : List.of();
        if (!row.isEmpty() && !visitor.visit(next == null ? withoutCutEnd(row) : row, number)) {
          break;
        }
      }
    }
    return rows;
  }

  /** The last row, without a last number that the end of the file has cut. */
  private List<String> withoutCutEnd(List<String> row) throws IOException {
    int last = row.size() - 1;
    List<String> others = head.column(last);
    return columns.all(Role.SIGNAL).contains(last)
            && CutNumbers.lacksDigits(
                row.get(last), others.subList(0, Math.max(0, others.size() - 1)))
            && file.endsInMidLine()
        ? row.subList(0, last)
        : row;
  }
}
