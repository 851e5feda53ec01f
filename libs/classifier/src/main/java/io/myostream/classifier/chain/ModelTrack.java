package io.myostream.classifier.chain;

import io.myostream.classifier.ChainModel;
import io.myostream.classifier.ModelCard;
import io.myostream.classifier.control.Control;

/** One model's windows for one device, and the stage that decides on them. */
final class ModelTrack {
  private ChainModel model;
  private Control control;
  private DecisionStage stage;
  private long lastEnd = -1;

  /** The first window's end, if earlier windows may have been decided elsewhere; otherwise 0. */
  private long joinedAt;

  ModelTrack(ChainModel model, Control control) {
    this.model = model;
    this.control = control;
    stage = DecisionStage.of(model, control);
  }

  /** Uses this model and these settings from the next window on. */
  @SuppressWarnings("ReferenceEquality") // Comparing whole settings for every window would be slow.
  void follow(ChainModel next, Control settings) {
    if (next.card().task() != model.card().task()) {
      stage = DecisionStage.of(next, settings);
    } else if (next != model || (settings != control && !settings.equals(control))) {
      stage.switchTo(next, settings);
    }
    model = next;
    control = settings;
  }

  /**
   * Moves on to the window that ends here. Unless it follows the last one, the stage goes to rest.
   *
   * @return whether it follows the last one
   */
  boolean stepTo(long endSample) {
    ModelCard.RecipeText recipe = card().recipe();
    long step = lastEnd < 0 ? 0 : endSample - lastEnd;
    boolean follows = step > 0 && step <= (long) recipe.hop() * recipe.decimation();
    if (!follows) {
      stage.reset();
    }
    if (step <= 0) {
      joinedAt = startMs(endSample) > 0 ? endSample : 0;
    }
    lastEnd = endSample;
    return follows;
  }

  /**
   * Whether the last window holds signal that another replica may have reported an event for. A
   * repeat would have another end sample, and a repeated wake gesture would undo itself.
   */
  boolean mayRepeat() {
    return startMs(lastEnd) < timeMs(joinedAt);
  }

  /** Forgets where the last window ended, as in a new session. */
  void restart() {
    lastEnd = -1;
  }

  /** Where the last window ended; -1 before the session's first. */
  long lastEnd() {
    return lastEnd;
  }

  /** The time of a sample in the session. */
  double timeMs(long sample) {
    return 1000.0 * (double) sample / card().recipe().sampleRateHz();
  }

  /** The time at which the window that ends here begins. */
  double startMs(long endSample) {
    return timeMs(endSample - (long) card().recipe().window() * card().recipe().decimation());
  }

  ChainModel model() {
    return model;
  }

  ModelCard card() {
    return model.card();
  }

  DecisionStage stage() {
    return stage;
  }
}
