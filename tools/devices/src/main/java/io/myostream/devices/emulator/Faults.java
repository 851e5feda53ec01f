package io.myostream.devices.emulator;

import java.util.Random;

/**
 * What an emulator does wrong on purpose.
 *
 * @param burstSeconds how long it holds samples back before it sends them together; 0 for never
 * @param garbled the share of its lines or packets that it damages
 * @param lost the share that it leaves out
 */
public record Faults(double burstSeconds, double garbled, double lost) {
  public static final Faults NONE = new Faults(0, 0, 0);

  /** What happens to one line or packet. */
  enum Fate {
    WHOLE,
    GARBLED,
    LOST
  }

  /** Refuses a share that is none. */
  public Faults {
    if (!(garbled >= 0 && lost >= 0 && garbled + lost <= 1)) {
      throw new IllegalArgumentException(
          "--garble and --lose are shares from 0 to 1, such as 0.01");
    }
  }

  Fate draw(Random random) {
    double draw = random.nextDouble();
    if (draw < garbled) {
      return Fate.GARBLED;
    }
    return draw < garbled + lost ? Fate.LOST : Fate.WHOLE;
  }
}
