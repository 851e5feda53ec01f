package io.myostream.inference;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.util.Objects.requireNonNull;

import io.myostream.classifier.ChainModel;
import io.myostream.classifier.ModelCard;
import io.myostream.classifier.chain.DecisionChain;
import io.myostream.classifier.chain.Event;
import io.myostream.classifier.chain.Outcome;
import io.myostream.classifier.chain.ScoredWindow;
import io.myostream.classifier.control.Control;
import io.myostream.schemas.ControlStatus;
import io.myostream.schemas.Deployment;
import io.myostream.schemas.EmgWindow;
import io.myostream.schemas.Gesture;
import io.myostream.schemas.GestureState;
import io.myostream.schemas.Motion;
import java.nio.FloatBuffer;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One device's {@link DecisionChain}, and what was last published for it. */
final class DeviceControl {
  private final DecisionChain chain;
  private final DeviceTables tables;
  private final Decisions.Outlet outlet;
  private Control control = Control.DEFAULTS;
  private @Nullable Deployment deployment;

  /**
   * Whether it must not move, since its settings may name a wake gesture or an axis: they cannot be
   * read, or its first windows have overtaken its deployment.
   */
  private boolean locked = true;

  private @Nullable Gesture last;
  private @Nullable Motion lastMotion;
  private @Nullable ControlStatus status;
  private long eventsReceivedAtMicros;
  private long fitResetAtMicros;
  private int partition;

  DeviceControl(ChainModel model, DeviceTables tables, Decisions.Outlet outlet) {
    this.tables = tables;
    this.outlet = outlet;
    chain = new DecisionChain(model, control);
  }

  /** Decides on a window of its own model, unless window-service has repeated it after a crash. */
  void decide(Arrival arrival, ChainModel model, float[] outputs, long nowMicros) {
    EmgWindow window = arrival.window();
    if (last != null
        && window.getReceivedAtMicros() <= last.getReceivedAtMicros()
        && chain.hasDecided(window.getSessionId(), window.getEndSample())) {
      return;
    }
    partition = arrival.partition();
    readTables(window.getDeviceId(), nowMicros);
    chain.follow(model, control);
    Outcome outcome = chain.decide(scored(window, outputs, nowMicros));
    Gesture gesture = OutputRecords.gesture(window, outcome, nowMicros);
    publish(gesture, OutputRecords.motion(gesture, outcome.axes(), lastMotion), arrival.ack());
    publish(outcome.event(), arrival, nowMicros);
  }

  /** The same for a window of the events model that runs beside its own. */
  void detect(Arrival arrival, ChainModel model, float[] outputs, long nowMicros) {
    EmgWindow window = arrival.window();
    if (window.getReceivedAtMicros() <= eventsReceivedAtMicros
        && chain.hasDetected(window.getSessionId(), window.getEndSample())) {
      return;
    }
    eventsReceivedAtMicros = window.getReceivedAtMicros();
    readTables(window.getDeviceId(), nowMicros);
    publish(
        chain.detect(model, scored(window, outputs, nowMicros)).orElse(null), arrival, nowMicros);
  }

  @SuppressWarnings("ReferenceEquality") // The table hands out one object until it changes.
  private void readTables(String deviceId, long nowMicros) {
    Deployment deployed = tables.deployment(deviceId);
    // The last windows of a deployment that has been removed keep its settings, and so its gate.
    if (deployed != null && deployed != deployment) {
      deployment = deployed;
      try {
        control =
            deployed.getControl().isEmpty() ? Control.DEFAULTS : Control.of(deployed.getControl());
        locked = false;
      } catch (IllegalArgumentException e) {
        // The API refuses such settings, so they were written to the topic by other means.
        control = Control.DEFAULTS;
        locked =
            deployed.getControl().keySet().stream()
                .anyMatch(name -> name.equals("wake") || name.startsWith("axis"));
      }
    }
    long resetAt = tables.fitResetAtMicros(deviceId);
    if (resetAt > fitResetAtMicros) {
      fitResetAtMicros = resetAt;
      chain.resetFit();
    }
    chain.setRing(tables.isRing(deviceId));
    chain.setPaused(locked || tables.isPaused(deviceId, nowMicros));
  }

  private static ScoredWindow scored(EmgWindow window, float[] outputs, long nowMicros) {
    FloatBuffer values = window.getTensor().order(LITTLE_ENDIAN).asFloatBuffer();
    float[] tensor = new float[values.remaining()];
    values.get(tensor);
    return new ScoredWindow(
        window.getSessionId(),
        window.getEndSample(),
        tensor,
        outputs,
        window.getLevel(),
        window.getFaulty(),
        (nowMicros - window.getReceivedAtMicros() + window.getDelayMicros()) / 1e3);
  }

  private void publish(@Nullable Event event, Arrival arrival, long nowMicros) {
    if (event != null) {
      EmgWindow window = arrival.window();
      outlet.event(
          OutputRecords.event(window, event, nowMicros),
          expiry(window.getReceivedAtMicros(), window.getDelayMicros()),
          arrival.ack());
    }
  }

  /** A stop goes out before the gesture, so that a device is never called lost while it moves. */
  private void publish(Gesture gesture, @Nullable Motion motion, @Nullable PendingAck ack) {
    boolean stops = gesture.getState() == GestureState.LOST;
    if (stops) {
      publish(motion, ack);
    }
    boolean changed =
        last == null
            || last.getState() != gesture.getState()
            || !last.getGesture().equals(gesture.getGesture());
    outlet.gesture(gesture, changed, ack);
    last = gesture;
    if (!stops) {
      publish(motion, ack);
    }
    report(gesture);
  }

  private void publish(@Nullable Motion motion, @Nullable PendingAck ack) {
    if (motion != null) {
      outlet.motion(motion, expiry(motion.getReceivedAtMicros(), motion.getDelayMicros()), ack);
    }
    lastMotion = motion;
  }

  private long expiry(long receivedAtMicros, long delayMicros) {
    return receivedAtMicros - delayMicros + Math.round(1000 * control.maxAgeMs());
  }

  private void report(Gesture gesture) {
    ControlStatus next = ControlStatuses.next(status, gesture, chain.gate(), chain.fit());
    if (next != null) {
      outlet.status(next);
      status = next;
    }
  }

  /** Whether it has been silent for too long, and has not yet been called lost. */
  boolean isOverdue(long nowMicros) {
    return !isLost() && chain.isLostAfter(silentMs(nowMicros));
  }

  /** It is not overdue before this time. */
  long dueAtMicros() {
    return last == null || isLost()
        ? Long.MAX_VALUE
        : last.getDecidedAtMicros()
            + (long) (1000 * Math.min(chain.maxSilenceMs(), Integer.MAX_VALUE));
  }

  boolean isLost() {
    return last == null || last.getState() == GestureState.LOST;
  }

  double silentMs(long nowMicros) {
    return last == null ? Double.POSITIVE_INFINITY : (nowMicros - last.getDecidedAtMicros()) / 1e3;
  }

  /** Says that it is lost, and goes back to rest and to sleep. */
  void lose(long nowMicros) {
    chain.reset();
    Gesture lost = OutputRecords.lost(requireNonNull(last), nowMicros);
    publish(lost, lastMotion == null ? null : OutputRecords.still(lost, lastMotion), null);
  }

  Optional<Boolean> agreesWith(ModelCard shadow, long endSample, float[] outputs) {
    return chain.agreesWith(shadow, endSample, outputs);
  }

  @Nullable Gesture last() {
    return last;
  }

  @Nullable ControlStatus status() {
    return status;
  }

  int partition() {
    return partition;
  }
}
