package io.myostream.recordings.table;

import io.myostream.recordings.Manifest;
import io.myostream.recordings.format.BadFile;
import io.myostream.recordings.format.Reading;
import io.myostream.recordings.format.SampleCollector;
import io.myostream.recordings.serial.SerialLine;
import io.myostream.recordings.serial.SerialLog;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads what a serial monitor saved, where stamps, brackets or names make it no plain table. */
final class SerialText {
  private static final Pattern DECORATION =
      Pattern.compile("->|=>|>>|\u2192|^[\\s\"]*[\\[({<>]|\\d ?[m\u00b5\u03bcu]?V\\b");
  private static final Pattern NAMED_VALUE =
      Pattern.compile("\\p{L}[\\w )\\]\"']{0,8}?(?<![T\\s]\\d\\d)[:=][\\s\"]*[+-]?\\.?\\d");

  /** A clock that is quoted, named or not at the start of its line. */
  private static final Pattern INNER_CLOCK =
      Pattern.compile(
          "(?:\"?\\b\\p{L}++\"? ?[:=] ?)?\"?(?<![\\d:.])((?:\\d{4}-\\d\\d-\\d\\d["
              + " T])?\\d\\d?:\\d\\d:\\d\\d(?:\\.\\d++)?)(?![:\\d])Z?\"?(?: ?->)?");

  private final List<String> lines;
  private final SerialLine parser = new SerialLine();
  private final List<SerialLog.Field> fields;
  private final List<String> stamps = new ArrayList<>();
  private final List<List<String>> rows = new ArrayList<>();
  private final List<String> banner = new ArrayList<>();

  private SerialText(FirstLines start) {
    lines = start.lines().stream().map(this::withStampFirst).toList();
    SerialLog log = SerialLog.fitting(lines);
    fields = log.fields();
    for (String line : log.isSettled() ? lines : List.<String>of()) {
      if (!TableHead.isComment(line) && log.accept(line)) {
        stamps.add(log.stamp());
        rows.add(log.cells());
      } else if (rows.isEmpty()) {
        banner.add(line);
      }
    }
  }

  /** The parser would take a clock elsewhere in a line for three numbers. */
  private String withStampFirst(String line) {
    if (line.indexOf(':') == line.lastIndexOf(':')
        || TableHead.isComment(line)
        || (parser.parse(line) && !parser.stamp().isEmpty())) {
      return line;
    }
    Matcher clock = INNER_CLOCK.matcher(line);
    return clock.find()
        ? clock.group(1)
            + " -> "
            + line.substring(0, clock.start())
            + " "
            + line.substring(clock.end())
        : line;
  }

  static boolean recognises(FirstLines start) {
    List<String> sample = start.sample();
    Delimiter delimiter = Delimiter.fitting(sample);
    SerialLine parser = new SerialLine();
    long marked = 0;
    for (String line : sample) {
      List<String> cells = delimiter.split(line);
      // A table may have such text in a column of its own, and then has a header.
      boolean table =
          cells.stream().anyMatch(NumberStyle::looksNumeric)
              && delimiter != Delimiter.SPACE
              && (NumberStyle.looksNumeric(cells.get(0)) || TimeColumn.isClock(cells.get(0)))
              && hasHeader(start, delimiter, cells.size());
      boolean stuckStamp =
          parser.parse(line)
              && !parser.stamp().isEmpty()
              && !cells.isEmpty()
              && !TimeColumn.isClock(cells.get(0))
              && !(cells.size() > 1 && TimeColumn.isClock(cells.get(1)));
      marked +=
          !table
                  && (stuckStamp
                      || DECORATION.matcher(line).find()
                      || NAMED_VALUE.matcher(line).find())
              ? 1
              : 0;
    }
    return sample.size() > 1 && 3 * marked > 2L * sample.size();
  }

  private static boolean hasHeader(FirstLines start, Delimiter delimiter, int width) {
    return start.lines().stream()
        .limit(30)
        .map(delimiter::split)
        .anyMatch(row -> row.size() == width && row.stream().noneMatch(NumberStyle::looksNumeric));
  }

  static Reading read(TextFile file, FirstLines start, Manifest manifest, SampleCollector samples)
      throws IOException {
    SerialText text = new SerialText(start);
    if (text.rows.isEmpty()) {
      throw new BadFile(
          "it looks like a serial log, but its lines have no common form; print the same values on"
              + " every line");
    }
    try (Transcript table = new Transcript()) {
      long lost = text.copy(file, table);
      Reading reading =
          TableFormat.read(table.text(), FirstLines.of(table.text()), manifest, samples);
      reading.setFormat("serial log");
      if (lost > 0) {
        reading.warn(
            lost
                + (lost == 1 ? " line is" : " lines are")
                + " cut, garbled or unlike the others, and passed over");
      }
      return reading;
    }
  }

