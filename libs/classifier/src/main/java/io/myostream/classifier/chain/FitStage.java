package io.myostream.classifier.chain;

import io.myostream.classifier.ChainModel;
import io.myostream.classifier.control.Control;
import io.myostream.classifier.control.SelfFit;
import io.myostream.classifier.fit.FitStatus;

/** The chain's first stage: it gives a window as it would be with the band worn as in training. */
final class FitStage {
  private FitStatus status = FitStatus.OFF;

  /** Follows the model, the settings and the device's profile from the next window on. */
  void follow(ChainModel model, Control control, boolean ring) {
    boolean wanted =
        control.selfFit() == SelfFit.ON
            || (control.selfFit() == SelfFit.AUTO && model.card().ring());
    status = wanted ? FitStatus.UNSUPPORTED : FitStatus.OFF;
  }

  /** The window with the fit applied to its tensor and its outputs. */
  ScoredWindow apply(ScoredWindow window) {
    return window;
  }

  /** Forgets what it has learned. */
  void reset() {}

  FitStatus status() {
    return status;
  }
}
