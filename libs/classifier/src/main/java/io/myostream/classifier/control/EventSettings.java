package io.myostream.classifier.control;

import io.myostream.classifier.Decision;
import io.myostream.classifier.ModelCard;
import io.myostream.signal.Choices;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * When a brief gesture counts. docs/all-day.md says how the defaults were chosen.
 *
 * @param confidence the averaged probability that an event needs
 * @param wakeConfidence the same for the wake gesture
 * @param refractoryMs how long after an event there is no other
 */
public record EventSettings(double confidence, double wakeConfidence, double refractoryMs) {
  /** Those of a deployment that changes nothing. */
  public static final EventSettings DEFAULTS = read(new Choices(Map.of()));

  /** Under this, a window that the model takes for no gesture could give an event. */
  private static final double MIN_CONFIDENCE = 0.5;

  static EventSettings read(Choices choices) {
    return new EventSettings(
        confidence(choices, "event-confidence", 0.65, "The probability that a brief gesture needs"),
        confidence(choices, "wake-confidence", 0.8, "The probability that the wake gesture needs"),
        choices.millis(
            "refractory-time", "700ms", "After a brief gesture, no other counts for this long"));
  }

  private static double confidence(
      Choices choices, String name, double defaultValue, String meaning) {
    double value = choices.number(name, defaultValue, 1, meaning);
    if (value < MIN_CONFIDENCE || value == 1) {
      throw new IllegalArgumentException(
          name + " must be from " + MIN_CONFIDENCE + " to below 1, got " + value);
    }
    return value;
  }

  /**
   * Refuses a wake gesture that could never be seen.
   *
   * @param events the card of the device's model of brief gestures; null if it has none
   */
  public static void requireFits(Control control, @Nullable ModelCard events) {
    if (events != null) {
      requireAmong(control, events.gestures());
    } else if (control.gate().sleeps()) {
      throw new IllegalArgumentException(
          "the wake gesture '"
              + control.gate().wakeGesture()
              + "' needs a model of brief gestures; name one as the events model, or clear wake");
    }
  }

  /** Refuses a wake gesture that is rest, or is not one of these brief gestures. */
  public static void requireAmong(Control control, List<String> gestures) {
    List<String> brief = gestures.stream().filter(name -> !Decision.isRest(name)).toList();
    if (control.gate().sleeps() && !brief.contains(control.gate().wakeGesture())) {
      throw new IllegalArgumentException(
          "unknown wake gesture '"
              + control.gate().wakeGesture()
              + "'; the brief gestures are "
              + String.join(", ", brief));
    }
  }
}
