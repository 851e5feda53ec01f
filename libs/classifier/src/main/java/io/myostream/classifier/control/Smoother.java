package io.myostream.classifier.control;

/** Chooses a gesture from one stream's latest windows. */
interface Smoother {
  /** No gesture is likely enough. */
  int UNSURE = -1;

  /** Takes a window's probabilities, and returns the index of a gesture or {@link #UNSURE}. */
  int next(float[] probabilities);

  /** Forgets the windows so far. */
  void reset();
}
