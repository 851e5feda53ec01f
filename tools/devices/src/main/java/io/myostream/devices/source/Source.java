package io.myostream.devices.source;

import java.io.IOException;

/** A device that can be opened again and again. One thread at a time may use it. */
public interface Source {
  /**
   * Connects, and asks the device to stream.
   *
   * @throws IOException with advice, if it is worth trying again
   * @throws IllegalArgumentException if it is not
   */
  SampleStream open() throws IOException;
}
