package io.myostream.classifier.control;

import io.myostream.classifier.Decision;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The two gestures that drive an axis, one each way. A gesture named {@code a+b} counts as both of
 * its parts.
 *
 * @param negative empty for an axis that goes only one way
 */
public record GesturePair(String positive, String negative) {
  /** The single movements in a gesture's name: a and b for {@code a+b}. */
  public static List<String> parts(String gesture) {
    return Arrays.stream(gesture.split("\\+", -1)).map(String::strip).toList();
  }

  /**
   * Reads {@code extension - flexion}, or one gesture alone. Names may hold hyphens themselves, so
   * it takes the model's gestures to find the minus sign.
   *
   * @return empty unless it names one or two different movements among the gestures
   */
  public static Optional<GesturePair> parse(String text, List<String> gestures) {
    if (isMovement(text.strip(), gestures)) {
      return Optional.of(new GesturePair(text.strip(), ""));
    }
    return IntStream.range(0, text.length())
        .filter(at -> text.charAt(at) == '-' || text.charAt(at) == '\u2212')
        .mapToObj(
            at -> new GesturePair(text.substring(0, at).strip(), text.substring(at + 1).strip()))
        .filter(
            pair ->
                isMovement(pair.positive, gestures)
                    && isMovement(pair.negative, gestures)
                    && !pair.positive.equals(pair.negative))
        .findFirst();
  }

  private static boolean isMovement(String name, List<String> gestures) {
    return !name.isEmpty()
        && !Decision.isRest(name)
        && gestures.stream().anyMatch(gesture -> holds(gesture, name));
  }

  private static boolean holds(String gesture, String movement) {
    return !movement.isEmpty() && (gesture.equals(movement) || parts(gesture).contains(movement));
  }

  /** Which way a gesture drives the axis: 1, -1 or 0. */
  public int direction(String gesture) {
    return (holds(gesture, positive) ? 1 : 0) - (holds(gesture, negative) ? 1 : 0);
  }
}
