package io.myostream.learning.fit;

import io.myostream.signal.Signal;
import io.myostream.signal.ring.Turn;

/**
 * How the band sat for one person or on one day, compared with a reference.
 *
 * @param logGain the logarithm of how much larger the signal was
 */
record Seating(Turn turn, double logGain) {
  static final Seating SAME = new Seating(Turn.NONE, 0);

  /** A signal with the gain, the mirror and the whole channels of the turn undone. */
  Signal undoWhole(Signal signal) {
    int whole = (int) turn.whole().channels();
    float factor = (float) StrictMath.exp(-logGain);
    float[][] channels = new float[signal.channels()][signal.length()];
    for (int c = 0; c < channels.length; c++) {
      float[] heard =
          signal.channel(Math.floorMod(turn.mirrored() ? whole - c : c - whole, channels.length));
      for (int t = 0; t < heard.length; t++) {
        channels[c][t] = factor * heard[t];
      }
    }
    return new Signal(channels);
  }

  /** The fraction of a channel that is then left. */
  Turn remainder() {
    return new Turn(turn.channels() - turn.whole().channels(), false);
  }
}
