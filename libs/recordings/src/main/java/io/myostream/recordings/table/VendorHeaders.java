package io.myostream.recordings.table;

import io.myostream.recordings.format.Reading;
import io.myostream.recordings.format.Units;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Takes names, units and counts from the lines above a table, where some vendors put them. */
final class VendorHeaders {
  private static final Pattern BIOPAC_CHANNELS = Pattern.compile("(?i)(\\d{1,3}) channels?");
  private static final Pattern CHANNEL_LINE =
      Pattern.compile("(?i)(?:channel|chan|ch|column) ?(\\d{1,3}) ?[:=] *(.+)");
  private static final Pattern ENGINEERING_UNIT = Pattern.compile("(?i)units? ?[:=] *([^,;]+)");
  private static final Pattern VALUE_COUNT = Pattern.compile("(\\d{1,12}) (?:values|samples)");
  private static final Pattern NAMES_KEY =
      Pattern.compile(
          "(?i)(channel[ _]?(titles?|names?|labels?)|channels|signals|names|labels|columns)"
              + " ?[:=]*");
  private static final Pattern UNITS_KEY =
      Pattern.compile("(?i)([ye]_?)?unit(s|[ _]?names?|_label)? ?[:=]*");

  private static final Pattern MISSING_VALUE =
      Pattern.compile(
          "(?i)(?:(?:missing|invalid)[ _]?(?:value|data|sample)s?(?: marker| code)?|no[ _]?data(?:["
              + " _]value)?|fill[ _]?value)[\\s:=,;\"]++(-\\d{3,9}|9{4,9}|32767)\\b");

  private static final Pattern RANGE_KEY = Pattern.compile("Range=");

  private VendorHeaders() {}

  /** The table as its header describes it; as it is, if the header has no such lines. */
  static Layout of(TableHead head) {
    List<String> lines = head.preamble().stream().map(VendorHeaders::plain).toList();
    return vicon(head, lines)
        .or(() -> biopac(head, lines))
        .or(() -> channelLines(head, lines))
        .orElseGet(() -> keyedRows(head, lines));
  }

  /** The number that the header says stands for a missing sample. */
  static OptionalDouble missingValue(TableHead head) {
    return head.preamble().stream()
        .map(MISSING_VALUE::matcher)
        .filter(Matcher::find)
        .mapToDouble(found -> Double.parseDouble(found.group(1)))
        .findFirst();
  }

  static boolean isViconDevices(String line) {
    return line.length() < 1000 && plain(line).equals("Devices");
  }

  /** Without a comment's mark, and without the quotes and separators that a spreadsheet adds. */
  private static String plain(String line) {
    int end = line.length();
    while (end > 0 && ",;\t \"".indexOf(line.charAt(end - 1)) >= 0) {
      end--;
    }
    return line.substring(0, end).replaceFirst("^[#%/\"\\s]+", "");
  }

  /** "Devices", the rate, a row that names each device above its first column, names and units. */
  private static Optional<Layout> vicon(TableHead head, List<String> all) {
    List<String> lines = all.stream().filter(line -> !line.isEmpty()).toList();
    int at = lines.indexOf("Devices");
    if (at < 0
        || at + 1 == lines.size()
        || !lines.get(at + 1).matches("[1-9]\\d{0,5}([.,]\\d+)?")) {
      return Optional.empty();
    }
    Reading reading = new Reading("Vicon Nexus");
    reading.setRate(Double.parseDouble(lines.get(at + 1).replace(',', '.')), "header");
    List<List<String>> rows = head.shape().preamble();
    int names = rows.size() - head.details().size() - 1;
    List<Integer> emg = new ArrayList<>();
    String device = "";
    for (int c = 0; c < head.width() && names > 0; c++) {
      device =
          TableHead.cell(rows.get(names - 1), c).isEmpty() ? device : rows.get(names - 1).get(c);
      if (ColumnNames.saysEmg(device)
          && Units.volts(head.unit(c)) > 0
          && ColumnNames.role(head.names().get(c)).orElse(Role.SIGNAL) == Role.SIGNAL) {
        emg.add(c);
      }
    }
    return Optional.of(new Layout(head, emg, reading, List.of(), 0));
  }

