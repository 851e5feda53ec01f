package io.myostream.inference;

import static java.util.Objects.requireNonNull;

import io.myostream.classifier.Classifier;
import io.myostream.classifier.Decision;
import io.myostream.classifier.ModelCard;
import io.myostream.classifier.control.Control;
import io.myostream.classifier.control.Decider;
import io.myostream.classifier.control.Drift;
import io.myostream.schemas.Deployment;
import io.myostream.schemas.EmgWindow;
import io.myostream.schemas.Gesture;
import io.myostream.schemas.GestureState;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What inference-service remembers of one device between windows. */
final class DeviceControl {
  private static final int REMEMBERED_TOPS = 16;

  private record Top(long endSample, String gesture) {}

  private final Deque<Top> tops = new ArrayDeque<>();
  private ModelCard card;
  private Control control;
  private Decider decider;
  private Drift drift;
  private @Nullable Deployment deployment;
  private @Nullable Gesture last;
  private long lastEnd;
  private long seenAtMicros;
  private int partition;

  DeviceControl(ModelCard card) {
    this.card = card;
    control = Control.DEFAULTS;
    decider = new Decider(card, control);
    drift = new Drift(card, control);
  }

  /**
   * Whether this window has been decided already, as when window-service repeats it after a crash.
   */
  boolean hasDecided(EmgWindow window) {
    return last != null
        && window.getEndSample() <= lastEnd
        && window.getReceivedAtMicros() <= last.getReceivedAtMicros()
        && window.getSessionId().equals(last.getSessionId())
        && tops.stream().anyMatch(top -> top.endSample() == window.getEndSample());
  }

  Gesture decide(
      Arrival arrival,
      ModelCard model,
      float[] row,
      @Nullable Deployment deployed,
      long nowMicros) {
    EmgWindow window = arrival.window();
    follow(model, deployed);
    long step = window.getEndSample() - lastEnd;
    if (last == null || !last.getSessionId().equals(window.getSessionId())) {
      decider.reset();
      tops.clear();
    } else if (step <= 0 || step > (long) card.recipe().hop() * card.recipe().decimation()) {
      decider.reset();
    }
    double ageMs = (nowMicros - window.getReceivedAtMicros() + window.getDelayMicros()) / 1e3;
    Decision decision = decider.decide(row, window.getLevel(), window.getFaulty(), ageMs);
    Map<String, Float> probabilities = new LinkedHashMap<>();
    for (int g = 0; g < row.length; g++) {
      probabilities.put(card.gestures().get(g), Float.isFinite(row[g]) ? row[g] : 0);
    }
    String top = card.gestures().get(Classifier.top(row));
    float confidence = probabilities.getOrDefault(top, 0f);
    if (decision.state() != Decision.State.BAD_SIGNAL && !Decision.isRest(top)) {
      drift.add(confidence);
    }
    if (tops.size() == REMEMBERED_TOPS) {
      tops.removeFirst();
    }
    tops.addLast(new Top(window.getEndSample(), top));
    lastEnd = window.getEndSample();
    seenAtMicros = nowMicros;
    partition = arrival.partition();
    last =
        new Gesture(
            window.getDeviceId(),
            window.getSessionId(),
            window.getEndSample(),
            window.getModelId(),
            top,
            confidence,
            probabilities,
            decision.gesture(),
            decision.intensity(),
            GestureState.valueOf(decision.state().name()),
            window.getCapturedAtMicros(),
            window.getReceivedAtMicros(),
            nowMicros,
            window.getDelayMicros(),
            decider.indexOf(decision),
            drift.isDrifting());
    return last;
  }

  @SuppressWarnings("ReferenceEquality") // Each stays the same object until it changes.
  private void follow(ModelCard model, @Nullable Deployment deployed) {
    if (model == card && deployed == deployment) {
      return;
    }
    Control wanted = settingsOf(deployed);
    if (!model.equals(card) || !wanted.equals(control)) {
      decider = decider.switchTo(model, wanted);
      drift = new Drift(model, wanted);
    }
    card = model;
    control = wanted;
    deployment = deployed;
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

  /** Whether it has been silent for too long, and has not yet been called lost. */
  boolean isOverdue(long nowMicros) {
    return !isLost()
        && silentMs(nowMicros) > Math.max(control.silenceMs(), 2 * card.recipe().hopMs());
  }

  boolean isLost() {
    return last == null || last.getState() == GestureState.LOST;
  }

  double silentMs(long nowMicros) {
    return (nowMicros - seenAtMicros) / 1e3;
  }

  /**
   * The record that says so. It ends one sample after the last window, to have its own identity.
   */
  Gesture lose(long nowMicros) {
    Gesture before = requireNonNull(last);
    decider.reset();
    last =
        new Gesture(
            before.getDeviceId(),
            before.getSessionId(),
            lastEnd + 1,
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
            drift.isDrifting());
    return last;
  }

  /** The live model's top gesture for the window that ends nearest to a sample. */
  Optional<String> topNear(long endSample) {
    return tops.stream()
        .min(Comparator.comparingLong(top -> Math.abs(top.endSample() - endSample)))
        .map(Top::gesture);
  }

  @Nullable Gesture last() {
    return last;
  }

  int partition() {
    return partition;
  }
}
