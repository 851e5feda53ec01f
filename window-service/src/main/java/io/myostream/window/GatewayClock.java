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
  private static final long GREATEST_MICROS = 1L << 58;

  private long offsetMicros;
  private long capturedAtMicros;

  /** Carries on from an earlier state. A time of 0 is none. */
  GatewayClock(long offsetMicros, long capturedAtMicros) {
    this.offsetMicros = offsetMicros;
    this.capturedAtMicros = capturedAtMicros;
  }

  /** The delay of the next frame; 0 if its gateway gives no time. */
  long delayMicros(long captured, long receivedAtMicros) {
    if (captured <= 0 || captured > GREATEST_MICROS) {
      return 0;
    }
    long offset = receivedAtMicros - captured;
    boolean setBack = capturedAtMicros == 0 || captured < capturedAtMicros;
    offsetMicros =
        setBack ? offset : Math.min(offset, offsetMicros + (captured - capturedAtMicros) / DRIFT);
    capturedAtMicros = captured;
    return offset - offsetMicros;
  }

  long offsetMicros() {
    return offsetMicros;
  }

  long capturedAtMicros() {
    return capturedAtMicros;
  }
}
