package io.myostream.devices.emulator;

import io.myostream.signal.Signal;

/** The signal that an emulator plays, in the unit of its protocol. Only one thread may use it. */
public interface Feed {
  int channels();

  double rateHz();

  /** Fills in the next sample. False once there are no more. */
  boolean next(float[] sample);

  /** A recording, once or for ever. */
  static Feed of(Signal signal, double rateHz, boolean loop) {
    return new Feed() {
      private int position;

      @Override
      public int channels() {
        return signal.channels();
      }

      @Override
      public double rateHz() {
        return rateHz;
      }

      @Override
      public boolean next(float[] sample) {
        if (position == signal.length()) {
          if (!loop || position == 0) {
            return false;
          }
          position = 0;
        }
        for (int c = 0; c < sample.length; c++) {
          sample[c] = signal.channel(c)[position];
        }
        position++;
        return true;
      }
    };
  }
}
