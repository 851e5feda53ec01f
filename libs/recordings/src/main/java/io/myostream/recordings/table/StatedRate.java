package io.myostream.recordings.table;

import io.myostream.recordings.format.Reading;
import io.myostream.recordings.format.Units;
import io.myostream.signal.Numbers;
import io.myostream.signal.problem.Remedy;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the sample rate in the lines above a table, as a rate or as a period. */
final class StatedRate {
  private static final String NUMBER = "(?<number>\\d{1,9}(?:[.,]\\d{1,20})?(?:e[+-]?\\d{1,3})?)";
  private static final String GAP = "[\\s:=,;\"']++";
  private static final String LINE_START = "^[\\s#%/\"]*+";
  private static final String HERTZ = "(?:hz|s/s|sps|samples? ?(?:/|per) ?s(?:ec(?:ond)?)?)\\b";
  private static final String TIME = "[m\u00b5\u03bcu]?s(?:ecs?)?|(?:milli|micro)?seconds?";
  private static final String RATE_VALUE =
      "(?:[ _]*+[(\\[]?(?<before>k?)hz[)\\]]?)?(?: is| of)?"
          + GAP
          + NUMBER
          + "[ ,;\t]?(?<after>k(?=hz|s/s|sps|\\b))?";

  /** The surest wordings come first. "Baud rate" and "notch frequency" are none of them. */
  private static final List<Pattern> RATES =
      patterns(
          "(?:sampl(?:e|ing)["
              + " _-]?(?:rate|freq(?:uency)?\\.?)|abtast(?:rate|frequenz)|\\b(?:fs|srate|sfreq))"
              + RATE_VALUE,
          "(?:"
              + LINE_START
              + "|[,;|(\t] ?|\\b(?:emg|data|analog(?:ue)?|acquisition|scan|recording|measurement)["
              + " _])(?:rate|freq(?:uency)?)"
              + RATE_VALUE,
          "(?<before>)(?:"
              + LINE_START
              + "|\\b(?:sampled|recorded|sampling|acquired)(?: at|:)? |@ ?|(?<![\\w.,])(?=[\\d.,]++"
              + " ?k?s))"
              + NUMBER
              + " ?(?<after>k)?"
              + HERTZ);

  private static final List<Pattern> PERIODS =
      patterns(
          "(?<before>)(?<![\\w.,])"
              + NUMBER
              + " ?(?<after>"
              + TIME
              + ") ?(?:/|per) ?(?:sample|point)",
          "(?:sampl(?:e|ing)[ _-]?(?:interval|period)|"
              + LINE_START
              + "(?:interval|period|dt|delta[ _]?[xt]|time[ _]?step))"
              + "(?:[ _]*+[(\\[]?(?<before>"
              + TIME
              + ")[)\\]]?)?"
              + GAP
              + NUMBER
              + "(?:[ ,;\t]?(?<after>"
              + TIME
              + ")\\b)?");

  private static final Pattern OTHER_SENSOR =
      Pattern.compile("(?i)\\b(acc|gyr|imu|mag|video|camera|frame|force|marker)");

  /** On such a line, only a wording with "sample" in it is the sample rate. */
  private static final Pattern OTHER_FREQUENCY =
      Pattern.compile("(?i)filter|notch|mains|cut-?off|pass\\b|\\bline\\b|stimul|baud|bandwidth");

  private record Found(double hertz, int doubt) {}

  private StatedRate() {}

  private static List<Pattern> patterns(String... all) {
    return List.of(all).stream()
        .map(one -> Pattern.compile(one, Pattern.CASE_INSENSITIVE))
        .toList();
  }

  /** 0 if the lines state none. */
  static double in(List<String> lines) {
    return all(lines).stream().mapToDouble(Found::hertz).findFirst().orElse(0);
  }

