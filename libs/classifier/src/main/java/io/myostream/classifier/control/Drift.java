package io.myostream.classifier.control;

import io.myostream.classifier.ModelCard;

/**
 * Notices a lasting fall in a model's confidence on one device. Only windows taken for a movement
 * count, since rest stays easy however the armband sits.
 */
public final class Drift {
  private final double drop;
  private final double weight;

  /** The card's figure, or else the mean of the first windows. */
  private double usual;

  private double recent;
  private long windows;
  private boolean drifting;

  /** Starts with no windows. */
  public Drift(ModelCard card, Control control) {
    drop = control.driftDrop();
    weight = Control.weight(card.recipe().hopMs(), control.driftMs());
    usual = card.scores().getOrDefault(ModelCard.CONFIDENCE, Double.NaN);
  }

  /** Takes the confidence of a window whose top gesture is a movement. */
  public void add(float confidence) {
    windows++;
    recent += Math.max(weight, 1.0 / (double) windows) * (confidence - recent);
    if ((double) windows * weight >= 1) {
      usual = Double.isNaN(usual) ? recent : usual;
      // It clears only halfway back, so that it does not flicker.
      drifting = usual - recent > (drifting ? drop / 2 : drop);
    }
  }

  public boolean isDrifting() {
    return drifting;
  }
}
