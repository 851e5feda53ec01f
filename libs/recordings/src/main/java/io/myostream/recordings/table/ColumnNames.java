package io.myostream.recordings.table;

import io.myostream.recordings.format.Units;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Tells what a column is from its name, in any letter case and with or without a unit. */
public final class ColumnNames {
  private static final String TIME_UNIT =
      "( (in )?(s|secs?|seconds?|ms|msecs?|millis\\w*|[u\u00b5\u03bc]s|micros\\w*|ns))?";
  private static final Pattern MUSCLE = Pattern.compile("(.* )?s?e[mx]g( .*)?");
  private static final Pattern CHANNEL =
      Pattern.compile("(.* )?(ch|chan|channel|electrode|sensor) \\d+( .*)?");
  private static final Pattern BRACKETED = Pattern.compile(".*[(\\[]([^()\\[\\]]+|.+\\))[)\\]]");
  private static final Pattern LAST_WORD = Pattern.compile("(?:.*[_ ,])?([^_ ,]+)");

  /** These words count only in a name that does not say EMG. */
  private static final Pattern OTHER_SENSOR =
      Pattern.compile(
          "(.* )?(gonio\\w*|torque|moment|temp|temperature|pressure|ecg|ekg|eog|gsr|eda|ppg|resp|respiration|sync|rssi|load"
              + " ?cell|dynamometer|velocity|euler|exercise|checksum|crc|baud)("
              + " .*)?|f[xyz]|c[xyz]|q[wxyz]");

  private static final List<Map.Entry<Role, Pattern>> ROLES =
      List.of(
          rule(
              Role.TIME,
              "(.* )?(time ?stamps?|time|date ?time|date|clock|elapsed)( .*)?|(t|ts)"
                  + TIME_UNIT
                  + "|x m?s|s|secs?|seconds|ms|millis\\w*|micros\\w*"),
          rule(
              Role.INDEX,
              "packets?|pkt|cnt|(sample |row |frame |packet |seq |sequence |pkt"
                  + " )?(index|idx|id|no|nr|num|number|count|counter)|samples?|(sub"
                  + " )?frame|row|n|i|n ?seq|seq|sequence|unnamed \\d+"),
          rule(
              Role.LABEL,
              "(class |gesture |true"
                  + " )?(labels?|class|gestures?|movement|motion|pose|action|activity|(re)?stimulus|target)("
                  + " (id|name|label))?"),
          rule(Role.REPETITION, "(re)?repetition|rep|trial"),
          rule(Role.SPLIT, "split"),
          rule(
              Role.OTHER,
              "(.* )?(acc|accel|accelerometer|acceleration|gyro?|gyroscope|mag|magnetometer|imu|quat|quaternion|orientation|roll|pitch|yaw|markers?|trigger|events?|battery|status|subject|participant|session|force|angle)("
                  + " .*)?|[agm][xyz]"));

  private ColumnNames() {}

  private static Map.Entry<Role, Pattern> rule(Role role, String names) {
    return Map.entry(role, Pattern.compile(names));
  }

  /** The words of a name in lower case: "timeMs" and "Time (ms)" both give time and ms. */
  public static List<String> words(String name) {
    String spaced =
        name.replaceAll("(?<=\\p{Ll}{2})(?=\\p{Lu})|(?<=\\p{L})(?=\\d)", " ")
            .toLowerCase(Locale.ROOT);
    return Arrays.stream(spaced.split("[^\\p{L}\\p{N}]+", -1))
        .filter(word -> !word.isEmpty())
        .toList();
  }

  /** The role that the name gives, if it gives one. */
  static Optional<Role> role(String name) {
    String text = String.join(" ", words(name));
    return ROLES.stream()
        .filter(rule -> rule.getValue().matcher(text).matches())
        .map(Map.Entry::getKey)
        .findFirst()
        .or(
            () ->
                Optional.of(Role.OTHER)
                    .filter(role -> !saysEmg(name) && OTHER_SENSOR.matcher(text).matches()))
        .or(
            () ->
                Optional.of(Role.SIGNAL)
                    .filter(role -> saysEmg(name) || CHANNEL.matcher(text).matches()));
  }

  /** Whether the name is that of a clock, a label, another sensor or the like. */
  public static boolean isAuxiliary(String name) {
    return role(name).orElse(Role.SIGNAL) != Role.SIGNAL;
  }

  /** Whether one of the name's words is EMG. */
  public static boolean saysEmg(String name) {
    return MUSCLE.matcher(String.join(" ", words(name))).matches();
  }

  /** The known unit at the end of a name, as in "Knee (deg)" or "biceps_uV"; or nothing. */
  static String unit(String name) {
    Matcher bracketed = BRACKETED.matcher(name.replace('\uff08', '(').replace('\uff09', ')'));
    if (bracketed.matches()) {
      return Units.isKnown(bracketed.group(1)) ? bracketed.group(1).strip() : "";
    }
    Matcher word = LAST_WORD.matcher(name);
    String last =
        name.length() < 200 && word.matches() ? word.group(1).replaceFirst(".*/(?=.?V$)", "") : "";
    // A lone letter after a name is as likely a side or a number, but for the V of volts.
    boolean clear =
        Units.volts(last) > 0
            ? !last.equals("v")
            : last.length() > 1
                && Units.isOtherQuantity(last)
                && !last.matches("(?i)mg|rad|pa|[mc]m|lb");
    return clear ? last : "";
  }
}
