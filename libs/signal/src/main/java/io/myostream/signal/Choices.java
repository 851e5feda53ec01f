package io.myostream.signal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads settings given as text, and notes each with its meaning and the value that applies. */
public final class Choices {
  /** A setting as it was read. */
  public record Choice(String name, String value, String meaning) {}

  private static final double MAX_MILLIS = 3_600_000;

  private final Map<String, String> given;
  private final List<Choice> read = new ArrayList<>();

  /** Over values by name. Whatever is missing takes its default. */
  public Choices(Map<String, String> given) {
    this.given = given;
  }

  /** The names that were given a value, for settings whose names a user makes up. */
  public Set<String> givenNames() {
    return Set.copyOf(given.keySet());
  }

  /** A setting as it was written. */
  public String text(String name, String defaultValue, String meaning) {
    String value = given.getOrDefault(name, defaultValue);
    read.add(new Choice(name, value, meaning));
    return value;
  }

  /** A number from 0 to {@code max}. */
  public double number(String name, double defaultValue, double max, String meaning) {
    String text = text(name, Numbers.plain(defaultValue), meaning);
    double value = Numbers.parse(text, name);
    if (value < 0 || value > max) {
      throw new IllegalArgumentException(
          name + " must be 0 to " + Numbers.plain(max) + ", got " + text);
    }
    return value;
  }

  /** A time such as {@code 300ms} or {@code 2s}, in milliseconds. */
  public double millis(String name, String defaultValue, String meaning) {
    String text = text(name, defaultValue, meaning);
    double millis =
        text.matches("\\d+(\\.\\d+)? ?m?s")
            ? Numbers.parse(text.replaceFirst("m?s$", ""), name) * (text.endsWith("ms") ? 1 : 1000)
            : Double.NaN;
    if (!(millis <= MAX_MILLIS)) {
      throw new IllegalArgumentException(
          name
              + " must be a time of up to an hour, such as "
              + defaultValue
              + "; got '"
              + text
              + "'");
    }
    return millis;
  }

  /** The settings read so far. Refuses a given name that is not among them. */
  public List<Choice> finish() {
    List<String> known = read.stream().map(Choice::name).toList();
    for (String name : given.keySet()) {
      if (!known.contains(name)) {
        throw new IllegalArgumentException(
            "there is no control setting '" + name + "'; they are " + String.join(", ", known));
      }
    }
    return List.copyOf(read);
  }
}
