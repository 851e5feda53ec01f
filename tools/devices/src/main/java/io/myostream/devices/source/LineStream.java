package io.myostream.devices.source;

import static java.util.Objects.requireNonNull;

import io.myostream.devices.link.Link;
import io.myostream.recordings.serial.SerialLog;
import io.myostream.recordings.table.LiveColumns;
import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Lines of numbers, as a microcontroller prints them. It keeps the first lines until it has learned
 * their shape and columns, and then reads them again, so that none is lost.
 *
 * <p>A few garbled lines are passed over without a gap. A gap restarts the windows, so one line in
 * a hundred would otherwise leave hardly any.
 */
final class LineStream implements SampleStream, LineCounter.Receiver {
  private static final int MIN_LEARNING_ROWS = 16;
  private static final int MAX_LEARNING_LINES = 4096;
  private static final long LEARNING_NANOS = 500_000_000;
  private static final int MAX_PASSED_OVER = 4;
  private static final int MAX_CLOCK_FALLS = 8;
  private static final int QUOTED_CHARACTERS = 60;

  private final Link link;
  private final SourceAddress address;
  private final SourceSettings settings;
  private final LongSupplier nanos;
  private final byte[] buffer = new byte[1 << 16];
  private final LineSplitter splitter = new LineSplitter();
  private final List<String> learned = new ArrayList<>();
  private final List<double[]> rows = new ArrayList<>();
  private SerialLog log = new SerialLog();
  private @Nullable SampleSink sink;
  private @Nullable StreamInfo info;
  private @Nullable LineCounter counter;
  private LineColumns columns = new LineColumns(List.of(), -1, -1);
  private double[] sample = new double[0];
  private long learningSince;
  private long passedOver;
  private double lastClock;
  private double clockFalls;

  /** What has come since the last sample. */
  private long bytes;

  private long binaryBytes;
  private String lastLine = "";

  LineStream(Link link, SourceAddress address, SourceSettings settings, LongSupplier nanos) {
    this.link = link;
    this.address = address;
    this.settings = settings;
    this.nanos = nanos;
  }

  @Override
  public void poll(SampleSink to) throws IOException {
    sink = to;
    int count;
    try {
      count = link.read(buffer);
    } catch (IOException gone) {
      if (gone instanceof EOFException) {
        splitter.finish(this::accept);
      }
      if (info == null && log.isSettled()) {
        begin();
      }
      throw gone;
    }
    bytes += count;
    for (int i = 0; i < count; i++) {
      binaryBytes += buffer[i] < ' ' && !Character.isWhitespace(buffer[i]) ? 1 : 0;
    }
    splitter.accept(buffer, count, this::accept);
    if (info == null
        && rows.size() >= MIN_LEARNING_ROWS
        && nanos.getAsLong() - learningSince >= LEARNING_NANOS) {
      begin();
    }
  }

  private void accept(String line) {
    lastLine = line;
    if (info != null) {
      read(line);
      return;
    }
    learned.add(line);
    if (log.accept(line)) {
      learningSince = rows.isEmpty() ? nanos.getAsLong() : learningSince;
      rows.add(log.values().clone());
    }
    if (learned.size() == MAX_LEARNING_LINES && rows.size() >= MIN_LEARNING_ROWS) {
      begin();
    } else if (learned.size() == MAX_LEARNING_LINES
        || (log.isSettled() && log.skippedInARow() > MAX_CLOCK_FALLS * MIN_LEARNING_ROWS)) {
      // What looked like samples was a banner.
      sink().garbled(learned.size());
      learnAgain();
    }
  }

  private void learnAgain() {
    log = new SerialLog();
    info = null;
    learned.clear();
    rows.clear();
  }

  private void begin() {
    List<String> names = names();
    columns = LineColumns.of(names, rows, settings.columns());
    counter = columns.counter() < 0 ? null : new LineCounter(columns.counter(), this);
    sample = new double[columns.signal().size()];
    int first = columns.signal().get(0);
    String unit = log.fields().stream().filter(SerialLog.Field::numeric).toList().get(first).unit();
    info =
        new StreamInfo(
            describe(names),
            columns.signal().stream().map(names::get).toList(),
            0,
            unit.isEmpty() ? LiveColumns.unit(names.get(first)) : unit,
            address.kind() == SourceAddress.Kind.TCP ? Set.of(StreamInfo.Trait.QUEUES) : Set.of());
    sink().begin(info);
    List<String> again = new ArrayList<>(learned);
    if (firstLineMayBeCut()) {
      again.remove(0);
      sink().garbled(1);
    }
    learned.clear();
    rows.clear();
    clockFalls = 0;
    passedOver = Long.MIN_VALUE;
    again.forEach(this::accept);
  }

