package io.myostream.training.registry;

import io.myostream.classifier.ModelCard;
import io.myostream.classifier.control.AxisSettings;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Finds the control settings that a device's next model cannot use, such as those of a lost axis.
 */
final class LeftOverSettings {
  private static final String ALL_AXES = "axis-";
  private static final String ONE_AXIS = "axis.";

  private LeftOverSettings() {}

  /**
   * Their names. The settings of one axis stay or go together, so none is left without its limits.
   */
  static Set<String> of(Map<String, String> settings, ModelCard card) {
    if (fit(settings, card)) {
      return Set.of();
    }
    Map<String, Map<String, String>> groups = new TreeMap<>();
    settings.forEach(
        (name, value) ->
            groups.computeIfAbsent(group(name), key -> new TreeMap<>()).put(name, value));
    Map<String, String> common = groups.getOrDefault(ALL_AXES, Map.of());
    Map<String, String> kept = new TreeMap<>();
    groups.forEach(
        (group, own) -> {
          if (fit(group.startsWith(ONE_AXIS) ? joined(own, common) : own, card)) {
            kept.putAll(own);
          }
        });
    Set<String> left = new TreeSet<>(settings.keySet());
    left.removeAll((fit(joined(kept, common), card) ? joined(kept, common) : kept).keySet());
    return left;
  }

  /** What to tell whoever changes the model. */
  static List<Warning> warnings(String deviceId, Set<String> names) {
    return names.isEmpty()
        ? List.of()
        : List.of(
            new Warning(
                "settings-dropped",
                "'"
                    + deviceId
                    + "' loses the settings that this model cannot use: "
                    + String.join(", ", names)));
  }

  private static String group(String name) {
    if (name.startsWith(ONE_AXIS)) {
      int dot = name.lastIndexOf('.');
      return dot < ONE_AXIS.length() ? name : name.substring(0, dot);
    }
    return name.startsWith(ALL_AXES) ? ALL_AXES : name;
  }

  private static Map<String, String> joined(Map<String, String> some, Map<String, String> others) {
    Map<String, String> all = new TreeMap<>(some);
    all.putAll(others);
    return all;
  }

  private static boolean fit(Map<String, String> settings, ModelCard card) {
    try {
      AxisSettings.requireFits(settings, card);
      return true;
    } catch (IllegalArgumentException e) {
      return false;
    }
  }
}
