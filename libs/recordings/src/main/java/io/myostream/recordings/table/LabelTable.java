package io.myostream.recordings.table;

import io.myostream.recordings.format.BadFile;
import io.myostream.recordings.format.LabelRun;
import io.myostream.recordings.format.Reading;
import io.myostream.recordings.format.SampleClock;
import io.myostream.recordings.format.SampleCollector;
import io.myostream.recordings.format.Units;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A file of labels beside a recording. A row is a start, perhaps an end or a duration, and a label;
 * or the file is one column, with a label for each sample.
 */
public final class LabelTable {
  private static final int MAX_ROWS = 200_000;
  private static final int LENGTH_SLACK = 10;
  private static final String LABEL =
      "(trial|event) type|(.*"
          + " )?(labels?|class|gestures?|movement|motion|pose|action|activity|stimulus)( .*)?";
  private static final String VAGUE_LABEL =
      "name|value|event|marker|annotation|description|text|type|cue";
  private static final String SAMPLES = "(.* )?(samples?|index|idx|rows?|frames?)( .*)?";

  private record Entry(double start, double end, String label, int repetition) {}

  private final List<List<String>> rows;
  private final List<String> names;
  private final NumberStyle numbers;
  private final Reading reading;
  private final long samples;

  private LabelTable(List<List<String>> all, Reading reading, long samples) {
    boolean header =
        all.get(0).stream()
            .noneMatch(cell -> NumberStyle.looksNumeric(cell) || TimeColumn.isClock(cell));
    rows = all.subList(header ? 1 : 0, all.size());
    names =
        header
            ? all.get(0).stream().map(name -> String.join(" ", ColumnNames.words(name))).toList()
            : List.of();
    numbers =
        rows.stream().flatMap(List::stream).anyMatch(cell -> cell.matches("\\d+,\\d+"))
            ? NumberStyle.COMMA
            : NumberStyle.POINT;
    this.reading = reading;
    this.samples = samples;
  }

  /** The runs of a recording of so many samples, whose rate the reading has. */
  public static List<LabelRun> read(Path file, Reading reading, long samples) throws IOException {
    TextFile text = TextFile.of(file, null);
    List<String> lines;
    try (BufferedReader in = text.open()) {
      lines = content(in).limit(MAX_ROWS + 1).toList();
    }
    if (lines.isEmpty()) {
      throw new BadFile("it holds no labels");
    }
    String last = lines.get(lines.size() - 1);
    Delimiter delimiter =
        Stream.of(Delimiter.values())
            .filter(one -> one.split(last).size() > 1)
            .filter(one -> one != Delimiter.SPACE || last.matches("\\s*\\d.*"))
            .findFirst()
            .orElse(null);
    if (delimiter == null) {
      return perSample(text, samples);
    }
    if (lines.size() > MAX_ROWS) {
      throw new BadFile(
          "it has over "
              + MAX_ROWS
              + " rows; give a row for each repetition, or the column of labels alone");
    }
    return new LabelTable(
            lines.stream().map(delimiter::split).filter(row -> !row.isEmpty()).toList(),
            reading,
            samples)
        .runs();
  }

  private static Stream<String> content(BufferedReader in) {
    return in.lines()
        .filter(line -> !line.isBlank() && !TableHead.isComment(line) && !line.startsWith("sep="));
  }

  private static List<LabelRun> perSample(TextFile text, long samples) throws IOException {
    SampleCollector labels = new SampleCollector(block -> {});
    double[] nothing = {0};
    try (BufferedReader in = text.open()) {
      content(in)
          .map(line -> TableHead.cell(Delimiter.TAB.split(line), 0))
          .dropWhile(cell -> ColumnNames.role(cell).orElse(null) == Role.LABEL)
          .forEach(
              cell -> {
                labels.add(nothing);
                if (labels.count() <= samples) {
                  labels.labelLast(cell, LabelRun.UNNUMBERED, false);
                }
              });
    }
    if (Math.abs(labels.count() - samples) > LENGTH_SLACK) {
      throw new BadFile(
          "it has "
              + labels.count()
              + " labels for "
              + samples
              + " samples; give one for each sample, or rows of a start, an end and a label");
    }
    return labels.labels();
  }

  private int named(String pattern) {
    return IntStream.range(0, names.size())
        .filter(c -> names.get(c).matches(pattern))
        .findFirst()
        .orElse(-1);
  }

  private static int either(int column, int otherwise) {
    return column >= 0 ? column : otherwise;
  }

