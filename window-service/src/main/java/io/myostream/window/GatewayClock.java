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
    return offset - offsetMicros;
  }

  /**
   * The clock of a session that begins at this time. A gateway that has rebooted may have a new
   * one.
   */
  GatewayClock forNewSession(long captured) {
    return captured < capturedAtMicros ? new GatewayClock(0, 0) : this;
  }

  long offsetMicros() {
    return offsetMicros;
  }

  long capturedAtMicros() {
    return capturedAtMicros;
  }
}
