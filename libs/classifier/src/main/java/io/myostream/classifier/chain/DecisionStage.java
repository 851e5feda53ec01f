package io.myostream.classifier.chain;

import io.myostream.classifier.ChainModel;
import io.myostream.classifier.Task;
import io.myostream.classifier.control.Control;

/** Decides on one device's windows, in the way of one {@link Task}. */
interface DecisionStage {
  /** The stage for a model's task, at rest. */
  static DecisionStage of(ChainModel model, Control control) {
    return switch (model.card().task()) {
      case GESTURES -> new GestureStage(model, control);
      case AXES -> new AxesStage(control);
      case EVENTS -> new EventStage(model, control);
    };
  }

  /**
   * Decides on the next window.
   *
   * @param shut whether the gate is shut. The axes must then hold still; the chain itself takes out
   *     the movement and the event.
   */
  Outcome decide(ScoredWindow window, boolean shut);

  /** Whether the last window was rejected as no gesture, so that nothing may be learned from it. */
  default boolean rejected() {
    return false;
  }

  /** Goes on with another model of the same task, or with other settings. */
  void switchTo(ChainModel model, Control control);

  /** Goes back to rest, so that a movement must gather its evidence anew. */
  void reset();
}
