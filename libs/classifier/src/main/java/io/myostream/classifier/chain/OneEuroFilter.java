package io.myostream.classifier.chain;

/**
 * A low-pass filter whose cut-off rises with the speed of its input, so that it steadies a held
 * value and hardly delays a quick one. See Casiez, Roussel and Vogel, "1€ Filter: A Simple
 * Speed-based Low-pass Filter for Noisy Input in Interactive Systems".
 */
final class OneEuroFilter {
  private static final double SPEED_CUTOFF_HZ = 1;

  private double value = Double.NaN;
  private double speed;

  /** Takes the next value, so many seconds after the last. A cut-off of 0 passes it unchanged. */
  double next(double input, double seconds, double cutoffHz, double beta) {
    if (Double.isNaN(value) || cutoffHz == 0) {
      restartAt(input);
    } else {
      speed += weight(SPEED_CUTOFF_HZ, seconds) * ((input - value) / seconds - speed);
      value += weight(cutoffHz + beta * Math.abs(speed), seconds) * (input - value);
    }
    return value;
  }

  /** Goes on from this value, or for NaN from the next input. */
  void restartAt(double start) {
    value = start;
    speed = 0;
  }

  private static double weight(double cutoffHz, double seconds) {
    return 1 / (1 + 1 / (2 * Math.PI * cutoffHz * seconds));
  }
}
