package io.myostream.cli.terminal;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Values as the terminal shows them. */
public final class Text {
  private static final Pattern CONTROL = Pattern.compile("\\p{Cc}");

  private Text() {}

  /** Text with no control characters, so that a name from a file cannot drive the terminal. */
  public static String plain(String text) {
    return CONTROL.matcher(text).replaceAll(" ");
  }

  /** A fraction as, for example, 93.30 %. */
  public static String percent(double fraction) {
    return fixed(100 * fraction, 2) + " %";
  }

  /** A number with this many decimals, and a point whatever the locale. */
  public static String fixed(double value, int decimals) {
    return String.format(Locale.ROOT, "%." + decimals + "f", value);
  }

  /** What a model's card says of its accuracy. */
  public static String score(JsonNode card) {
    JsonNode scores = card.path("scores");
    if (scores.has("meanR2") || scores.has("recall")) {
      return "with "
          + figure(scores)
          + " on the test side (split: "
          + card.path("split").asText()
          + ")";
    }
    return !scores.has("accuracy")
        ? "with no test"
        : percent(scores.path("accuracy").asDouble())
            + " on the test side (split: "
            + card.path("split").asText()
            + ")"
            + (scores.has("floatAccuracy")
                ? ", against "
                    + percent(scores.path("floatAccuracy").asDouble())
                    + " with float weights"
                : "");
  }

  /** The one score that sums up a model of any task; empty if it had no test. */
  public static String figure(JsonNode scores) {
    if (scores.has("meanR2")) {
      return "a mean R² of " + fixed(scores.path("meanR2").asDouble(), 3);
    }
    if (scores.has("recall")) {
      return "a recall of " + percent(scores.path("recall").asDouble());
    }
    return scores.has("accuracy") ? percent(scores.path("accuracy").asDouble()) : "";
  }

  /** An object's fields, as they would be given to an option. */
  public static String settings(JsonNode values) {
    return values
        .propertyStream()
        .map(setting -> setting.getKey() + "=" + setting.getValue().asText())
        .collect(Collectors.joining(" "));
  }

  /** A count with its noun, such as 1 frame or 2 frames. */
  public static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }

  /** A bar of ten cells, filled to a fraction. */
  public static String bar(double fraction) {
    int filled = (int) Math.round(10 * Math.max(0, Math.min(1, fraction)));
    return "#".repeat(filled) + ".".repeat(10 - filled);
  }
}
