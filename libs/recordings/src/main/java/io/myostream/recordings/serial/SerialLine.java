package io.myostream.recordings.serial;

import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Takes one line of a serial log apart, into a time stamp and fields. A field is a number or a
 * word, perhaps with a name and a unit. These lines all hold the numbers 512 and 340:
 *
 * <pre>
 * 512,340          10:00:00.005 -&gt; 512 340          [2026-01-05 10:00:00] (512; 340)
 * a:512,b:340      Sensor 1 = 512 mV | Sensor 2 = 340 mV      {"emg": [512, 340]}
 * </pre>
 *
 * <p>One object serves line after line, on one thread, and plain numbers cost it no allocation.
 */
public final class SerialLine {
  private static final int MAX_FIELDS = 4096;
  private static final int EXACT_DIGITS = 15;
  private static final String ARROW = "(?:-{1,2}>|=>|>{1,2}|\u2192|<-|<<)";
  private static final String CLOCK =
      "(?:\\d{1,4}[-/.]\\d\\d?[-/.]\\d{1,4}[ T_,\\t]{1,2})?"
          + "\\d\\d?:\\d\\d:\\d\\d(?:[.:]\\d{1,9}+|,\\d{3}(?=[\\] ]))?+"
          + "(?: ?[AP]M|Z|[+-]\\d\\d:\\d\\d)?+";

  /** A clock; a number before an arrow; a number in brackets; or the head of an ESP-IDF message. */
  private static final Pattern STAMP =
      Pattern.compile(
          "\\s*+(?:[\\[(<]?("
              + CLOCK
              + ")(?!:\\d)[\\])>]?+(?=.*\\w)\\s*+(?:"
              + ARROW
              + "|:|- )?|([\\d.]++)\\s*+"
              + ARROW
              + "|\\[\\s*+(\\d++(?:\\.\\d++)?)(?: ++\\d++\\.\\d++)?](?= ++[^\\[(\\s,;|])"
              + "|[IWDV] \\((\\d++)\\) [\\w.-]++: )");

  private static final Pattern COLOURS = Pattern.compile("\u001b\\[[\\d;]*+[a-zA-Z]");
  private static final Pattern DECIMAL_COMMAS =
      Pattern.compile("\\s*+(?:[+-]?\\d++(?:,\\d++)?\\s*+;\\s*+)++[+-]?\\d++(?:,\\d++)?[\\s;]*+");
  private static final Pattern UNIT = Pattern.compile("[m\u00b5\u03bcun]?[Vs]|%|deg|g|kg|N");
  private static final Pattern EXPONENT =
      Pattern.compile("[+-]?(?:\\d++\\.?\\d*+|\\.\\d++)(?:[eE][+-]?\\d{1,3})?");

  /** Each field has six places here: the start and end of its name, its text and its unit. */
  private int[] bounds = new int[6 * 16];

  private double[] values = new double[16];
  private final Matcher stamp = STAMP.matcher("");
  private final Matcher unit = UNIT.matcher("");
  private final Matcher decimalCommas = DECIMAL_COMMAS.matcher("");
  private String text = "";
  private boolean stamped;
  private int count;
  private char decimal;

  /** Parses a line without its end. False if it has no number, or bytes that are not text. */
  public boolean parse(String line) {
    text = line.indexOf('\u001b') < 0 ? line : COLOURS.matcher(line).replaceAll("");
    count = 0;
    stamped = stamp.reset(text).lookingAt();
    int from = stamped ? stamp.end() : 0;
    boolean commas =
        text.indexOf(';') >= 0 && decimalCommas.reset(text).region(from, text.length()).matches();
    decimal = commas ? ',' : '.';
    if (!split(from)) {
      count = 0;
    }
    for (int i = 0; i < count; i++) {
      if (isNumber(i)) {
        return true;
      }
    }
    return false;
  }

  private boolean split(int from) {
    // The first field that may yet turn out to be part of a name, as in "Sensor 1: 512".
    int loose = 0;
    int nameStart = 0;
    int nameEnd = 0;
    for (int at = from; at < text.length(); ) {
      char c = text.charAt(at);
      if ((c < ' ' && c != '\t' && c != '\r') || c == '\ufffd' || count == MAX_FIELDS) {
        return false;
      } else if (c == ':' || c == '=') {
        while (loose < count && isNumber(loose)) {
          loose++;
        }
        if (loose < count) {
          nameStart = bounds[6 * loose + 2];
          nameEnd = bounds[6 * (count - 1) + 3];
          nameEnd += text.startsWith(")", nameEnd) || text.startsWith("]", nameEnd) ? 1 : 0;
          count = loose;
        }
        at++;
      } else if (isSeparator(at)) {
        loose = c == ',' || c == ';' || c == '|' || c == '\t' ? count : loose;
        at++;
      } else {
        int end = at + 1;
        while (end < text.length() && !isSeparator(end) && text.charAt(end) >= ' ') {
          end++;
        }
        if (text.lastIndexOf('\ufffd', end - 1) >= at) {
          return false;
        }
        if (nameEnd > nameStart || !takeAsUnit(at, end)) {
          add(nameStart, nameEnd, at, end);
          loose = nameEnd > nameStart ? count : loose;
          nameEnd = nameStart;
        }
        at = end;
      }
    }
    return nameEnd == nameStart;
  }

