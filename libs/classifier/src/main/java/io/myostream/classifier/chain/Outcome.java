package io.myostream.classifier.chain;

import io.myostream.classifier.Decision;
import io.myostream.classifier.ModelCard;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What came of one window. A robot acts on the decision, the event and the axes alone.
 *
 * @param gestureIndex the place of the decision's gesture in the model's list; -1 unless it is OK
 * @param probabilities in the model's order; one that was not finite is 0
 * @param drifting whether the model's confidence has been low for long
 * @param event null unless this window completes a brief gesture
 * @param axes null if the device has none
 */
public record Outcome(
    Decision decision,
    int gestureIndex,
    String topGesture,
    Map<String, Float> probabilities,
    boolean drifting,
    @Nullable Event event,
    @Nullable Axes axes) {
  /** The probability of the top gesture. */
  public float confidence() {
    return probabilities.getOrDefault(topGesture, 0f);
  }

  /** The same with another event, or with none. */
  Outcome withEvent(@Nullable Event other) {
    return new Outcome(decision, gestureIndex, topGesture, probabilities, drifting, other, axes);
  }

  /** The same at rest, because no gesture can be trusted. A worse state stays. */
  Outcome uncertain() {
    Decision rest =
        decision.state() == Decision.State.OK ? Decision.rest(Decision.State.UNCERTAIN) : decision;
    return new Outcome(rest, -1, topGesture, probabilities, drifting, null, axes);
  }

  /** The same with other axes, or with none. */
  Outcome withAxes(@Nullable Axes others) {
    return new Outcome(decision, gestureIndex, topGesture, probabilities, drifting, event, others);
  }

  /**
   * The same, naming no movement and no event. Robots rely on an OK decision being one of the
   * model's gestures, so under a model with no rest class a movement becomes UNCERTAIN.
   */
  Outcome atRest(ModelCard card) {
    if (Decision.isRest(decision.gesture())) {
      return withEvent(null);
    }
    int rest =
        IntStream.range(0, card.gestures().size())
            .filter(g -> Decision.isRest(card.gestures().get(g)))
            .findFirst()
            .orElse(-1);
    Decision.State state = rest < 0 ? Decision.State.UNCERTAIN : Decision.State.OK;
    return new Outcome(Decision.rest(state), rest, topGesture, probabilities, drifting, null, axes);
  }
}
