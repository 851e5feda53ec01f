package io.myostream.classifier.control;

import io.myostream.classifier.ModelCard;
import io.myostream.classifier.Task;
import io.myostream.signal.Choices;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;

/**
 * A deployment's continuous axes. {@code axis-gain} and its like apply to all of them, {@code
 * axis.wrist.gain} to one, and {@code axis.wrist=extension - flexion} makes one from gestures.
 *
 * @param named the tuning of each axis that a setting names
 * @param pairs the text of each axis that gestures drive
 */
public record AxisSettings(
    AxisTuning common, Map<String, AxisTuning> named, Map<String, String> pairs) {
  /** No axes from gestures, and those of a model as it was trained. */
  public static final AxisSettings DEFAULTS = read(new Choices(Map.of()));

  private static final String ALL = "axis-";
  private static final String ONE = "axis.";
  private static final int MAX_AXES = 64;

  /** The settings that do nothing for a model of axes. */
  private static final List<String> OF_GESTURES =
      List.of(
          "smoothing",
          "smoothing-time",
          "votes",
          "min-confidence",
          "max-rest",
          "switch-confidence",
          "hold-confidence",
          "release-rest",
          "intensity-time",
          "intensity-gain",
          "rejection",
          "drift-drop",
          "drift-time");

  public AxisSettings {
    named = Collections.unmodifiableMap(new LinkedHashMap<>(named));
    pairs = Collections.unmodifiableMap(new LinkedHashMap<>(pairs));
  }

  static AxisSettings read(Choices choices) {
    AxisTuning common = AxisTuning.DEFAULTS.changed(choices, ALL);
    Map<String, AxisTuning> named = new LinkedHashMap<>();
    Map<String, String> pairs = new LinkedHashMap<>();
    for (String key : new TreeSet<>(choices.givenNames())) {
      if (!key.startsWith(ONE)) {
        continue;
      }
      int dot = key.lastIndexOf('.');
      boolean tunes = dot >= ONE.length() && AxisTuning.NAMES.contains(key.substring(dot + 1));
      String axis = key.substring(ONE.length(), tunes ? dot : key.length());
      if (!tunes && !axis.matches("[\\p{L}\\p{N}_-]{1,64}")) {
        throw new IllegalArgumentException(
            "there is no control setting '"
                + key
                + "'; write axis.NAME for a pair of gestures, with a name of letters and digits, or"
                + " axis.NAME. and then one of "
                + String.join(", ", AxisTuning.NAMES));
      }
      if (!tunes) {
        pairs.put(axis, choices.text(key, "", "The gestures that drive this axis, one each way"));
      }
      named.computeIfAbsent(axis, name -> common.changed(choices, ONE + name + "."));
    }
    if (named.size() > MAX_AXES) {
      throw new IllegalArgumentException("a device may have at most " + MAX_AXES + " axes");
    }
    return new AxisSettings(common, named, pairs);
  }

  /** The tuning of one axis. */
  public AxisTuning of(String axis) {
    return named.getOrDefault(axis, common);
  }

  /**
   * Refuses a deployment's settings if those of its axes do not fit its model, or if they are for
   * gestures and the model gives axes.
   */
  public static void requireFits(Map<String, String> settings, ModelCard card) {
    AxisSettings own = read(new Choices(settings));
    List<String> axes =
        card.task() == Task.AXES ? card.gestures() : List.copyOf(own.pairs.keySet());
    own.pairs.forEach((axis, text) -> requirePair(axis, text, card));
    for (String key : new TreeSet<>(settings.keySet())) {
      if (card.task() == Task.AXES && OF_GESTURES.contains(key)) {
        throw new IllegalArgumentException(
            key
                + " is a setting for gestures, and this model gives axes; use axis-cutoff,"
                + " axis-gain or axis-dead-zone");
      }
      if (axes.isEmpty() && (key.startsWith(ALL) || key.startsWith(ONE))) {
        throw new IllegalArgumentException(
            key
                + " is a setting for axes, and this model gives none; pair two gestures first, as"
                + " in axis.wrist=extension-flexion");
      }
    }
    for (String axis : own.named.keySet()) {
      if (!axes.contains(axis)) {
        throw new IllegalArgumentException(
            "there is no axis '" + axis + "'; the axes are " + String.join(", ", axes));
      }
    }
    axes.forEach(axis -> own.of(axis).requireCanStop(axis));
  }

  private static void requirePair(String axis, String text, ModelCard card) {
    if (card.task() != Task.GESTURES) {
      throw new IllegalArgumentException(
          ONE
              + axis
              + " pairs held gestures, and this model gives "
              + (card.task() == Task.AXES ? "axes of its own" : "brief ones")
              + "; leave it out");
    }
    if (GesturePair.parse(text, card.gestures()).isEmpty()) {
      throw new IllegalArgumentException(
          ONE
              + axis
              + " must be one movement, or one minus another, among "
              + String.join(", ", card.gestures())
              + "; got '"
              + text
              + "'");
    }
  }
}