  private boolean isSeparator(int at) {
    char c = text.charAt(at);
    return switch (c) {
      case ' ', '\t', '\r', ';', '|', ':', '=', '/', '"', '\'', '\u00a0', '\ufeff', '\u2192' ->
          true;
      case '[', ']', '(', ')', '{', '}', '<', '>', '&' -> true;
      case ',' -> decimal != ',';
      case '-' -> text.startsWith("->", at) || text.startsWith("-->", at);
      default -> false;
    };
  }

  /** A unit stands after its number, with one space between, and is not the next one's name. */
  private boolean takeAsUnit(int from, int to) {
    if (count == 0
        || !isNumber(count - 1)
        || bounds[6 * count - 3] != from - 1
        || text.charAt(from - 1) != ' '
        || text.startsWith(":", to)
        || text.startsWith("=", to)
        || text.startsWith(" =", to)
        || !isUnit(from, to)) {
      return false;
    }
    bounds[6 * count - 2] = from;
    bounds[6 * count - 1] = to;
    return true;
  }

  private boolean isUnit(int from, int to) {
    return text.charAt(from) != '-'
        && !Character.isDigit(text.charAt(from))
        && unit.reset(text).region(from, to).matches();
  }

  private void add(int nameStart, int nameEnd, int from, int to) {
    if (count == values.length) {
      values = Arrays.copyOf(values, 2 * count);
      bounds = Arrays.copyOf(bounds, 12 * count);
    }
    int digits = to;
    while (digits > from && !Character.isDigit(text.charAt(digits - 1))) {
      digits--;
    }
    int end = digits > from && digits < to && isUnit(digits, to) ? digits : to;
    values[count] = number(from, end);
    int at = 6 * count++;
    bounds[at] = nameStart;
    bounds[at + 1] = nameEnd;
    bounds[at + 2] = from;
    bounds[at + 3] = isNumber(count - 1) ? end : to;
    bounds[at + 4] = bounds[at + 3];
    bounds[at + 5] = to;
  }

  private double number(int from, int to) {
    char sign = text.charAt(from);
    long digits = 0;
    int length = 0;
    double scale = 0;
    for (int i = sign == '-' || sign == '+' ? from + 1 : from; i < to; i++) {
      char c = text.charAt(i);
      if (c >= '0' && c <= '9' && length < EXACT_DIGITS) {
        digits = 10 * digits + (c - '0');
        length++;
        scale *= 10;
      } else if (c == decimal && scale == 0) {
        scale = 1;
      } else {
        return length == 0 ? Double.NaN : unusualNumber(text.substring(from, to));
      }
    }
    return length == 0 ? Double.NaN : (sign == '-' ? -1 : 1) * (digits / Math.max(1, scale));
  }

  private static double unusualNumber(String token) {
    String plain = token.replace(',', '.');
    double value = EXPONENT.matcher(plain).matches() ? Double.parseDouble(plain) : Double.NaN;
    return Double.isFinite(value) ? value : Double.NaN;
  }

  /** The time stamp before the fields as it is written, or nothing. */
  public String stamp() {
    for (int group = 1; stamped && group <= stamp.groupCount(); group++) {
      if (stamp.start(group) >= 0) {
        return text.substring(stamp.start(group), stamp.end(group));
      }
    }
    return "";
  }

  /** The number of fields. */
  public int count() {
    return count;
  }

  /** Whether a field is a number, and not a word. */
  public boolean isNumber(int field) {
    return !Double.isNaN(values[field]);
  }

  /** A field's number; NaN for a word. */
  public double value(int field) {
    return values[field];
  }

  /** A field as it is written, without its name and unit. A decimal comma becomes a point. */
  public String text(int field) {
    return part(field, 2).replace(decimal, '.');
  }

  /** The name before a field, or nothing. */
  public String name(int field) {
    return part(field, 0);
  }

  /** The unit after a number, or nothing. */
  public String unit(int field) {
    return part(field, 4);
  }

  boolean hasName(int field, String name) {
    int from = bounds[6 * field];
    return bounds[6 * field + 1] - from == name.length() && text.startsWith(name, from);
  }

  private String part(int field, int place) {
    return text.substring(bounds[6 * field + place], bounds[6 * field + place + 1]);
  }
}
