// Counts a gesture's age from its signal, whatever this machine's clock says.

/** The server's clock is taken to run this fast, so that the estimate never gets ahead of a slower one. */
const RATE = 1 - 200e-6;

/** The longest that a gesture is held after it has come. */
const HOLD_MICROS = 500_000;

/** The latest gesture of a device's live feed, for as long as a robot may act on it. */
export class LatestGesture {
  #stampMicros = 0;
  #stampedAtMs = 0;
  #gesture = null;
  #endsAtMicros = 0;

  /** Takes every message of the feed. The quickest so far sets the estimate of the server's time. */
  accept(message, nowMs = performance.now()) {
    const stamp = message.serverMicros ?? message.decidedAtMicros;
    if (stamp > this.#serverMicros(nowMs)) {
      this.#stampMicros = stamp;
      this.#stampedAtMs = nowMs;
    }
    if (message.type === 'gesture') {
      const held = this.#serverMicros(nowMs) + HOLD_MICROS;
      this.#gesture = message;
      // In every state but OK the gesture is rest, which is never too old to show.
      this.#endsAtMicros = message.state === 'OK' ? Math.min(held, message.expiresAtMicros) : held;
    }
  }

  /** The gesture, or null if there is none or it is too old. */
  get(nowMs = performance.now()) {
    return this.#serverMicros(nowMs) < this.#endsAtMicros ? this.#gesture : null;
  }

  #serverMicros(nowMs) {
    return this.#stampMicros + 1000 * RATE * (nowMs - this.#stampedAtMs);
  }
}