  /** Gives the reading the rate of the table's header, if that states one. */
  static void apply(TableHead head, int signalColumn, Reading reading) {
    List<String> lines = new ArrayList<>();
    head.details().stream()
        .map(row -> TableHead.cell(row, signalColumn))
        .filter(cell -> cell.endsWith("Hz"))
        .forEach(cell -> lines.add("EMG sample rate " + cell));
    List<List<String>> rows = head.shape().preamble();
    // Noraxon writes its settings as a row of names above a row of values.
    for (int r = 1; r < rows.size(); r++) {
      for (int c = 0;
          c < rows.get(r - 1).size() && rows.get(r).size() == rows.get(r - 1).size();
          c++) {
        if (rows.get(r - 1).stream().noneMatch(NumberStyle::looksNumeric)) {
          lines.add(
              rows.get(r - 1).get(c)
                  + ": "
                  + (NumberStyle.looksNumeric(rows.get(r).get(c)) ? rows.get(r).get(c) : ""));
        }
      }
    }
    lines.addAll(head.preamble());
    List<Found> found = all(lines);
    if (!found.isEmpty()) {
      Found best = found.get(0);
      reading.setRate(best.hertz(), "header");
      found.stream()
          .filter(other -> other.doubt() <= Math.max(1, best.doubt()) && best.doubt() > 0)
          .filter(other -> Math.abs(other.hertz() / best.hertz() - 1) > 0.01)
          .findFirst()
          .ifPresent(
              other ->
                  reading.warn(
                      "its header gives both "
                          + Numbers.plain(best.hertz())
                          + " Hz and "
                          + Numbers.plain(other.hertz())
                          + " Hz; if the first is not the EMG's, state the rate",
                      Remedy.STATE_RATE));
    }
  }

  private static List<Found> all(List<String> lines) {
    List<Found> found = new ArrayList<>();
    for (String whole : lines) {
      String line = whole.substring(0, Math.min(whole.length(), 2000));
      int doubt = ColumnNames.saysEmg(line) ? 0 : OTHER_SENSOR.matcher(line).find() ? 3 : 1;
      for (int i = 0; i < (OTHER_FREQUENCY.matcher(line).find() ? 1 : RATES.size()); i++) {
        Matcher rate = RATES.get(i).matcher(line);
        if (rate.find()) {
          found.add(new Found(hertz(rate), doubt + (i == 0 ? 0 : 1)));
          break;
        }
      }
      PERIODS.stream()
          .map(period -> period.matcher(line))
          .filter(Matcher::find)
          .findFirst()
          .ifPresent(period -> found.add(new Found(hertzOfPeriod(period), doubt)));
    }
    found.removeIf(one -> !(one.hertz() > 0 && one.hertz() < 1e7));
    found.sort(Comparator.comparingInt(Found::doubt));
    return found;
  }

  private static double hertz(Matcher rate) {
    String number = rate.group("number");
    boolean kilo = rate.group("after") != null || "k".equalsIgnoreCase(rate.group("before"));
    boolean thousands = !kilo && number.matches("\\d{1,2}[.,]\\d{3}");
    // In the row "Rate,1000,1000" the comma parts two cells.
    String[] halves = number.split(",", -1);
    String plain = halves.length == 2 && halves[0].equals(halves[1]) ? halves[0] : number;
    return Double.parseDouble(thousands ? number.replaceAll("[.,]", "") : plain.replace(',', '.'))
        * (kilo ? 1000 : 1);
  }

  private static double hertzOfPeriod(Matcher period) {
    double value = Double.parseDouble(period.group("number").replace(',', '.'));
    String unit = period.group("after") != null ? period.group("after") : period.group("before");
    double seconds = unit != null ? value * Units.seconds(unit) : value <= 0.021 ? value : 0;
    // A period is written with few digits, so 0.000488281 s means 2048 Hz.
    double hertz = 1 / seconds;
    return hertz < 10
        ? 0
        : Math.abs(hertz / Math.rint(hertz) - 1) < 1e-5
            ? Math.rint(hertz)
            : Math.rint(hertz * 1000) / 1000;
  }
}
