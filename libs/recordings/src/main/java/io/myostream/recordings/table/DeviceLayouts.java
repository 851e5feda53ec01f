package io.myostream.recordings.table;

import io.myostream.recordings.Manifest;
import io.myostream.recordings.format.BadFile;
import io.myostream.recordings.format.Reading;
import io.myostream.recordings.format.SampleClock;
import io.myostream.signal.problem.Remedy;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Recognises the text exports of device software. */
final class DeviceLayouts {
  private static final Pattern EMGWORKS_SIGNAL =
      Pattern.compile("Label: (.+?) Sampling frequency: (\\S+) .*? Unit: (\\S+)");
  private static final Pattern OPENBCI_CHANNELS =
      Pattern.compile("(?i)number of channels = (\\d{1,3})");
  private static final List<String> MYO_COLUMNS =
      Stream.concat(Stream.of("timestamp"), IntStream.rangeClosed(1, 8).mapToObj(c -> "emg" + c))
          .toList();
  private static final double MYO_RATE_HZ = 200;

  /** The accelerometer or auxiliary columns that follow an OpenBCI board's channels. */
  private static final int OPENBCI_AUXILIARY = 3;

  /** BrainFlow's boards, by the columns that come before the timestamp. */
  private record Board(String name, int channels, List<Integer> rates) {}

  private static final Map<Integer, Board> BRAINFLOW_BOARDS =
      Map.of(
          13, new Board("Ganglion", 4, List.of(200)),
          22, new Board("Cyton", 8, List.of(250, 500, 1000)),
          30, new Board("Cyton with Daisy", 16, List.of(125, 250, 500, 1000)));

  private DeviceLayouts() {}

  static Layout recognise(TableHead head, Manifest manifest) {
    String preamble = String.join("\n", head.preamble());
    if (preamble.toLowerCase(Locale.ROOT).contains("opensignals text file format")) {
      return OpenSignalsLayout.of(head);
    }
    if (preamble.toLowerCase(Locale.ROOT).contains("%openbci raw")) {
      return openBci(head, preamble);
    }
    if (EMGWORKS_SIGNAL.matcher(preamble).find() || preamble.contains("Trigno Discover")) {
      return delsys(head, preamble);
    }
    if (head.names().stream()
            .map(name -> name.toLowerCase(Locale.ROOT))
            .toList()
            .equals(MYO_COLUMNS)
        && head.numbers().parse(TableHead.cell(head.rows().get(0), 0)) > 1e15) {
      // Its microsecond timestamps are those of Bluetooth packets, and repeat.
      Reading reading = new Reading("Myo Data Capture");
      reading.setRate(MYO_RATE_HZ, "Myo armband's fixed rate");
      return new Layout(head, head.names(), range(1, 8), reading);
    }
    return brainFlow(head, manifest).orElseGet(() -> VendorHeaders.of(head));
  }

  /**
   * From version 5 the GUI names its columns. Before, they are an index, the channels, and more.
   */
  private static Layout openBci(TableHead head, String preamble) {
    Reading reading = new Reading("OpenBCI GUI");
    reading.setUnit("uV");
    List<Integer> named =
        range(0, head.width()).stream()
            .filter(c -> head.names().get(c).matches("(?i)exg[ _]channel[ _]\\d+"))
            .toList();
    if (!named.isEmpty()) {
      return new Layout(head, head.names(), named, reading);
    }
    long values =
        IntStream.range(1, head.width())
            .takeWhile(
                c ->
                    !head.column(c).isEmpty()
                        && head.column(c).stream()
                            .allMatch(
                                cell -> Math.abs(head.numbers().parse(cell)) < SampleClock.EPOCH))
            .count();
    Matcher stated = OPENBCI_CHANNELS.matcher(preamble);
    int channels =
        stated.find()
            ? Integer.parseInt(stated.group(1))
            : IntStream.of(16, 8, 4)
                .filter(board -> board == values || board + OPENBCI_AUXILIARY <= values)
                .findFirst()
                .orElse((int) values);
    if (channels < 1 || channels > values) {
      throw new BadFile(
          "its OpenBCI header and its "
              + head.width()
              + " columns do not agree on the number of channels");
    }
    List<String> names = new ArrayList<>(Collections.nCopies(head.width(), ""));
    names.set(0, "index");
    return new Layout(head, names, range(1, channels), reading);
  }

