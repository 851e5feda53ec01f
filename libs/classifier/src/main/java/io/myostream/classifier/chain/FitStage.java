package io.myostream.classifier.chain;

import io.myostream.classifier.ChainModel;
import io.myostream.classifier.Task;
import io.myostream.classifier.control.Control;
import io.myostream.classifier.control.SelfFit;
import io.myostream.classifier.fit.FitStatus;
import io.myostream.classifier.fit.SelfFitter;
import io.myostream.classifier.rejection.Rejector;
import org.jspecify.annotations.Nullable;

/** The chain's first stage: it gives a window as it would be with the band worn as in training. */
final class FitStage {
  private ChainModel model;
  private Control control;
  private boolean ring;

  /** Null while it is off, or if the model cannot fit itself. */
  private @Nullable SelfFitter fitter;

  FitStage(ChainModel model, Control control, boolean ring) {
    this.model = model;
    this.control = control;
    this.ring = ring;
    reset();
  }

  /** Follows the model, the settings and the profile. A fit belongs to one model. */
  @SuppressWarnings("ReferenceEquality") // It is called for every window.
  void follow(ChainModel next, Control settings, boolean isRing) {
    boolean was = isWanted();
    boolean same = next == model && isRing == ring;
    model = next;
    control = settings;
    ring = isRing;
    if (!same || was != isWanted()) {
      reset();
    }
  }

  private boolean isWanted() {
    return control.selfFit() == SelfFit.ON
        || (control.selfFit() == SelfFit.AUTO
            && model.card().ring()
            && model.card().task() == Task.GESTURES);
  }

  /** The window with the fit applied to its tensor and its outputs. */
  ScoredWindow apply(ScoredWindow heard) {
    if (fitter == null) {
      return heard;
    }
    if (!isSound(heard)) {
      fitter.skip();
      return heard;
    }
    fitter.see(heard.tensor(), heard.level());
    SelfFitter.Fitted fitted = fitter.apply(heard.tensor(), heard.outputs());
    return new ScoredWindow(
        heard.sessionId(),
        heard.endSample(),
        fitted.tensor(),
        fitted.outputs(),
        heard.level(),
        heard.faulty(),
        heard.ageMs());
  }

  private boolean isSound(ScoredWindow window) {
    for (float output : window.outputs()) {
      if (!Float.isFinite(output)) {
        return false;
      }
    }
    return !window.faulty()
        && window.ageMs() <= control.maxAgeMs()
        && window.level() > 0
        && Float.isFinite(window.level());
  }

  /** Learns from the window that was last applied, now that it has been decided. */
  void learn(ScoredWindow heard, boolean rejected) {
    if (fitter != null) {
      fitter.learn(heard.tensor(), rejected, this::accepts);
    }
  }

  private boolean accepts(float[] tensor) {
    return model
        .part(Rejector.PART)
        .map(rejector -> rejector.accepts(tensor, control.rejection()))
        .orElse(true);
  }

  /** Says that windows are missing. The fit stays. */
  void interrupt() {
    if (fitter != null) {
      fitter.skip();
    }
  }

  /** Forgets what it has learned. */
  void reset() {
    fitter = isWanted() ? SelfFitter.of(model, ring).orElse(null) : null;
  }

  /** Whether the band has moved, and it is not yet known where to. */
  boolean isSearching() {
    return fitter != null && fitter.isSearching();
  }

  FitStatus status() {
    if (fitter != null) {
      return fitter.status();
    }
    return isWanted() ? FitStatus.UNSUPPORTED : FitStatus.OFF;
  }
}
