package io.myostream.benchmarks.load;

import java.util.function.IntToDoubleFunction;

/**
 * Follows the most devices that a pipeline holds within the latency limit, by the up-and-down
 * method: more after a load that it held, and fewer after one that it did not. Unlike a bisection
 * it takes a fixed number of steps, so pipelines can take turns, and no one stall decides the
 * result.
 */
public final class MostDevices {
  /** The limit on the 99th percentile. */
  public static final double LIMIT_MS = 100;

  /** It goes no higher, to stay below a replica's limit on sessions. */
  public static final int CEILING = 19_200;

  private static final double MAX_STEP = 2;
  private static final double MIN_STEP = 1.1;

  /** After so many steps the same way, the step grows again. */
  private static final int LONG_RUN = 3;

  private double devices;
  private double step = MAX_STEP;
  private boolean rising;
  private int run;

  /** Starts from a guess, in large steps that shrink at each turn. */
  public MostDevices(int guess) {
    devices = Math.max(1, guess);
  }

  /** Tries one load, and returns what that shows to be held: the load itself, or one step less. */
  public double step(IntToDoubleFunction p99Ms) {
    int tried = (int) Math.round(devices);
    boolean held = p99Ms.applyAsDouble(tried) < LIMIT_MS;
    if (run > 0 && held != rising) {
      step = Math.max(MIN_STEP, Math.sqrt(step));
      run = 0;
    }
    if (++run >= LONG_RUN) {
      step = Math.min(MAX_STEP, step * step);
    }
    rising = held;
    devices = Math.max(1, Math.min(CEILING, held ? devices * step : devices / step));
    return held ? tried : Math.min(tried - 1, devices);
  }
}