  /** Returns the number of lines among the samples that gave none. */
  private long copy(TextFile file, Transcript table) throws IOException {
    boolean stamped = stamps.stream().anyMatch(stamp -> !stamp.isEmpty());
    int[] kept = IntStream.range(0, fields.size()).filter(f -> !isCaption(f)).toArray();
    List<String> names = names();
    for (String line : banner) {
      if (StatedRate.in(List.of(withoutStamp(line))) > 0) {
        table.add(List.of("# " + withoutStamp(line)));
      }
    }
    table.add(row(stamped, "time stamp", names, kept));
    SerialLog log = SerialLog.fitting(lines);
    boolean cutStart =
        banner.isEmpty()
            && !stamped
            && fields.get(0).name().isEmpty()
            && CutNumbers.lacksStart(rows.get(0).get(0), column(0).subList(1, rows.size()));
    long count = 0;
    // A greeting before the first sample is no loss, but a line with numbers may be one.
    long before =
        banner.stream()
            .filter(line -> !line.isBlank() && !TableHead.isComment(line))
            .filter(line -> !parser.parse(line) || StatedRate.in(List.of(withoutStamp(line))) > 0)
            .count();
    long cut = 0;
    try (BufferedReader text = file.open()) {
      for (String line = text.readLine(), next; line != null; line = next) {
        next = text.readLine();
        if (TableHead.isComment(line) || !log.accept(withStampFirst(line))) {
          continue;
        }
        int last = fields.size() - 1;
        List<String> others = next == null ? column(last).subList(0, rows.size() - 1) : List.of();
        if ((count++ == 0 && cutStart)
            || (next == null && CutNumbers.lacksDigits(log.cells().get(last), others))) {
          cut++;
        } else {
          table.add(row(stamped, log.stamp(), log.cells(), kept));
        }
      }
    }
    long lost = log.skipped() - before;
    if (lost > 10 + count / 2 * Math.max(1, lines.size() / rows.size())) {
      throw new BadFile(
          "it looks like a serial log, but "
              + lost
              + " of its lines are unlike the rest; keep one kind of line");
    }
    return lost + cut;
  }

  private static String withoutStamp(String line) {
    return line.replaceFirst("^[\\d\\s:.\\[\\]-]{8,}+(>|\\s)*", "");
  }

  private List<String> column(int field) {
    return rows.stream().map(row -> row.get(field)).toList();
  }

  /** A word that only introduces the numbers, as in "EMG 512 340", is no label. */
  private boolean isCaption(int field) {
    return !fields.get(field).numeric()
        && fields.get(field).name().isEmpty()
        && field < fields.size() - 1
        && column(field).stream().distinct().count() == 1
        && fields.get(field + 1).numeric();
  }

  /** From the lines themselves, or else from a line of as many words before them. */
  private List<String> names() {
    List<String> header =
        banner.isEmpty()
            ? List.of()
            : List.of(
                withoutStamp(banner.get(banner.size() - 1))
                    .replaceAll("[\\[\\]<>]", "")
                    .strip()
                    .split("\\s*[,;\t|]\\s*", -1));
    boolean headed =
        header.size() == fields.size()
            && header.size() > 1
            && header.stream().allMatch(name -> name.matches("\\p{L}[^:=]*"));
    List<String> names = new ArrayList<>();
    String group = "";
    for (int f = 0; f < fields.size(); f++) {
      SerialLog.Field field = fields.get(f);
      String name = field.name();
      if (!name.isEmpty()) {
        // In "emg: 512, 340" the name serves both values, but in "time: 5, 340" it does not.
        Role role = ColumnNames.role(name).orElse(Role.SIGNAL);
        group = role == Role.SIGNAL || role == Role.OTHER ? name : "";
      } else if (field.numeric()) {
        name =
            headed ? header.get(f) : group.isEmpty() ? "value " + (f + 1) : group + " " + (f + 1);
      } else {
        name = headed ? header.get(f) : "word " + (f + 1);
      }
      names.add(field.unit().isEmpty() ? name : name + " (" + field.unit() + ")");
    }
    return names;
  }

  private static List<String> row(boolean stamped, String stamp, List<String> cells, int[] kept) {
    List<String> row =
        new ArrayList<>(
            stamped
                ? List.of(stamp.replace('\t', ' ').replaceFirst(",(?=\\d\\d?:)", " "))
                : List.of());
    for (int field : kept) {
      row.add(cells.get(field));
    }
    return row;
  }
}
