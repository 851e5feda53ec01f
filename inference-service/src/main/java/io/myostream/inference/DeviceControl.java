package io.myostream.inference;

import static java.util.Objects.requireNonNull;

import io.myostream.classifier.Decision;
import io.myostream.classifier.ModelCard;
import io.myostream.classifier.chain.DecisionChain;
import io.myostream.classifier.chain.Outcome;
import io.myostream.classifier.chain.ScoredWindow;
import io.myostream.classifier.control.Control;
import io.myostream.schemas.Deployment;
import io.myostream.schemas.EmgWindow;
import io.myostream.schemas.Gesture;
import io.myostream.schemas.GestureState;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One device's {@link DecisionChain}, and the gesture that was last published for it. */
final class DeviceControl {
  private final DecisionChain chain;
  private Control control = Control.DEFAULTS;
  private @Nullable Deployment deployment;
  private @Nullable Gesture last;
  private int partition;

  DeviceControl(ModelCard card) {
    chain = new DecisionChain(card, control);
  }

  /**
   * Whether this window has been decided already, as when window-service repeats it after a crash.
   */
  boolean hasDecided(EmgWindow window) {
    return last != null
        && window.getReceivedAtMicros() <= last.getReceivedAtMicros()
        && chain.hasDecided(window.getSessionId(), window.getEndSample());
  }

  @SuppressWarnings("ReferenceEquality") // The table hands out one object until it changes.
  Gesture decide(
      Arrival arrival,
      ModelCard model,
      float[] outputs,
      @Nullable Deployment deployed,
      long nowMicros) {
    EmgWindow window = arrival.window();
    if (deployed != deployment) {
      control = settingsOf(deployed);
      deployment = deployed;
    }
    partition = arrival.partition();
    chain.follow(model, control);
    double ageMs = (nowMicros - window.getReceivedAtMicros() + window.getDelayMicros()) / 1e3;
    Outcome outcome =
        chain.decide(
            new ScoredWindow(
                window.getSessionId(),
                window.getEndSample(),
                outputs,
                window.getLevel(),
                window.getFaulty(),
                ageMs));
    Decision decision = outcome.decision();
    return new Gesture(
        window.getDeviceId(),
        window.getSessionId(),
        window.getEndSample(),
        window.getModelId(),
        outcome.topGesture(),
        outcome.confidence(),
        outcome.probabilities(),
        decision.gesture(),
        decision.intensity(),
        GestureState.valueOf(decision.state().name()),
        window.getCapturedAtMicros(),
        window.getReceivedAtMicros(),
        nowMicros,
        window.getDelayMicros(),
        outcome.gestureIndex(),
        outcome.drifting());
  }

  private static Control settingsOf(@Nullable Deployment deployed) {
    try {
      return deployed == null || deployed.getControl().isEmpty()
          ? Control.DEFAULTS
          : Control.of(deployed.getControl());
    } catch (IllegalArgumentException e) {
      // The API refuses such settings, so they were written to the topic by other means.
      return Control.DEFAULTS;
    }
  }

  /** Whether this gesture's decision or state differs from the last one published. */
  boolean isChange(Gesture gesture) {
    return last == null
        || last.getState() != gesture.getState()
        || !last.getGesture().equals(gesture.getGesture());
  }

  void published(Gesture gesture) {
    last = gesture;
  }

  /** Whether it has been silent for too long, and has not yet been called lost. */
  boolean isOverdue(long nowMicros) {
    return !isLost() && chain.isLostAfter(silentMs(nowMicros));
  }

  boolean isLost() {
    return last == null || last.getState() == GestureState.LOST;
  }

  double silentMs(long nowMicros) {
    return last == null ? Double.POSITIVE_INFINITY : (nowMicros - last.getDecidedAtMicros()) / 1e3;
  }

  /**
   * The record that says so. It ends one sample after the last window, to have its own identity.
   */
  Gesture lose(long nowMicros) {
    Gesture before = requireNonNull(last);
    chain.reset();
    return new Gesture(
        before.getDeviceId(),
        before.getSessionId(),
        before.getEndSample() + 1,
        before.getModelId(),
        Decision.REST,
        0f,
        Map.of(),
        Decision.REST,
        0f,
        GestureState.LOST,
        before.getCapturedAtMicros(),
        before.getReceivedAtMicros(),
        nowMicros,
        0L,
        -1,
        before.getDrift());
  }

  Optional<Boolean> agreesWith(ModelCard shadow, long endSample, float[] outputs) {
    return chain.agreesWith(shadow, endSample, outputs);
  }

  @Nullable Gesture last() {
    return last;
  }

  int partition() {
    return partition;
  }
}
