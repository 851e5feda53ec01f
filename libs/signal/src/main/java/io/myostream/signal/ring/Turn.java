package io.myostream.signal.ring;

/**
 * How a ring of electrodes sits, compared with training. Channel {@code c}, counted from 0, lies
 * where channel {@code c + channels} lay, or {@code -c + channels} if the band is mirrored.
 *
 * @param channels the turn in electrode spacings, which may be a fraction
 * @param mirrored whether the band is on back to front, so that its channels run the other way
 */
public record Turn(double channels, boolean mirrored) {
  /** As in training. */
  public static final Turn NONE = new Turn(0, false);

  /** Refuses a turn that is not finite. */
  public Turn {
    if (!Double.isFinite(channels)) {
      throw new IllegalArgumentException("a turn must be finite, got " + channels);
    }
    // Adding zero makes -0.0 equal to 0.0.
    channels += 0.0;
  }

  /** Whether the band sits as in training. */
  public boolean isNone() {
    return channels == 0 && !mirrored;
  }

  /** The nearest turn by whole channels. */
  public Turn whole() {
    return new Turn(Math.rint(channels), mirrored);
  }

  /** The turn in degrees on a ring of so many channels, from -180 to 180. */
  public double degrees(int ringChannels) {
    return Math.IEEEremainder(channels, ringChannels) * 360 / ringChannels + 0.0;
  }

  /** The turn that takes a band back from this one. */
  public Turn inverse() {
    return mirrored ? this : new Turn(-channels, false);
  }
}
