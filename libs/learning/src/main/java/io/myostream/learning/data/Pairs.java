package io.myostream.learning.data;

import io.myostream.classifier.Decision;
import io.myostream.classifier.control.GesturePair;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Which gestures of the form {@code a+b} to learn from their single movements.
 *
 * @param named empty to find them from the names of the recorded gestures
 */
public record Pairs(List<String> named) {
  /** The setting that asks for them. Every model of gestures has it. */
  public static final String SETTING = "pairs";

  /** The value of the setting that names no pair itself. */
  public static final String AUTO = "auto";

  private static final int MAX_PAIRS = 100;

  /** For the wrist, the forearm and the hand, the words in the names of its movements. */
  private static final List<Set<String>> JOINTS =
      List.of(
          Set.of("flexion", "extension", "flex", "extend", "radial", "ulnar"),
          Set.of("pronation", "supination", "pronate", "supinate"),
          Set.of("open", "close", "closed", "fist", "grip", "grasp", "pinch"));

  public Pairs {
    named = List.copyOf(named);
  }

  /** Reads {@code auto}, or a list such as {@code flexion+close,extension+close}. */
  public static Pairs parse(String text) {
    if (text.strip().equalsIgnoreCase(AUTO)) {
      return new Pairs(List.of());
    }
    List<String> named = Arrays.stream(text.split(",", -1)).map(String::strip).toList();
    Set<Set<String>> seen = new HashSet<>();
    for (String pair : named) {
      List<String> parts = GesturePair.parts(pair);
      if (!isPair(pair)
          || Set.copyOf(parts).size() < parts.size()
          || parts.stream().anyMatch(Decision::isRest)) {
        throw new IllegalArgumentException(
            "a pair is different movements joined by +, such as flexion+close; got '" + pair + "'");
      }
      if (!seen.add(Set.copyOf(parts))) {
        throw new IllegalArgumentException("the pair " + pair + " is named twice; name it once");
      }
    }
    return new Pairs(named);
  }

  /** Whether a gesture is several movements at once. */
  public static boolean isPair(String gesture) {
    return gesture.contains("+") && !GesturePair.parts(gesture).contains("");
  }

  /**
   * The pairs to learn in a fold: those named here, or else those whose names the fold has, or else
   * every two movements that are not of the same joint.
   */
  List<String> in(Fold fold) {
    List<String> singles = gestures(fold.training()).filter(name -> !isPair(name)).toList();
    List<String> recorded =
        Stream.concat(gestures(fold.training()), gestures(fold.test()))
            .filter(Pairs::isPair)
            .distinct()
            .toList();
    List<String> pairs =
        !named.isEmpty() ? named : !recorded.isEmpty() ? recorded : acrossJoints(singles);
    if (pairs.isEmpty() || pairs.size() > MAX_PAIRS) {
      throw new IllegalArgumentException(
          "the movements "
              + String.join(", ", singles)
              + " make "
              + pairs.size()
              + " pairs; name from 1 to "
              + MAX_PAIRS
              + " with the setting pairs");
    }
    for (String pair : pairs) {
      for (String part : GesturePair.parts(pair)) {
        if (!singles.contains(part)) {
          throw new IllegalArgumentException(
              "the pair " + pair + " needs '" + part + "' alone in the training data; record it");
        }
      }
    }
    for (String tested : gestures(fold.test()).filter(Pairs::isPair).toList()) {
      if (!pairs.contains(tested)) {
        throw new IllegalArgumentException(
            "the test data has the pair " + tested + "; add it to the setting pairs");
      }
    }
    return pairs;
  }

  private static Stream<String> gestures(List<Repetition> repetitions) {
    Set<String> present = repetitions.stream().map(Repetition::gesture).collect(Collectors.toSet());
    return repetitions.stream()
        .flatMap(one -> one.recording().info().gestures().stream())
        .distinct()
        .filter(present::contains);
  }

  private static List<String> acrossJoints(List<String> singles) {
    List<String> movements = singles.stream().filter(name -> !Decision.isRest(name)).toList();
    List<String> pairs = new ArrayList<>();
    for (int i = 0; i < movements.size(); i++) {
      for (String later : movements.subList(i + 1, movements.size())) {
        if (joint(later) < 0 || joint(later) != joint(movements.get(i))) {
          pairs.add(movements.get(i) + "+" + later);
        }
      }
    }
    return pairs;
  }

  /** Its index among the joints; -1 if the name does not tell. */
  private static int joint(String movement) {
    List<String> words = List.of(movement.toLowerCase(Locale.ROOT).split("[^a-z]+", -1));
    for (int joint = 0; joint < JOINTS.size(); joint++) {
      if (words.stream().anyMatch(JOINTS.get(joint)::contains)) {
        return joint;
      }
    }
    return -1;
  }
}
