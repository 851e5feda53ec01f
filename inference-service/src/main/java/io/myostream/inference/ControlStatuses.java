package io.myostream.inference;

import io.myostream.classifier.chain.GateState;
import io.myostream.classifier.fit.FitStatus;
import io.myostream.schemas.ControlStatus;
import io.myostream.schemas.Gesture;
import org.jspecify.annotations.Nullable;

/** Says when a device's gate or fit has changed enough for a new status. */
final class ControlStatuses {
  /** A turn creeps with every gesture, so it is reported only this often, and in such steps. */
  private static final long TURN_INTERVAL_MICROS = 1_000_000;

  private static final double TURN_STEP_DEGREES = 1;

  private ControlStatuses() {}

  /** The status to publish after this gesture, or null if the last one still holds. */
  static @Nullable ControlStatus next(
      @Nullable ControlStatus last, Gesture gesture, GateState gate, FitStatus fit) {
    if (last != null
        && last.getSessionId().equals(gesture.getSessionId())
        && last.getGate().equals(gate.name())
        && last.getFit().equals(fit.state().name())
        && last.getMirrored() == fit.mirrored()
        && (Math.abs(last.getTurnDegrees() - fit.degrees()) < TURN_STEP_DEGREES
            || gesture.getDecidedAtMicros() - last.getUpdatedAtMicros() < TURN_INTERVAL_MICROS)) {
      return null;
    }
    return new ControlStatus(
        gesture.getDeviceId(),
        gesture.getSessionId(),
        gate.name(),
        fit.state().name(),
        (float) fit.degrees(),
        fit.mirrored(),
        gesture.getDecidedAtMicros());
  }
}