  /** Each signal has its own rate and time column, and the slower ones end early. */
  private static Layout delsys(TableHead head, String preamble) {
    Reading reading = new Reading("Delsys Trigno");
    Map<String, MatchResult> described = new HashMap<>();
    EMGWORKS_SIGNAL
        .matcher(preamble)
        .results()
        .forEach(signal -> described.put(signal.group(1), signal));
    Map<Integer, Double> rates = new TreeMap<>();
    for (int c = 0; c < head.width(); c++) {
      String name = head.names().get(c);
      int column = c;
      if (ColumnNames.saysEmg(name) && ColumnNames.role(name).equals(Optional.of(Role.SIGNAL))) {
        MatchResult signal = described.get(name);
        Stream<String> stated =
            signal != null
                ? Stream.of(signal.group(2))
                : head.details().stream()
                    .map(row -> TableHead.cell(row, column))
                    .filter(cell -> cell.endsWith("Hz"));
        stated
            .findFirst()
            .ifPresent(
                rate ->
                    rates.put(
                        column,
                        BadFile.number(
                            rate.replace("Hz", "").replace(',', '.'), "the rate of " + name)));
        if (signal != null && reading.unit().isEmpty()) {
          reading.setUnit(signal.group(3));
        }
      }
    }
    if (!rates.isEmpty()) {
      reading.setRate(Collections.max(rates.values()), "header");
      if (rates.values().removeIf(rate -> rate != reading.rateHz())) {
        reading.warn("its EMG signals have different rates, and only the fastest are read");
      }
    }
    return new Layout(head, head.names(), List.copyOf(rates.keySet()), reading);
  }

  /**
   * No header: a packet number, the board's values, a timestamp in seconds, and perhaps a marker.
   */
  private static Optional<Layout> brainFlow(TableHead head, Manifest manifest) {
    IntPredicate isClock =
        c ->
            !head.column(c).isEmpty()
                && head.column(c).stream()
                    .mapToDouble(head.numbers()::parse)
                    .allMatch(v -> v > SampleClock.EPOCH && v < 10 * SampleClock.EPOCH);
    int clock =
        IntStream.of(head.width() - 2, head.width() - 1).filter(isClock).findFirst().orElse(-1);
    boolean packets =
        head.column(0).stream()
            .mapToDouble(head.numbers()::parse)
            .allMatch(v -> v >= 0 && v <= 256 && v == Math.rint(v));
    if (clock < 8 || !packets || !head.names().stream().allMatch(String::isEmpty)) {
      return Optional.empty();
    }
    List<String> names = new ArrayList<>(head.names());
    names.set(0, "packet number");
    names.set(clock, "timestamp");
    Reading reading = new Reading("BrainFlow");
    reading.setUnit("uV");
    Board board = BRAINFLOW_BOARDS.get(clock);
    if (manifest.columns().isEmpty()) {
      if (board == null) {
        throw new BadFile(
            "it is a BrainFlow file, which does not say which of its "
                + head.width()
                + " columns are signal; name them",
            Remedy.CHOOSE_COLUMNS);
      }
      reading.warn(
          "BrainFlow does not name its board; "
              + head.width()
              + " columns fit an OpenBCI "
              + board.name()
              + ", so columns 2 to "
              + (board.channels() + 1)
              + " are read; for another board state the columns and the rate",
          Remedy.CHOOSE_COLUMNS_AND_RATE);
    }
    return Optional.of(
        board == null
            ? new Layout(head, names, List.of(), reading)
            : new Layout(
                head.described(names, List.of()),
                range(1, board.channels()),
                reading,
                board.rates(),
                0));
  }

  private static List<Integer> range(int first, int count) {
    return IntStream.range(first, first + count).boxed().toList();
  }
}