  /** The names in the lines, or else those of a header line before them. */
  private List<String> names() {
    List<String> names = log.names();
    if (names.stream().allMatch(String::isEmpty)) {
      for (String line : learned.subList(0, Math.min(learned.size(), MIN_LEARNING_ROWS))) {
        List<String> cells = List.of(line.strip().split("\\s*[,;\\t|]\\s*", -1));
        if (cells.size() == names.size()
            && cells.size() > 1
            && cells.stream().allMatch(cell -> cell.matches("\\p{L}[\\p{L}\\w ()\\[\\]]{0,23}"))) {
          return cells;
        }
      }
    }
    return names;
  }

  private String describe(List<String> names) {
    String others =
        IntStream.range(0, names.size())
            .filter(c -> !columns.signal().contains(c))
            .mapToObj(
                c ->
                    (names.get(c).isEmpty() ? "column " + (c + 1) : names.get(c))
                        + (c == columns.counter() ? " as a counter" : " left out"))
            .collect(Collectors.joining(", "));
    return "lines of numbers" + (others.isEmpty() ? "" : ", with " + others);
  }

  /**
   * A line that was cut inside its first number still has the right shape. A serial port is nearly
   * always opened in the middle of one; elsewhere, a first number far from the later ones tells.
   */
  private boolean firstLineMayBeCut() {
    if (address.kind() == SourceAddress.Kind.SERIAL) {
      return true;
    }
    SerialLog alone = SerialLog.fitting(learned.subList(0, 1));
    if (rows.size() < MIN_LEARNING_ROWS || !alone.accept(learned.get(0))) {
      return false;
    }
    DoubleSummaryStatistics later = rows.stream().mapToDouble(row -> row[0]).summaryStatistics();
    double span = later.getMax() - later.getMin();
    return alone.values()[0] < later.getMin() - span || alone.values()[0] > later.getMax() + span;
  }

  private void read(String line) {
    long before = log.skipped();
    boolean complete = log.accept(line);
    long skipped = log.skipped() - before;
    if (skipped > 0) {
      passedOver += skipped;
      sink().garbled(skipped);
    }
    if (!complete) {
      return;
    }
    double[] values = log.values();
    if (isNoClock(values)) {
      learnAgain();
    } else if (counter != null) {
      counter.accept(values);
    } else {
      line(values, passedOver > MAX_PASSED_OVER ? passedOver : 0);
    }
  }

  /** A clock falls when it wraps. A column that keeps falling is a channel that had been rising. */
  private boolean isNoClock(double[] values) {
    if (columns.clock() < 0) {
      return false;
    }
    double now = values[columns.clock()];
    clockFalls = now < lastClock ? clockFalls + 1 : Math.max(0, clockFalls - 0.05);
    lastClock = now;
    return clockFalls > MAX_CLOCK_FALLS;
  }

  @Override
  public void line(double[] values, long missing) {
    // A garbled line end joins two lines into one.
    if (missing > 0 && (missing > MAX_PASSED_OVER || missing > 2 * Math.max(0, passedOver))) {
      sink().missing(missing);
    }
    passedOver = 0;
    bytes = 0;
    binaryBytes = 0;
    for (int c = 0; c < sample.length; c++) {
      sample[c] = values[columns.signal().get(c)];
    }
    sink().sample(sample);
  }

  @Override
  public void dropped() {
    passedOver++;
    sink().garbled(1);
  }

  @Override
  public void restarted() {
    sink().begin(requireNonNull(info));
  }

  private SampleSink sink() {
    return requireNonNull(sink);
  }

  @Override
  public String silenceAdvice() {
    boolean serial = address.kind() == SourceAddress.Kind.SERIAL;
    if (binaryBytes > bytes / 8) {
      return serial
          ? "%s sends bytes that are not text at %d baud; give --baud the rate in the sketch's Serial.begin, such as 9600, 57600 or 230400"
              .formatted(address.target(), settings.baud())
          : address + " sends bytes that are not text; make it print lines of numbers";
    }
    if (bytes > 0 && info == null) {
      return "%s sends text such as '%s', but no steady lines of numbers; print one sample to a line%s"
          .formatted(
              address,
              lastLine.substring(0, Math.min(lastLine.length(), QUOTED_CHARACTERS)),
              serial ? ", and check --baud" : "");
    }
    if (address.kind() == SourceAddress.Kind.UDP && address.host().equals("127.0.0.1")) {
      return "no samples come to %s; to take them from another machine, write udp:0.0.0.0:%d"
          .formatted(address, address.port());
    }
    return "no samples come from %s; check that the device is on and printing%s"
        .formatted(address, serial ? ", and that --baud is its baud rate" : "");
  }

  @Override
  public void close() {
    link.close();
  }
}
