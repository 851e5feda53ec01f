package io.myostream.classifier.chain;

import io.myostream.classifier.ChainModel;
import io.myostream.classifier.Classifier;
import io.myostream.classifier.Decision;
import io.myostream.classifier.ModelCard;
import io.myostream.classifier.control.Control;
import io.myostream.classifier.control.EventDetector;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds brief gestures in the windows that can be trusted. Its own decision is always rest. */
final class EventStage implements DecisionStage {
  private ModelCard card;
  private Control control;
  private EventDetector detector;

  EventStage(ChainModel model, Control control) {
    card = model.card();
    this.control = control;
    detector = new EventDetector(card, control);
  }

  @Override
  public Outcome decide(ScoredWindow window, boolean shut) {
    List<String> gestures = card.gestures();
    float[] outputs = window.outputs();
    boolean usable = !window.faulty() && window.level() > 0 && Float.isFinite(window.level());
    Map<String, Float> probabilities = new LinkedHashMap<>();
    for (int g = 0; g < outputs.length; g++) {
      usable &= Float.isFinite(outputs[g]);
      probabilities.put(gestures.get(g), Float.isFinite(outputs[g]) ? outputs[g] : 0);
    }
    Decision.State fresh = usable ? Decision.State.OK : Decision.State.BAD_SIGNAL;
    Decision.State state = window.ageMs() > control.maxAgeMs() ? Decision.State.STALE : fresh;
    String top = gestures.get(Classifier.top(outputs));
    if (state != Decision.State.OK) {
      detector.reset();
      return new Outcome(Decision.rest(state), -1, top, probabilities, false, null, null);
    }
    int rest =
        IntStream.range(0, gestures.size())
            .filter(g -> Decision.isRest(gestures.get(g)))
            .findFirst()
            .orElse(-1);
    return new Outcome(Decision.rest(state), rest, top, probabilities, false, detect(window), null);
  }

  private @Nullable Event detect(ScoredWindow window) {
    int found = detector.detect(window.outputs());
    if (found < 0) {
      return null;
    }
    String gesture = card.gestures().get(found);
    float full = card.fullEffortLevels().get(found);
    return new Event(
        gesture,
        detector.confidence(),
        full > 0 ? Math.min(1, window.level() / full) : 1,
        gesture.equals(control.gate().wakeGesture()));
  }

  @Override
  public void switchTo(ChainModel model, Control settings) {
    card = model.card();
    control = settings;
    detector = detector.switchTo(card, settings);
  }

  @Override
  public void reset() {
    detector.reset();
  }
}
