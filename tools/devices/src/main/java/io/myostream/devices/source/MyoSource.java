package io.myostream.devices.source;

import io.myostream.devices.link.BgapiLink;
import io.myostream.devices.link.SerialLink;
import java.io.IOException;
import java.util.Locale;

/**
 * A Myo armband behind its dongle. Once it has had one band it takes no other, so that a
 * neighbour's band never drives this wearer's robot after a reconnect.
 */
final class MyoSource implements Source {
  /** The dongle is a USB device, and ignores this. */
  private static final int BAUD = 115_200;

  private final String port;
  private String address;

  MyoSource(String port, String address) {
    if (!address.isEmpty() && !address.matches("\\p{XDigit}{2}([:-]\\p{XDigit}{2}){5}")) {
      throw new IllegalArgumentException(
          "a Myo's address is written as c8:2f:84:e5:88:af, not '" + address + "'");
    }
    this.port = port;
    this.address = address.toLowerCase(Locale.ROOT).replace('-', ':');
  }

  @Override
  public SampleStream open() throws IOException {
    MyoStream stream = new MyoStream(new BgapiLink(SerialLink.open(port, BAUD)), port);
    try {
      address = stream.start(address);
      return stream;
    } catch (IOException e) {
      stream.close();
      throw e;
    }
  }
}
