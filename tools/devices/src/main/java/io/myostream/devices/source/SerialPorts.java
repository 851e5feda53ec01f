package io.myostream.devices.source;

import com.fazecast.jSerialComm.SerialPort;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** This machine's serial ports, each with a guess at what is on it. No port is opened. */
public final class SerialPorts {
  private static final int BLUEGIGA = 0x2458;
  private static final int FTDI = 0x0403;
  private static final int FT231X = 0x6015;

  /**
   * One port.
   *
   * @param source what to give to {@code connect}
   */
  public record Port(String port, String description, String source) {}

  private SerialPorts() {}

  /** The ports, those on USB first. */
  public static List<Port> list() {
    return Arrays.stream(SerialPort.getCommPorts())
        .sorted(
            Comparator.comparing((SerialPort port) -> port.getVendorID() <= 0)
                .thenComparing(SerialPort::getSystemPortName))
        .map(
            port ->
                describe(
                    port.getSystemPortPath().startsWith("/")
                        ? port.getSystemPortPath()
                        : port.getSystemPortName(),
                    port.getPortDescription(),
                    port.getVendorID(),
                    port.getProductID()))
        .toList();
  }

  static Port describe(String name, String description, int vendor, int product) {
    if (vendor == BLUEGIGA) {
      return new Port(name, description + ", as in a Myo's dongle", "myo:" + name);
    }
    return vendor == FTDI && product == FT231X
        ? new Port(name, description + ", as in a Cyton's dongle", "cyton:" + name)
        : new Port(name, description, "serial:" + name);
  }
}
