package io.myostream.recordings.table;

import static java.util.stream.Collectors.joining;

import io.myostream.signal.Signal;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Known samples, written as a table or a serial log in a random mix of layouts. */
final class RandomTable {
  private record Column(String name, String unit, IntFunction<String> cell) {}

  final Signal signal;
  final int rate;
  final Map<String, Object> options = new HashMap<>();
  private final SplittableRandom random;
  private final List<String> lines = new ArrayList<>();
  private final List<Column> columns = new ArrayList<>();
  private String delimiter = ",";
  private char decimal = '.';

  RandomTable(long seed) {
    random = new SplittableRandom(seed);
    rate = pick(200, 250, 500, 1000, 2000);
    signal = new Signal(new float[random.nextInt(1, 5)][4 * pick(15, 50, 170)]);
    for (int c = 0; c < signal.channels(); c++) {
      for (int i = 0; i < signal.length(); i++) {
        signal.channel(c)[i] = random.nextInt(400, 3000) / 4f;
      }
    }
    switch (random.nextInt(8)) {
      case 0, 1 -> serialLog();
      case 2 -> packedRows();
      default -> table();
    }
  }

  String text() {
    String end = pick("\n", "\r\n");
    return String.join(end, lines) + pick(end, "");
  }

  @SafeVarargs
  private <T> T pick(T... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private String number(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString().replace('.', decimal);
  }

  private String value(int channel, int index) {
    return number(signal.channel(channel)[index]);
  }

  private String row(Function<Column, String> cell) {
    return columns.stream().map(cell).collect(joining(delimiter));
  }

  private void serialLog() {
    options.put("sampleRateHz", rate);
    String stamp =
        pick(
            "",
            "10:00:%06.3f -> ",
            "[10:00:%06.3f] ",
            "10:00:%06.3f ",
            "[2026-01-05 10:00:%06.3f] ");
    String field = pick("%2$s", "m%d:%s", "Sensor %d = %s", "%2$s mV", "\"ch%d\": %s");
    String brackets = field.startsWith("\"") ? "{%s}" : pick("%s", "%s", "[%s]", "<%s>", "(%s)");
    String separator = pick(",", ", ", "\t", " ", " | ");
    IntFunction<String> line =
        i ->
            String.format(Locale.ROOT, stamp, (double) i / rate)
                + brackets.formatted(
                    IntStream.range(0, signal.channels())
                        .mapToObj(c -> field.formatted(c + 1, value(c, i)))
                        .collect(joining(separator)));
    lines.addAll(
        pick(
            List.of(),
            List.of("Starting up"),
            signal.channels() > 2 ? List.of("7" + separator + "512") : List.<String>of()));
    IntStream.range(0, signal.length()).mapToObj(line).forEach(lines::add);
    if (random.nextBoolean()) {
      lines.add(lines.size() / 2, "Battery low");
    }
  }

  private void packedRows() {
    int each = pick(2, 4);
    options.putAll(Map.of("sampleRateHz", rate, "channels", signal.channels()));
    for (int from = 0; from < signal.length(); from += each) {
      lines.add(
          IntStream.range(from * signal.channels(), (from + each) * signal.channels())
              .mapToObj(k -> value(k % signal.channels(), k / signal.channels()))
              .collect(joining(",")));
    }
  }

  private void table() {
    delimiter = pick(",", ";", "\t");
    decimal = delimiter.equals(",") ? '.' : pick('.', ',');
    int style = random.nextInt(8);
    boolean timed = addColumns(style);
    boolean rated = header(style);
    if (!timed && !rated) {
      options.put("sampleRateHz", rate);
    }
    int remark = pick(-1, random.nextInt(1, signal.length()));
    for (int i = 0; i < signal.length(); i++) {
      int index = i;
      if (i == remark) {
        lines.add(pick("# moved", "Electrode checked", "--- trial 2 ---", ""));
      }
      lines.add(row(column -> column.cell().apply(index)));
    }
    if (random.nextInt(4) == 0) {
      int width = pick(columns.size(), columns.size() + 2) + (columns.size() == 1 ? 1 : 0);
      lines.addAll(
          List.of(
              "",
              "Trajectories",
              IntStream.range(0, width).mapToObj(c -> "P" + c).collect(joining(delimiter))));
      for (int i = pick(3, 400); i > 0; i--) {
        lines.add(random.ints(width, 0, 99).mapToObj(String::valueOf).collect(joining(delimiter)));
      }
    }
  }

  /** Returns whether one of them gives the rate. */
  private boolean addColumns(int style) {
    int restart = pick(signal.length(), signal.length(), 30);
    boolean timed = style != 4 && style != 6 && random.nextInt(4) > 0;
    if (timed) {
      String unit = style == 3 ? pick("ms", "s") : style == 5 ? "s" : pick("s", "ms", "us");
      double perSecond = unit.equals("s") ? 1 : unit.equals("ms") ? 1e3 : 1e6;
      columns.add(new Column("time", unit, i -> number(i % restart * perSecond / rate)));
    }
    if (style == 4) {
      columns.add(new Column("Frame", "", i -> String.valueOf(1 + i / 10)));
      columns.add(new Column("Sub Frame", "", i -> String.valueOf(i % 10)));
    } else if (style < 3 && random.nextInt(3) == 0) {
      columns.add(new Column(pick("packet", "Z\u00e4hler"), "", i -> String.valueOf(i % 16)));
    }
    String name = pick("EMG", "muscle ", "Ch");
    int first = columns.size();
    for (int c = 0; c < signal.channels(); c++) {
      int channel = c;
      boolean volts = c > 0 && random.nextInt(4) == 0;
      columns.add(
          new Column(
              name + (c + 1),
              volts ? "uV" : "mV",
              i -> number(signal.channel(channel)[i] * (volts ? 1000.0 : 1))));
    }
    for (int extra = random.nextInt(3); extra > 0; extra--) {
      String unit =
          style == 1
              ? pick("deg", "N", "kg", "m/s^2")
              : pick("deg", "N", "kg", "m/s^2", "furlongs");
      columns.add(
          random.nextInt(first, columns.size() + 1),
          new Column("knee" + extra, unit, i -> number(random.nextInt(400) / 4.0)));
    }
    return timed;
  }

  /** Returns whether it states the rate. */
  private boolean header(int style) {
    List<Column> sensors =
        columns.stream().filter(column -> !column.name().equals("time")).toList();
    String period = number(1000.0 / rate);
    switch (style) {
      case 3 -> {
        lines.addAll(List.of("a.acq", period + " msec/sample", sensors.size() + " channels"));
        sensors.forEach(column -> lines.addAll(List.of(column.name(), column.unit())));
        lines.add(
            row(
                column ->
                    sensors.contains(column)
                        ? "CH" + (sensors.indexOf(column) + 1)
                        : column.unit().equals("s") ? "sec" : "milliSec"));
        lines.add(row(column -> sensors.contains(column) ? String.valueOf(signal.length()) : ""));
      }
      case 4 ->
          lines.addAll(
              List.of(
                  "Devices",
                  String.valueOf(rate),
                  delimiter.repeat(2) + "Box - Voltage",
                  row(Column::name),
                  row(Column::unit)));
      case 5 -> {
        lines.add("Interval=" + delimiter + period + " ms");
        lines.add(
            "ChannelTitle="
                + sensors.stream().map(column -> delimiter + column.name()).collect(joining()));
        lines.add(
            "UnitName="
                + sensors.stream().map(column -> delimiter + column.unit()).collect(joining()));
        lines.add("Range=" + (delimiter + "10 V").repeat(sensors.size()));
      }
      case 6 -> {
        sensors.forEach(
            column ->
                lines.add(
                    "Channel %d: '%s', %d values, engineering units: %s, no filters."
                        .formatted(
                            sensors.indexOf(column) + 1,
                            column.name(),
                            signal.length(),
                            column.unit())));
        lines.add("");
      }
      case 7 -> {
        lines.addAll(
            List.of(
                String.join(delimiter, "type", "frequency", "count"),
                "record" + delimiter + rate + delimiter + signal.length(),
                ""));
        lines.addAll(List.of(row(Column::name), row(Column::unit)));
      }
      default -> {
        String title =
            pick(
                "",
                "Baud rate: 9600",
                "Sampled at " + rate + " Hz",
                "# dt = " + number(1.0 / rate),
                "Frequency" + delimiter + rate);
        lines.add(title);
        if (style == 1) {
          lines.add(
              row(
                  column ->
                      column.name() + (column.unit().isEmpty() ? "" : " (" + column.unit() + ")")));
        } else {
          lines.addAll(
              style == 2
                  ? List.of(row(column -> "Shimmer"), row(Column::name), row(column -> "CAL"))
                  : List.of(row(Column::name)));
          lines.add(row(Column::unit));
        }
        return title.length() > 0 && !title.startsWith("Baud");
      }
    }
    return style != 6;
  }
}
