package io.myostream.classifier.chain;

import io.myostream.classifier.ChainModel;
import io.myostream.classifier.Decision;
import io.myostream.classifier.control.Control;
import java.util.Map;

/**
 * Says whether a window of a model of axes can be trusted. Its gesture is always rest, and {@link
 * AxisDriver} gives the values.
 */
final class AxesStage implements DecisionStage {
  private static final Map<String, Float> AT_REST = Map.of(Decision.REST, 1f);

  private Control control;

  AxesStage(Control control) {
    this.control = control;
  }

  @Override
  public Outcome decide(ScoredWindow window, boolean shut) {
    boolean usable = !window.faulty() && window.level() > 0 && Float.isFinite(window.level());
    for (float value : window.outputs()) {
      usable &= Float.isFinite(value);
    }
    Decision.State fresh = usable ? Decision.State.OK : Decision.State.BAD_SIGNAL;
    Decision.State state = window.ageMs() > control.maxAgeMs() ? Decision.State.STALE : fresh;
    return new Outcome(Decision.rest(state), -1, Decision.REST, AT_REST, false, null, null);
  }

  @Override
  public void switchTo(ChainModel model, Control settings) {
    control = settings;
  }

  @Override
  public void reset() {
    // Each window is judged by itself.
  }
}
