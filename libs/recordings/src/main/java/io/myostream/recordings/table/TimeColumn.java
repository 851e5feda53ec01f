package io.myostream.recordings.table;

import static java.util.Objects.requireNonNullElse;

import io.myostream.recordings.format.Reading;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Works out the sample rate from a column of times. */
final class TimeColumn {
  private static final Pattern CLOCK =
      Pattern.compile(
          "(?i)(?:\\S{6,11}[ T_])?(?:(\\d{1,2}):)?(\\d{1,2}):(\\d{2})(?:[.,:](\\d{1,9}))?"
              + " ?(?:[AP]M|Z|[+-]\\d{2}:?\\d{2})?");

  /** A longer step is a pause in the recording, and says nothing of the rate. */
  private static final double PAUSE_SECONDS = 1.5;

  private final String name;
  private final NumberStyle numbers;
  private final boolean clock;
  private final double unitSeconds;
  private double last = Double.NaN;
  private double seconds;
  private long steps;
  private long pauses;
  private boolean broken;

  TimeColumn(String name, List<String> firstCells, NumberStyle numbers) {
    this.name = name;
    this.numbers = numbers;
    this.clock = !firstCells.isEmpty() && isClock(firstCells.get(0));
    this.unitSeconds =
        clock
            ? 1
            : unitOf(
                name,
                firstCells.stream().mapToDouble(numbers::parse).filter(Double::isFinite).toArray());
  }

  static boolean isClock(String cell) {
    return CLOCK.matcher(cell).matches();
  }

  /** The seconds in one unit of the column; 0 if neither its name nor its values tell. */
  private static double unitOf(String name, double[] values) {
    if (values.length < 2) {
      return 0;
    }
    if (values[0] > ColumnContent.EPOCH && values[0] < 1e19) {
      return Math.pow(1000, -Math.floor(Math.log10(values[0] / ColumnContent.EPOCH) / 3));
    }
    List<String> words = ColumnNames.words(name);
    String[] units = {
      "s|secs?|seconds?",
      "ms|msecs?|millis\\w*",
      "[u\u00b5\u03bc]s|usecs?|micros\\w*",
      "ns|nanos\\w*"
    };
    for (int i = 0; i < units.length; i++) {
      if (words.stream().anyMatch(Pattern.compile(units[i]).asMatchPredicate())) {
        return Math.pow(1000, -i);
      }
    }
    // Steps this small in milliseconds would be a rate that no EMG device has.
    return (values[values.length - 1] - values[0]) / (values.length - 1) <= 0.021 ? 1 : 0;
  }

  void accept(String cell) {
    double time = clock ? secondsOfDay(cell) : numbers.parse(cell);
    double step = (time - last) * unitSeconds;
    if (step < -PAUSE_SECONDS || step > PAUSE_SECONDS) {
      pauses++;
    } else if (!Double.isNaN(step)) {
      seconds += step;
      steps++;
    }
    broken |= step < 0 && time == 0 && !clock;
    last = time;
  }

  static double secondsOfDay(String cell) {
    Matcher parts = CLOCK.matcher(cell);
    if (!parts.matches()) {
      return Double.NaN;
    }
    return 3600 * Double.parseDouble(requireNonNullElse(parts.group(1), "0"))
        + 60 * Double.parseDouble(parts.group(2))
        + Double.parseDouble(parts.group(3) + "." + requireNonNullElse(parts.group(4), "0"));
  }

  /** Gives the reading its rate if it has none yet, and notes what is odd about the times. */
  void report(Reading reading, List<Integer> possibleRates) {
    if (pauses > 0) {
      reading.warn(
          "the times jump "
              + pauses
              + (pauses == 1 ? " time" : " times")
              + "; the samples are read as if there were no pause");
    }
    if (reading.rateHz() > 0) {
      return;
    }
    if (unitSeconds == 0) {
      reading.doubtRate("the time column '" + name + "' does not say its unit");
    } else if (broken || !(seconds > 0) || pauses > steps / 10) {
      reading.doubtRate("the time column '" + name + "' does not rise steadily");
    } else if (!possibleRates.isEmpty()) {
      double measured = steps / seconds;
      possibleRates.stream()
          .filter(rate -> Math.abs(measured / rate - 1) < 0.1)
          .findFirst()
          .ifPresentOrElse(
              rate -> reading.setRate(rate, "board's rates and the time column"),
              () ->
                  reading.doubtRate(
                      "its times suggest "
                          + Math.round(measured)
                          + " Hz, which that board does not have"));
    } else {
      double measured = steps / seconds;
      // Rounded times put the span out by up to half a step, and a whole rate is far likelier.
      boolean whole =
          Math.abs(measured - Math.rint(measured)) < Math.min(0.1, 0.5 * measured / steps);
      reading.setRate(
          whole ? Math.rint(measured) : Math.rint(measured * 1000) / 1000, "time column");
    }
  }
}
