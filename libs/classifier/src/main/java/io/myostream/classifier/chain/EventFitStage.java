package io.myostream.classifier.chain;

import io.myostream.classifier.ChainModel;
import io.myostream.classifier.control.Control;
import io.myostream.classifier.fit.EventTurnSearch;
import io.myostream.classifier.fit.FitStatus;
import io.myostream.signal.ring.Turn;
import org.jspecify.annotations.Nullable;

/**
 * Self-fitting for a model of brief gestures. It starts from the turn that the device's own model
 * has found, and searches by itself too: that model may be absent, or have been trained with the
 * band in another place.
 */
final class EventFitStage {
  private @Nullable ChainModel model;
  private boolean supported;
  private boolean wanted;
  private @Nullable EventTurnSearch search;
  private Turn suggested = Turn.NONE;

  /**
   * The window with the outputs that it would have with the band worn as in training.
   *
   * @param ring whether the device's channels form a ring
   * @param own the fit of the model that this one runs beside
   */
  @SuppressWarnings("ReferenceEquality") // A model is loaded once.
  ScoredWindow apply(
      ChainModel next, Control control, boolean ring, FitStatus own, ScoredWindow window) {
    if (next != model) {
      model = next;
      supported = EventTurnSearch.supports(next);
      reset();
    }
    wanted =
        switch (control.selfFit()) {
          case AUTO -> next.card().ring();
          case ON -> next.card().ring() || ring;
          case OFF -> false;
        };
    if (!wanted || !supported) {
      reset();
      return window;
    }
    search = search == null ? new EventTurnSearch(next) : search;
    if (own.state() != FitStatus.State.SEARCHING && !own.turn().equals(suggested)) {
      suggested = own.turn();
      search.suggest(suggested);
    }
    if (!window.faulty()) {
      search.observe(window.tensor());
    }
    if (search.status().turn().isNone()) {
      return window;
    }
    return new ScoredWindow(
        window.sessionId(),
        window.endSample(),
        window.tensor(),
        search.restoredOutputs(window.tensor()),
        window.level(),
        window.faulty(),
        window.ageMs());
  }

  /** Forgets what it has learned. */
  void reset() {
    search = null;
    suggested = Turn.NONE;
  }

  FitStatus status() {
    if (search != null) {
      return search.status();
    }
    if (!wanted) {
      return FitStatus.OFF;
    }
    return supported
        ? new FitStatus(FitStatus.State.SETTLING, Turn.NONE, 0)
        : FitStatus.UNSUPPORTED;
  }
}
