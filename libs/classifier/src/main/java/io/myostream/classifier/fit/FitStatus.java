package io.myostream.classifier.fit;

import io.myostream.signal.ring.Turn;

/**
 * How far a model has fitted itself to a device.
 *
 * @param turn the likeliest so far; {@link Turn#NONE} without a ring
 * @param degrees the same turn, from -180 to 180
 */
public record FitStatus(State state, Turn turn, double degrees) {
  /** Self-fitting does not run. */
  public static final FitStatus OFF = new FitStatus(State.OFF, Turn.NONE, 0);

  /** Self-fitting is asked for, but the model cannot do it. */
  public static final FitStatus UNSUPPORTED = new FitStatus(State.UNSUPPORTED, Turn.NONE, 0);

  /** The stages of a fit. */
  public enum State {
    /** The settings turn it off, or leave it off for this model. */
    OFF,
    /** The model's file holds nothing to fit by. Training it again adds that. */
    UNSUPPORTED,
    /** It has seen too few gestures to confirm the fit. The device works meanwhile. */
    SETTLING,
    /** The band has moved, and it is not yet known where to. The device rests. */
    SEARCHING,
    /** Several gestures agree on the fit. */
    SETTLED
  }

  /** Whether the band is on back to front. */
  public boolean mirrored() {
    return turn.mirrored();
  }
}
