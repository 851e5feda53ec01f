package io.myostream.recordings.simulator;

/** What a simulated wearer asks of their muscles over time. */
interface Drive {
  /** The time constant with which muscles follow a gesture that is held. */
  double HELD_RAMP_SECONDS = 0.08;

  /**
   * Sets each muscle's effort, where 1 is full. It is called for every sample, in order.
   *
   * @param seconds since the arm was made
   */
  void at(double seconds, double[] efforts);

  /** The time constant with which the muscles follow. */
  default double rampSeconds() {
    return HELD_RAMP_SECONDS;
  }
}
