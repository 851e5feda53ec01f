package io.myostream.recordings.serial;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Turns the lines of a serial log into samples. It learns what a whole line looks like from the
 * lines themselves, and then counts and passes over the others: banners, and cut or garbled lines.
 * A sample is one line, or a round of named lines such as {@code >a:512} and {@code >b:340}.
 *
 * <p>Only one thread may use it.
 */
public final class SerialLog {
  /** A live log settles on the first shape that comes this many times in a row. */
  private static final int REPEATS = 4;

  private static final int MAX_LINES_PER_SAMPLE = 32;

  /** One field of a sample. Its name and unit are empty if the log gives none. */
  public record Field(String name, String unit, boolean numeric) {}

  private final SerialLine line = new SerialLine();
  private final List<List<Field>> recent = new ArrayList<>();
  private List<List<Field>> shape = List.of();
  private List<Field> fields = List.of();
  private double[] values = new double[0];
  private String[] cells = new String[0];
  private String stamp = "";
  private int nextLine;
  private int nextField;
  private int nextValue;
  private long skipped;
  private long skippedInARow;

  /** For a live source. The few lines from which it learns give no samples. */
  public SerialLog() {}

  /**
   * For a saved log, whose first lines can be seen beforehand: it takes their commonest shape, and
   * keeps each sample's {@link #cells}. It is not {@link #isSettled settled} if they have no
   * numbers.
   */
  public static SerialLog fitting(List<String> lines) {
    SerialLog log = new SerialLog();
    Map<List<List<Field>>, Integer> votes = new HashMap<>();
    List<List<Field>> best = List.of();
    for (String text : lines) {
      if (log.line.parse(text)) {
        log.remember();
        List<List<Field>> round = log.round(2);
        List<List<Field>> seen = round.isEmpty() ? log.lastLines(1) : fromItsStart(round);
        int count = votes.merge(seen, round.isEmpty() ? 1 : 4, Integer::sum);
        best = count > votes.getOrDefault(best, 0) || best.isEmpty() ? seen : best;
      }
    }
    log.settle(best);
    log.cells = new String[log.fields.size()];
    return log;
  }

  /** Takes the next line, without its end. True if that completes a sample. */
  public boolean accept(String text) {
    if (!line.parse(text)) {
      if (!text.isBlank()) {
        skip(1);
      }
      return false;
    }
    if (!isSettled()) {
      remember();
      List<List<Field>> round = round(REPEATS);
      if (!round.isEmpty()) {
        settle(fromItsStart(round));
        skipped -= (long) REPEATS * round.size() - 1;
      } else {
        skip(1);
      }
      return false;
    }
    if (!fits(shape.get(nextLine))) {
      // The lines of an unfinished round are lost with it.
      boolean restarts = nextLine > 0 && fits(shape.get(0));
      skip(nextLine + (restarts ? 0 : 1));
      nextLine = 0;
      if (!restarts) {
        return false;
      }
    }
    return take();
  }

  private boolean take() {
    if (nextLine == 0) {
      nextField = 0;
      nextValue = 0;
      stamp = cells.length > 0 ? line.stamp() : "";
    }
    for (int i = 0; i < line.count(); i++) {
      if (line.isNumber(i)) {
        values[nextValue++] = line.value(i);
      }
      if (cells.length > 0) {
        cells[nextField++] = line.text(i);
      }
    }
    nextLine = (nextLine + 1) % shape.size();
    skippedInARow = nextLine == 0 ? 0 : skippedInARow;
    return nextLine == 0;
  }

  private void skip(int lines) {
    skipped += lines;
    skippedInARow += lines;
  }

  private boolean fits(List<Field> expected) {
    if (line.count() != expected.size()) {
      return false;
    }
    for (int i = 0; i < expected.size(); i++) {
      Field field = expected.get(i);
      if (line.isNumber(i) != field.numeric() || !line.hasName(i, field.name())) {
        return false;
      }
    }
    return true;
  }

  private void remember() {
    if (recent.size() == REPEATS * MAX_LINES_PER_SAMPLE) {
      recent.remove(0);
    }
    recent.add(
        IntStream.range(0, line.count())
            .mapToObj(i -> new Field(line.name(i), line.unit(i), line.isNumber(i)))
            .toList());
  }

  private List<List<Field>> lastLines(int count) {
    return List.copyOf(recent.subList(recent.size() - count, recent.size()));
  }

  /** The shortest round of lines that has just come so many times in a row, or none. */
  private List<List<Field>> round(int repeats) {
    for (int size = 1; size <= MAX_LINES_PER_SAMPLE && size * repeats <= recent.size(); size++) {
      int period = size;
      if (IntStream.range(recent.size() - size * (repeats - 1), recent.size())
          .allMatch(i -> recent.get(i).equals(recent.get(i - period)))) {
        List<List<Field>> round = lastLines(size);
        boolean named = round.stream().noneMatch(one -> one.get(0).name().isEmpty());
        return size == 1 || (named && round.stream().distinct().count() == size)
            ? round
            : List.of();
      }
    }
    return List.of();
  }

  /**
   * The round, turned to start with the name that sorts first. Where a capture happens to begin
   * must not decide the order of the channels.
   */
  private static List<List<Field>> fromItsStart(List<List<Field>> round) {
    List<String> names = round.stream().map(one -> one.get(0).name()).toList();
    List<List<Field>> turned = new ArrayList<>(round);
    Collections.rotate(turned, -names.indexOf(Collections.min(names)));
    return List.copyOf(turned);
  }

  private void settle(List<List<Field>> lines) {
    shape = lines;
    fields = lines.stream().flatMap(List::stream).toList();
    values = new double[(int) fields.stream().filter(Field::numeric).count()];
    skippedInARow = 0;
    recent.clear();
  }

  /** Whether it knows what a whole line looks like. */
  public boolean isSettled() {
    return !shape.isEmpty();
  }

  /** Every field of a sample, words too. Empty until it is settled. */
  public List<Field> fields() {
    return fields;
  }

  /** The name of each of the {@link #values}; empty text where the log gives none. */
  public List<String> names() {
    return fields.stream().filter(Field::numeric).map(Field::name).toList();
  }

  /** The numbers of the sample just completed. The next line overwrites this array. */
  public double[] values() {
    return values;
  }

  /** For a saved log, each field of the sample just completed, as it is written. */
  public List<String> cells() {
    return List.of(cells);
  }

  /** For a saved log, the time stamp of the sample just completed, or nothing. */
  public String stamp() {
    return stamp;
  }

  /** The lines passed over so far. Empty lines do not count. */
  public long skipped() {
    return skipped;
  }

  /** Those since the last sample. Many mean that the device now prints something else. */
  public long skippedInARow() {
    return skippedInARow;
  }
}
