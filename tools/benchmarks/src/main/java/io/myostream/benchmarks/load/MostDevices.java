package io.myostream.benchmarks.load;

import java.util.function.IntToDoubleFunction;

/** Finds the most devices that a pipeline holds within the latency limit. */
public final class MostDevices {
  /** The limit on the 99th percentile. */
  public static final double LIMIT_MS = 100;

  /** The search stops here, below a replica's limit on sessions. */
  public static final int CEILING = 19_200;

  private static final double PRECISION = 1.1;

  /**
   * A run that ends under this may have met one stall rather than its limit, and is repeated once.
   */
  private static final double NEAR_MISS_MS = 250;

  private MostDevices() {}

  /**
   * Doubles or halves from a guess, and then bisects to 10 %. It is 0 if not one device is held.
   */
  public static int find(int guess, IntToDoubleFunction p99Ms) {
    int held = 0;
    int failed = Integer.MAX_VALUE;
    for (int devices = guess; devices > held && devices < failed && failed > PRECISION * held; ) {
      double p99 = p99Ms.applyAsDouble(devices);
      if (p99 < LIMIT_MS || (p99 < NEAR_MISS_MS && p99Ms.applyAsDouble(devices) < LIMIT_MS)) {
        held = devices;
      } else {
        failed = devices;
      }
      if (failed == Integer.MAX_VALUE) {
        devices = Math.min(CEILING, 2 * held);
      } else {
        devices = held == 0 ? failed / 2 : (int) Math.round(Math.sqrt((double) held * failed));
      }
    }
    return held;
  }
}
