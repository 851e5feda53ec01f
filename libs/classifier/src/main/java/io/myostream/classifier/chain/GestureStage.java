package io.myostream.classifier.chain;

import io.myostream.classifier.ChainModel;
import io.myostream.classifier.Classifier;
import io.myostream.classifier.Decision;
import io.myostream.classifier.ModelCard;
import io.myostream.classifier.control.Control;
import io.myostream.classifier.control.Decider;
import io.myostream.classifier.control.Drift;
import io.myostream.classifier.rejection.Rejector;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Smooths the probabilities of held gestures into a decision, rejects what is no gesture, and
 * watches for drift.
 */
final class GestureStage implements DecisionStage {
  private List<String> gestures;
  private Decider decider;
  private Drift drift;
  private double rejection;

  /** Null if the model has none, or the settings turn it off. */
  private @Nullable Rejector rejector;

  GestureStage(ChainModel model, Control control) {
    ModelCard card = model.card();
    gestures = card.gestures();
    decider = new Decider(card, control);
    drift = new Drift(card, control);
    useRejector(model, control);
  }

  private void useRejector(ChainModel model, Control control) {
    rejection = control.rejection();
    rejector = rejection == 0 ? null : model.part(Rejector.PART).orElse(null);
  }

  @Override
  public Outcome decide(ScoredWindow window, boolean shut) {
    float[] outputs = window.outputs();
    Decision decision =
        decider.decide(
            outputs,
            window.level(),
            window.faulty(),
            window.ageMs(),
            rejector == null ? null : rejector.margins(window.tensor(), rejection));
    Map<String, Float> probabilities = new LinkedHashMap<>();
    for (int g = 0; g < outputs.length; g++) {
      probabilities.put(gestures.get(g), Float.isFinite(outputs[g]) ? outputs[g] : 0);
    }
    String top = gestures.get(Classifier.top(outputs));
    // Without background, a rejected window is as likely a gesture that has drifted as activity.
    boolean activity = rejector != null && rejector.knowsBackground() && decider.rejected();
    if (decision.state() != Decision.State.BAD_SIGNAL
        && !activity
        && !Decision.isRest(top)
        && decider.sawEffort()) {
      drift.add(probabilities.getOrDefault(top, 0f));
    }
    return new Outcome(
        decision, decider.indexOf(decision), top, probabilities, drift.isDrifting(), null, null);
  }

  @Override
  public void switchTo(ChainModel model, Control control) {
    ModelCard card = model.card();
    gestures = card.gestures();
    decider = decider.switchTo(card, control);
    drift = new Drift(card, control);
    useRejector(model, control);
  }

  @Override
  public boolean rejected() {
    return decider.rejected();
  }

  @Override
  public void reset() {
    decider.reset();
  }
}
