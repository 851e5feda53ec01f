package io.myostream.signal.feature;

import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;

/** Finds the fastest {@link Kernels}, and adds up the sums that they keep for each vector lane. */
final class Lanes {
  static final Kernels FASTEST = find();

  private Lanes() {}

  private static Kernels find() {

    try {
      return ServiceLoader.load(Kernels.class, Kernels.class.getClassLoader())
          .findFirst()
          .orElse(Kernels.SCALAR);
    } catch (ServiceConfigurationError | LinkageError e) {
      // The JVM lacks the Vector API or has another version of it, or the vectors are too short.
      return Kernels.SCALAR;
    }
  }

  /** How many of these samples fill whole blocks. */
  static int whole(int samples) {
    return Math.max(0, samples) / Kernels.LANES * Kernels.LANES;
  }

  static float sum(float[] lanes, int row) {
    int at = row * Kernels.LANES;
    return ((lanes[at] + lanes[at + 1]) + (lanes[at + 2] + lanes[at + 3]))
        + ((lanes[at + 4] + lanes[at + 5]) + (lanes[at + 6] + lanes[at + 7]));
  }
}
