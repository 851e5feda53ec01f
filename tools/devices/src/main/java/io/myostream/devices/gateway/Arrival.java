package io.myostream.devices.gateway;

/**
 * A moment at which a device's samples had arrived.
 *
 * @param samples how many there had been, those that were lost included
 * @param nanos on a monotonic clock
 */
record Arrival(long samples, long nanos) {
  /** How much later this came than a steady stream through the other would have brought it. */
  double nanosBehind(Arrival other, double periodNanos) {
    return (double) (nanos - other.nanos) - (double) (samples - other.samples) * periodNanos;
  }
}
