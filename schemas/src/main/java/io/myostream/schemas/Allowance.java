package io.myostream.schemas;

/** A token bucket: so many events a second in the long run, and a burst. Not safe for threads. */
public final class Allowance {
  private final double perSecond;
  private final double burst;
  private double left;
  private long atMillis;

  /** Starts full. */
  public Allowance(double perSecond, double burst) {
    this.perSecond = perSecond;
    this.burst = burst;
    left = burst;
  }

  /** Whether one more event at this time is within the allowance. */
  public boolean take(long nowMillis) {
    left = Math.min(burst, left + perSecond * (double) Math.max(0, nowMillis - atMillis) / 1000);
    atMillis = nowMillis;
    if (left < 1) {
      return false;
    }
    left--;
    return true;
  }
}
