package io.myostream.schemas;

import java.util.LinkedHashMap;
import java.util.Map;

/** The rule by which a robot holds still. */
public final class Motions {
  private Motions() {}

  /**
   * The axes that stop a robot after it has acted on this motion: speeds 0, positions unchanged.
   */
  public static Map<String, Float> still(Motion last) {
    Map<String, Float> axes = new LinkedHashMap<>(last.getAxes());
    axes.replaceAll((name, value) -> last.getPositions().contains(name) ? value : Float.valueOf(0));
    return axes;
  }
}
