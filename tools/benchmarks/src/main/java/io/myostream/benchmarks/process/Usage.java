package io.myostream.benchmarks.process;

/**
 * What processes have used.
 *
 * @param requests that a broker among them has answered
 * @param switches context switches; 0 except on Linux
 * @param allocatedBytes by the threads that are still alive
 */
public record Usage(
    double cpuMicros,
    double compilingMicros,
    double requests,
    double switches,
    double allocatedBytes) {
  public static final Usage NONE = new Usage(0, 0, 0, 0, 0);

  /** Both together. */
  public Usage plus(Usage other) {
    return new Usage(
        cpuMicros + other.cpuMicros,
        compilingMicros + other.compilingMicros,
        requests + other.requests,
        switches + other.switches,
        allocatedBytes + other.allocatedBytes);
  }

  /** What has been used since an earlier reading. */
  public Usage since(Usage earlier) {
    return plus(earlier.per(-1));
  }

  /** The share of one of so many frames, or runs. */
  public Usage per(double count) {
    return new Usage(
        cpuMicros / count,
        compilingMicros / count,
        requests / count,
        switches / count,
        allocatedBytes / count);
  }
}
