package io.myostream.classifier.chain;

import io.myostream.classifier.ModelCard;
import io.myostream.classifier.Task;
import io.myostream.classifier.control.Control;

/** Decides on one device's windows, in the way of one {@link Task}. */
interface DecisionStage {
  /** The stage for a model's task, at rest. */
  static DecisionStage of(ModelCard card, Control control) {
    return switch (card.task()) {
      case GESTURES -> new GestureStage(card, control);
    };
  }

  Outcome decide(ScoredWindow window);

  /** Goes on with another model of the same task, or with other settings. */
  void switchTo(ModelCard card, Control control);

  /** Goes back to rest, so that a movement must gather its evidence anew. */
  void reset();
}