  private List<LabelRun> runs() {
    if (rows.isEmpty()) {
      throw new BadFile("it holds no labels");
    }
    int width = rows.stream().mapToInt(List::size).max().orElseThrow();
    int words =
        IntStream.range(0, width)
            .filter(c -> Double.isNaN(value(TableHead.cell(rows.get(0), c))))
            .findFirst()
            .orElse(width - 1);
    int label = either(named(LABEL), either(named(VAGUE_LABEL), words));
    int repetition = named("(re)?repetition|rep|trial");
    List<Integer> others =
        IntStream.range(0, width).filter(c -> c != label && c != repetition).boxed().toList();
    if (others.isEmpty() || (names.isEmpty() && others.size() > 2)) {
      throw new BadFile("its columns are unclear; give it the header start,end,label");
    }
    int start = either(named("(.* )?(start|onset|begin|from|first)( .*)?"), others.get(0));
    int duration = named("(.* )?(duration|length)( .*)?");
    int end =
        either(
            duration,
            either(
                named("(.* )?(end|stop|offset|to|last)( .*)?"),
                names.isEmpty() && others.size() == 2 ? others.get(1) : -1));
    List<Entry> entries = new ArrayList<>();
    for (List<String> row : rows) {
      double from = value(TableHead.cell(row, start));
      double to = value(TableHead.cell(row, end)) + (duration >= 0 ? from : 0);
      if (Double.isNaN(from) || to < from) {
        throw new BadFile(
            "its row '"
                + TableHead.shown(String.join(" ", row))
                + "' has no start, or ends before it; mend it, or give the header"
                + " start,duration,label");
      }
      double number = value(TableHead.cell(row, repetition));
      entries.add(
          new Entry(
              from,
              to,
              TableHead.cell(row, label),
              number >= 0 ? (int) number : LabelRun.UNNUMBERED));
    }
    entries.sort(Comparator.comparingDouble(Entry::start));
    return placed(
        entries,
        TableHead.cell(names, start),
        TimeColumn.isClock(TableHead.cell(rows.get(0), start)));
  }

  private double value(String cell) {
    return TimeColumn.isClock(cell) ? TimeColumn.secondsOfDay(cell) : numbers.parse(cell);
  }

  /** The seconds in one unit of the starts; 0 if they count samples. */
  private double unit(List<Entry> entries, String name, boolean clock) {
    double stated = ColumnNames.words(name).stream().mapToDouble(Units::seconds).max().orElse(0);
    double latest = entries.get(entries.size() - 1).start();
    if (clock || stated > 0 || name.matches(SAMPLES)) {
      return clock ? 1 : stated;
    }
    if (latest > SampleClock.EPOCH) {
      return Math.pow(1000, -Math.floor(Math.log10(latest / SampleClock.EPOCH) / 3));
    }
    if (latest <= reading.startSeconds() + samples / reading.rateHz()
        || entries.stream().anyMatch(entry -> entry.start() % 1 != 0)) {
      return 1;
    }
    if (name.contains("time")) {
      throw new BadFile(
          "its times are not seconds of the recording; put their unit in the header, as in"
              + " start_ms");
    }
    reading.warn(
        "the label file does not say its unit, and is read as counting samples; a header such as"
            + " start_ms or start_sample settles it");
    return 0;
  }

  private List<LabelRun> placed(List<Entry> entries, String name, boolean clock) {
    double unit = unit(entries, name, clock);
    double scale = unit == 0 ? 1 : unit * reading.rateHz();
    // Times go by the recording's own clock, unless they lie before its start.
    double origin =
        unit > 0 && entries.get(0).start() * unit >= reading.startSeconds() - 1
            ? reading.startSeconds() / unit
            : 0;
    if (unit > 0 && reading.hasPauses()) {
      reading.warn(
          "the labels' times are placed as if the recording had no pause; give them as sample"
              + " numbers instead");
    }
    List<LabelRun> runs = new ArrayList<>();
    int outside = 0;
    int overlaps = 0;
    for (int i = 0; i < entries.size(); i++) {
      Entry entry = entries.get(i);
      long from = Math.max(0, Math.round((entry.start() - origin) * scale));
      long next =
          i + 1 < entries.size()
              ? Math.round((entries.get(i + 1).start() - origin) * scale)
              : Long.MAX_VALUE;
      long to = entry.end() > entry.start() ? Math.round((entry.end() - origin) * scale) : next;
      outside += from >= samples ? 1 : 0;
      overlaps += to - 1 > next ? 1 : 0;
      to = Math.min(samples, Math.min(to, next));
      if (from < to) {
        runs.add(new LabelRun(from, to, entry.label(), entry.repetition(), false));
      }
    }
    if (runs.isEmpty()) {
      throw new BadFile(
          "none of its labels lies within the recording; check their unit, and the sample rate");
    }
    if (outside > 0) {
      reading.warn(
          outside
              + " of the label file's labels start after the recording ends; check their unit, and"
              + " the sample rate");
    }
    if (overlaps > 0) {
      reading.warn(
          overlaps + " of the label file's labels overlap the next one, and end where that starts");
    }
    return runs;
  }
}