  /** "2 channels", a name and a unit on a line each, perhaps CH1 and CH2, and perhaps counts. */
  private static Optional<Layout> biopac(TableHead head, List<String> lines) {
    for (int at = 0; at < lines.size(); at++) {
      Matcher stated = BIOPAC_CHANNELS.matcher(lines.get(at));
      int count = stated.matches() ? Integer.parseInt(stated.group(1)) : 0;
      int from = at + 1;
      if (count > 0
          && count >= head.width() - 1
          && count <= head.width()
          && from + 2 * count <= lines.size()
          && IntStream.range(0, count).anyMatch(c -> Units.isKnown(lines.get(from + 2 * c + 1)))) {
        List<String> names =
            IntStream.range(0, count).mapToObj(c -> lines.get(from + 2 * c)).toList();
        List<String> units =
            IntStream.range(0, count).mapToObj(c -> lines.get(from + 2 * c + 1)).toList();
        // With no column of times, the row of counts looks like a sample.
        List<String> first = head.rows().get(0);
        boolean counts =
            head.rows().size() > 1
                && head.names().get(head.width() - 1).matches("CH\\d+")
                && first.stream()
                    .skip(head.width() - count)
                    .allMatch(cell -> cell.matches("[1-9]\\d+"))
                && (first.get(0).isEmpty() || head.width() == count)
                && !lines.get(lines.size() - 1).matches("[\\d\\s,;]+");
        TableHead table = counts ? head.withoutFirstRow() : head;
        String length =
            counts
                ? first.get(first.size() - 1)
                : lines.get(lines.size() - 1).replaceFirst(".*[\\s,;]", "");
        return Optional.of(
            new Layout(
                table.described(lastColumns(names, head), lastColumns(units, head)),
                List.of(),
                new Reading("BIOPAC AcqKnowledge"),
                List.of(),
                length.matches("\\d{1,12}") ? Long.parseLong(length) : 0));
      }
    }
    return Optional.empty();
  }

  /** A line for each channel, such as Biometrics' "Channel 1: 'Knee', 900 values, ... deg". */
  private static Optional<Layout> channelLines(TableHead head, List<String> lines) {
    List<String> names = new ArrayList<>();
    List<String> units = new ArrayList<>();
    long count = 0;
    for (String line : lines) {
      Matcher channel = CHANNEL_LINE.matcher(line);
      if (channel.matches()) {
        String[] parts = channel.group(2).split("[,;\t]", -1);
        Matcher unit = ENGINEERING_UNIT.matcher(line);
        Matcher values = VALUE_COUNT.matcher(line);
        names.add(parts[0].replaceAll("['\"]", "").strip());
        units.add(
            unit.find()
                ? unit.group(1).strip()
                : List.of(parts).stream()
                    .skip(1)
                    .map(String::strip)
                    .filter(Units::isKnown)
                    .findFirst()
                    .orElse(""));
        count = Math.max(count, values.find() ? Long.parseLong(values.group(1)) : 0);
      } else if (line.startsWith("Digitals") && !names.isEmpty()) {
        names.add("digital events");
        units.add("");
      }
    }
    int spare = head.width() - names.size();
    if (names.isEmpty() || spare < 0) {
      return Optional.empty();
    }
    // The channels follow any columns of times or counts.
    int lead =
        (int) IntStream.range(0, spare).takeWhile(c -> ColumnContent.isRamp(head, c)).count();
    for (int c = 0; c < names.size(); c++) {
      // The table's own header comes first, unless it only numbers the channels.
      names.set(
          c,
          head.names().get(lead + c).matches("(?i)((ch|chan|channel) ?\\d+)?") ? names.get(c) : "");
    }
    names.addAll(0, Collections.nCopies(lead, ""));
    units.addAll(0, Collections.nCopies(lead, ""));
    return Optional.of(
        new Layout(
            head.described(names, units),
            List.of(),
            new Reading("delimited text"),
            List.of(),
            count));
  }

  /** Rows that start with a key, such as LabChart's "ChannelTitle=" and "UnitName=". */
  private static Layout keyedRows(TableHead head, List<String> lines) {
    List<String> names =
        head.names().stream().allMatch(String::isEmpty)
            ? listed(NAMES_KEY, head, lines)
            : List.of();
    // A range such as "100 N" tells the quantity, though not always the unit of the values.
    List<String> others =
        listed(RANGE_KEY, head, lines).stream()
            .map(range -> range.replaceFirst("^[\\d.,\\s+-]+", ""))
            .map(unit -> Units.isOtherQuantity(unit) ? unit : "")
            .toList();
    boolean labChart = lines.stream().anyMatch(line -> line.startsWith("ChannelTitle="));
    return new Layout(
        head.described(List.of(), others).described(names, listed(UNITS_KEY, head, lines)),
        List.of(),
        new Reading(labChart ? "LabChart" : "delimited text"),
        List.of(),
        0);
  }

  private static List<String> listed(Pattern key, TableHead head, List<String> lines) {
    for (String line : lines) {
      Matcher matcher = key.matcher(line);
      if (matcher.lookingAt()
          && line.substring(matcher.end() - 1).matches("(?s)([:=]|.\"?[,;\t]).*")) {
        String rest = line.substring(matcher.end()).replaceFirst("^\"? *[,;\t]?", "");
        for (Delimiter delimiter : List.of(head.shape().delimiter(), Delimiter.COMMA)) {
          List<String> cells = delimiter.split(rest);
          int lead =
              (int)
                  IntStream.range(0, head.width())
                      .takeWhile(c -> ColumnContent.isRamp(head, c))
                      .count();
          if (cells.size() == head.width()
              || (cells.size() == head.width() - lead && !cells.isEmpty())) {
            return cells.stream().allMatch(NumberStyle::looksNumeric)
                ? List.of()
                : lastColumns(cells, head);
          }
        }
      }
    }
    return List.of();
  }

  private static List<String> lastColumns(List<String> cells, TableHead head) {
    List<String> padded = new ArrayList<>(Collections.nCopies(head.width() - cells.size(), ""));
    padded.addAll(cells);
    return padded;
  }
}
