package io.myostream.benchmarks.load;

import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;

/** Finds the most devices that a pipeline holds within the latency limit. */
public final class MostDevices {
  /** The limit on the 99th percentile. */
  public static final double LIMIT_MS = 100;

  /** The search stops here, below a replica's limit on sessions. */
  public static final int CEILING = 19_200;

  private static final double PRECISION = 1.1;
  private static final double GROWTH_NEAR_LIMIT = 1.19;
  private static final double SMALL_STEP = 1.09;

  private MostDevices() {}

  /**
   * Doubles or halves from a guess, and then bisects to 10 %. The size that ends the search must
   * fail twice, since one failure may be a stall. It is 0 if not one device is held.
   */
  public static int find(int guess, IntToDoubleFunction p99Ms) {
    return search(guess, 2, p99Ms);
  }

  /** The same from an earlier result, in small steps. */
  public static int findNear(int earlier, IntToDoubleFunction p99Ms) {
    return search(Math.max(1, earlier), SMALL_STEP, p99Ms);
  }

  private static int search(int guess, double step, IntToDoubleFunction p99Ms) {
    TreeMap<Integer, Integer> failures = new TreeMap<>();
    int held = 0;
    double growth = step;
    for (int devices = guess; held < CEILING; ) {
      if (p99Ms.applyAsDouble(devices) >= LIMIT_MS) {
        failures.merge(devices, 1, Integer::sum);
        growth = Math.min(step, GROWTH_NEAR_LIMIT);
      } else {
        held = devices;
        failures.remove(devices);
      }
      Map.Entry<Integer, Integer> failed = failures.firstEntry();
      if (failed == null) {
        devices = Math.min(CEILING, (int) Math.ceil(growth * held));
      } else if (failed.getKey() > Math.max(held + 1, PRECISION * held)) {
        devices =
            held == 0
                ? (int) (failed.getKey() / step)
                : (int) Math.round(Math.sqrt((double) held * failed.getKey()));
      } else if (failed.getValue() == 1) {
        devices = failed.getKey();
      } else {
        break;
      }
    }
    return held;
  }
}
