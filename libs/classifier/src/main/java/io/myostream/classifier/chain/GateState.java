package io.myostream.classifier.chain;

/** Whether a device's decisions reach its robot. Only those of an awake one do. */
public enum GateState {
  AWAKE,
  /** Until the wearer makes the wake gesture. */
  ASLEEP,
  /** Until an operator resumes it, or a calibration ends. */
  PAUSED
}
