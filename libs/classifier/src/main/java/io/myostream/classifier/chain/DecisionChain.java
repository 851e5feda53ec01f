package io.myostream.classifier.chain;

import io.myostream.classifier.Classifier;
import io.myostream.classifier.ModelCard;
import io.myostream.classifier.control.Control;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.Optional;

/**
 * Takes one device's scored windows in order, and says what its robot should do. Equal windows give
 * equal outcomes, so a live result equals the offline one.
 *
 * <p>The caller runs the model, so that it can batch many devices, and tells the chain each
 * window's age. Not safe for several threads.
 */
public final class DecisionChain {
  private static final int REMEMBERED_WINDOWS = 16;

  private record Decided(long endSample, String topGesture) {}

  /** The session's latest windows, oldest first. */
  private final Deque<Decided> recent = new ArrayDeque<>();

  private ModelCard card;
  private Control control;
  private DecisionStage stage;
  private String sessionId = "";

  /** Starts at rest. */
  public DecisionChain(ModelCard card, Control control) {
    this.card = card;
    this.control = control;
    stage = DecisionStage.of(card, control);
  }

  /** Uses this model and these settings from the next window on. A grip holds if they allow it. */
  @SuppressWarnings("ReferenceEquality") // Comparing whole cards for every window would be slow.
  public void follow(ModelCard model, Control settings) {
    if (model.task() != card.task()) {
      stage = DecisionStage.of(model, settings);
    } else if ((model != card && !model.equals(card))
        || (settings != control && !settings.equals(control))) {
      stage.switchTo(model, settings);
    }
    card = model;
    control = settings;
  }

  /** Decides on the next window. After a gap or in a new session, it starts from rest. */
  public Outcome decide(ScoredWindow window) {
    if (!window.sessionId().equals(sessionId)) {
      sessionId = window.sessionId();
      recent.clear();
    }
    long step = recent.isEmpty() ? 0 : window.endSample() - recent.getLast().endSample();
    if (step <= 0 || step > (long) card.recipe().hop() * card.recipe().decimation()) {
      stage.reset();
    }
    Outcome outcome = stage.decide(window);
    if (recent.size() == REMEMBERED_WINDOWS) {
      recent.removeFirst();
    }
    recent.addLast(new Decided(window.endSample(), outcome.topGesture()));
    return outcome;
  }

  /** Whether a device that has sent no window for this long is lost. */
  public boolean isLostAfter(double silentMs) {
    return silentMs > Math.max(control.silenceMs(), 2 * card.recipe().hopMs());
  }

  /** Goes back to rest, as when the device is lost. */
  public void reset() {
    stage.reset();
  }

  /** Whether this is one of the latest windows again. */
  public boolean hasDecided(String session, long endSample) {
    return !recent.isEmpty()
        && endSample <= recent.getLast().endSample()
        && session.equals(sessionId)
        && recent.stream().anyMatch(window -> window.endSample() == endSample);
  }

  /** Whether a shadow model's window has the same top gesture as the nearest decided one. */
  public Optional<Boolean> agreesWith(ModelCard shadow, long endSample, float[] outputs) {
    return recent.stream()
        .min(Comparator.comparingLong(window -> Math.abs(window.endSample() - endSample)))
        .map(window -> window.topGesture().equals(shadow.gestures().get(Classifier.top(outputs))));
  }
}
