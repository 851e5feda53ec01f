package io.myostream.classifier;

/**
 * What a model's outputs mean. Code that depends on it uses a switch expression, so the compiler
 * names every place that a new task must fill in.
 */
public enum Task {
  /** A probability for each held gesture. */
  GESTURES,
  /** A probability for each brief gesture, and for none. */
  EVENTS,
  /** A value for each continuous axis. */
  AXES
}
