package io.myostream.window;

/**
 * Tells how long a frame was held up before the broker got it, without trusting the gateway's clock
 * to be right. The quickest frame so far gives the offset between the two clocks, and anything
 * beyond that is delay.
 */
final class GatewayClock {
  /** The offset may grow by one part in this many, far more than clocks drift apart. */
  private static final int DRIFT = 1000;

  /** Keeps differences from overflowing: about 9,000 years. */
  private static final long MAX_MICROS = 1L << 58;

  /** A delay that holds this steady from one such span to the next is no backlog that drains. */
  private static final long STEADY_MICROS = 100_000;

  private static final long SPAN_MICROS = 3_000_000;
  private static final long NONE = Long.MAX_VALUE;

  /**
   * Whether the offset is an earlier session's, and no frame of this one has yet agreed with it.
   */
  private boolean inherited;

  private long spanFromMicros;
  private long leastOfSpan = NONE;
  private long leastOfLastSpan = NONE;
  private long offsetMicros;
  private long capturedAtMicros;

  /** Carries on from an earlier state. A time of 0 is none. */
  GatewayClock(long offsetMicros, long capturedAtMicros) {
    this.offsetMicros = offsetMicros;
    this.capturedAtMicros = capturedAtMicros;
  }

  /** The delay of the next frame; 0 if its gateway gives no time. */
  long delayMicros(long captured, long receivedAtMicros) {
    if (captured <= 0 || captured > MAX_MICROS) {
      return 0;
    }
    long offset = receivedAtMicros - captured;
    // A clock that is set back adds that much to the offset, and no more.
    long growth =
        captured < capturedAtMicros
            ? capturedAtMicros - captured
            : (captured - capturedAtMicros) / DRIFT;
    offsetMicros = capturedAtMicros == 0 ? offset : Math.min(offset, offsetMicros + growth);
    capturedAtMicros = captured;
    if (inherited) {
      checkInherited(offset, receivedAtMicros);
    }
    return offset - offsetMicros;
  }

  /**
   * A gateway with no clock of its own loses the time that it takes to reboot. All its frames then
   * seem late by the same amount, and the new session gets an offset of its own.
   */
  private void checkInherited(long offset, long receivedAtMicros) {
    if (leastOfSpan != NONE && receivedAtMicros - spanFromMicros >= SPAN_MICROS) {
      if (leastOfLastSpan != NONE && Math.abs(leastOfSpan - leastOfLastSpan) < STEADY_MICROS) {
        offsetMicros = Math.min(offset, Math.min(leastOfSpan, leastOfLastSpan));
        inherited = false;
      }
      leastOfLastSpan = leastOfSpan;
      leastOfSpan = NONE;
    }
    spanFromMicros = leastOfSpan == NONE ? receivedAtMicros : spanFromMicros;
    leastOfSpan = Math.min(leastOfSpan, offset);
    inherited &= offset - offsetMicros >= STEADY_MICROS;
  }

  /**
   * The clock of a session that begins at this time. A gateway that has rebooted may have a new
   * one.
   */
  GatewayClock forNewSession(long captured) {
    if (captured < capturedAtMicros) {
      return new GatewayClock(0, 0);
    }
    GatewayClock next = new GatewayClock(offsetMicros, capturedAtMicros);
    next.inherited = true;
    return next;
  }

  long offsetMicros() {
    return offsetMicros;
  }

  long capturedAtMicros() {
    return capturedAtMicros;
  }
}
