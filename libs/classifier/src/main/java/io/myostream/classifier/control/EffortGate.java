package io.myostream.classifier.control;

import io.myostream.classifier.ModelCard;

/**
 * Tells an effort from a relaxed arm by the signal's level. A model with no rest class needs this,
 * because it names a movement for every window.
 *
 * <p>Each gesture has a minimum level, under which it never passes. Well above that level it always
 * passes. In between, a relaxed arm that keeps some tension after a strong grip is as loud as a
 * weak gesture, but it gets there by falling. So there a gesture starts only if the level has risen
 * from its recent floor, and then goes on.
 *
 * <p>For example, with a minimum of 6: the levels 5, 8 start a gesture, and so does a steady 11.
 * The levels 30, 8 and a steady 8 start none.
 */
final class EffortGate {
  /** This multiple of a gesture's minimum level is an effort, whatever came before. */
  private static final double CLEAR_MULTIPLE = 1 / 0.6;

  /** A weaker effort must be this multiple of the floor. */
  private static final double RISE = 1.5;

  /** The floor follows the level down at once, and up with this time constant. */
  private static final double FLOOR_MS = 5_000;

  /** For a gesture with no level the rise is all there is, so it must be larger. */
  private static final double UNFITTED_RISE = 2;

  private final double scale;
  private final double floorWeight;
  private final MedianFloor unfittedFloor;

  /** By gesture; 0 if unknown. */
  private double[] minLevels;

  private double floor = Double.POSITIVE_INFINITY;

  /** {@code scale} multiplies the card's minimum levels. */
  EffortGate(ModelCard card, double scale) {
    this.scale = scale;
    floorWeight = Control.weight(card.recipe().hopMs(), FLOOR_MS);
    unfittedFloor = new MedianFloor(card.recipe().hopMs());
    minLevels = minLevels(card, scale);
  }

  /** Takes the levels of another model with the same gestures, and keeps the floor. */
  void switchTo(ModelCard card) {
    minLevels = minLevels(card, scale);
  }

  /**
   * Takes the next window, and says whether it shows an effort.
   *
   * @param gesture its top gesture
   * @param held whether that gesture is the current decision
   */
  boolean passes(int gesture, float level, boolean held) {
    double min = minLevels[gesture];
    double relaxed = unfittedFloor.next(level);
    floor = level <= floor ? level : floor + floorWeight * (level - floor);
    if (min == 0) {
      return level > UNFITTED_RISE * relaxed;
    }
    return level > CLEAR_MULTIPLE * min || (level > min && (held || level > RISE * floor));
  }

  void reset() {
    unfittedFloor.reset();
    floor = Double.POSITIVE_INFINITY;
  }

  private static double[] minLevels(ModelCard card, double scale) {
    double weakest =
        card.fullEffortLevels().stream()
            .mapToDouble(full -> full)
            .filter(full -> full > 0)
            .min()
            .orElse(0);
    return card.minEffortLevels().isEmpty()
        ? card.fullEffortLevels().stream()
            .mapToDouble(full -> scale * estimated(full, weakest))
            .toArray()
        : card.minEffortLevels().stream().mapToDouble(min -> scale * min).toArray();
  }

  /**
   * A minimum level for a card that gives only full efforts. It grows more slowly than the
   * gesture's full effort, and up to a limit, so that a strong gesture can still be made gently.
   */
  private static double estimated(double full, double weakest) {
    return full > 0 ? 0.6 * weakest * Math.pow(Math.min(3, full / weakest), 0.75) : 0;
  }
}
