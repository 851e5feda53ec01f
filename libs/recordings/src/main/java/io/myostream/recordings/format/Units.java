package io.myostream.recordings.format;

import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Tells what a unit measures, in the spellings that device software uses. */
public final class Units {
  private static final Pattern VOLTAGE =
      Pattern.compile("(m|milli|[u\u00b5\u03bc]|\u00e2\u00b5|micro|n|nano)?[ -]?(v|volts?)");
  private static final List<Pattern> TIMES =
      List.of(
          Pattern.compile("s|secs?|seconds?|sek(unden)?"),
          Pattern.compile("ms|msecs?|milli ?s\\w*"),
          Pattern.compile("[u\u00b5\u03bc](s|secs?)|micro ?s\\w*"),
          Pattern.compile("ns|nsecs?|nano ?s\\w*"),
          Pattern.compile("min|mins|minutes?"),
          Pattern.compile("h|hrs?|hours?"));
  private static final double[] SECONDS = {1, 1e-3, 1e-6, 1e-9, 60, 3600};
  private static final Pattern OTHER_QUANTITY =
      Pattern.compile(
          "[gG]|k?N|[mc]?m|[u\u00b5\u03bcm]T|[u\u00b5\u03bc]S|W|(?i:deg(rees?)?("
              + " ?[cf])?|grad|rad(ians?)?|[\u00b0\u00ba] ?[cf]?|celsius|kgf?|lb[sf]?|newtons?|n["
              + " .*\u00b7-]?m{1,2}|[kh]?pa|m?bar|psi"
              + "|mmhg|gauss|tesla|dps|rpm|bpm|dbm?|k?ohms?|lux|local_flux|met(er|re)s?|mg|(deg(rees?)?|rad|[\u00b0\u00ba]|[mc]?m)"
              + " ?/ ?\\(?s.{0,8})");
  private static final Pattern ARBITRARY =
      Pattern.compile(
          "(?i)a\\.? ?u\\.?|arb.*|counts?|adc( .*)?|adu|lsb|bits?|raw|(un)?cal|no["
              + " _]?units?|none|n/a|-|% ?(mvi?c)?");

  private Units() {}

  /** The unit without brackets, or the asterisk by which Shimmer marks a default calibration. */
  public static String bare(String unit) {
    return unit.strip().replaceAll("^[(\\[](.*)[)\\]]$", "$1").replaceFirst("\\*$", "").strip();
  }

  /** The volts in one of this unit; 0 if it is no voltage. */
  public static double volts(String unit) {
    Matcher matcher = VOLTAGE.matcher(bare(unit).toLowerCase(Locale.ROOT));
    if (!matcher.matches()) {
      return 0;
    }
    String prefix = matcher.group(1);
    if (prefix == null) {
      return 1;
    }
    return prefix.equals("m") || prefix.equals("milli")
        ? 1e-3
        : prefix.startsWith("n") ? 1e-9 : 1e-6;
  }

  /** The seconds in one of this unit; 0 if it is no time. */
  public static double seconds(String unit) {
    String text = bare(unit).toLowerCase(Locale.ROOT);
    for (int i = 0; i < SECONDS.length; i++) {
      if (TIMES.get(i).matcher(text).matches()) {
        return SECONDS[i];
      }
    }
    return 0;
  }

  /** Whether it measures something that EMG is not, such as an angle or a force. */
  public static boolean isOtherQuantity(String unit) {
    return OTHER_QUANTITY.matcher(bare(unit)).matches();
  }

  /** Whether the text is a unit at all, if only one such as "counts". */
  public static boolean isKnown(String unit) {
    return volts(unit) > 0
        || seconds(unit) > 0
        || isOtherQuantity(unit)
        || ARBITRARY.matcher(bare(unit)).matches();
  }

  /**
   * Gives the reading the first unit among its channels', and says what is converted.
   *
   * @return for each channel, the factor that brings it to that unit
   */
  public static double[] unify(List<String> units, Reading reading) {
    List<String> stated = units.stream().map(Units::bare).filter(u -> !u.isEmpty()).toList();
    String common =
        stated.stream()
            .filter(unit -> volts(unit) > 0)
            .findFirst()
            .orElse(stated.isEmpty() ? "" : stated.get(0));
    if (reading.unit().isEmpty()) {
      reading.setUnit(common);
    }
    List<String> converted =
        stated.stream().filter(u -> volts(u) > 0 && volts(u) != volts(common)).distinct().toList();
    if (!converted.isEmpty()) {
      reading.warn(
          "its channels in " + String.join(" and ", converted) + " are converted to " + common);
    }
    stated.stream()
        .filter(unit -> volts(unit) == 0 && !unit.equalsIgnoreCase(common))
        .findFirst()
        .ifPresent(
            unit ->
                reading.warn(
                    "it has channels in "
                        + common
                        + " and in "
                        + unit
                        + ", which cannot be converted"));
    return units.stream().mapToDouble(u -> volts(u) > 0 ? volts(u) / volts(common) : 1).toArray();
  }
}
