// Counts a gesture's age from its signal, whatever this machine's clock says.

/** The server's clock is taken to run this fast, so that the estimate never gets ahead of a slower one. */
const RATE = 1 - 200e-6;

/** The longest that a gesture is held after it has come. */
const HOLD_MICROS = 500_000;

/** The latest gesture and motion of a device's live feed, for as long as a robot may act on them. */
export class LatestOutputs {
  #stampMicros = 0;
  #stampedAtMs = 0;
  #latest = new Map();

  /** Takes every message of the feed. The quickest so far sets the estimate of the server's time. */
  accept(message, nowMs = performance.now()) {
    const stamp = message.serverMicros ?? message.decidedAtMicros;
    if (stamp > this.#serverMicros(nowMs)) {
      this.#stampMicros = stamp;
      this.#stampedAtMs = nowMs;
    }
    if (message.type === 'gesture' || message.type === 'motion') {
      const held = this.#serverMicros(nowMs) + HOLD_MICROS;
      // In every state but OK it holds the robot still, which is never too old to show.
      this.#latest.set(message.type, {
        message,
        endsAtMicros: message.state === 'OK' ? Math.min(held, message.expiresAtMicros) : held,
      });
    }
  }

  /** The message of this type, or null if there is none or it is too old. */
  get(type, nowMs = performance.now()) {
    const latest = this.#latest.get(type);
    return latest && this.#serverMicros(nowMs) < latest.endsAtMicros ? latest.message : null;
  }

  #serverMicros(nowMs) {
    return this.#stampMicros + 1000 * RATE * (nowMs - this.#stampedAtMs);
  }
}
