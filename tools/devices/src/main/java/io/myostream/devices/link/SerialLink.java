package io.myostream.devices.link;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import com.sun.jna.Platform;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributes;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;

/** A serial port with 8 data bits, no parity and one stop bit, locked against other programs. */
public final class SerialLink implements Link {
  /** ENOENT, which jSerialComm also gives for a port that this program has open; EAGAIN; EBUSY. */
  private static final Set<Integer> POSIX_BUSY = Set.of(2, 11, 16, 35);

  /** EPERM and EACCES. */
  private static final Set<Integer> POSIX_DENIED = Set.of(1, 13);

  /** Windows answers "access denied" or "sharing violation" for a port that is in use. */
  private static final Set<Integer> WINDOWS_BUSY = Set.of(5, 32);

  private static final Set<Integer> WINDOWS_MISSING = Set.of(2, 3);

  private static final Duration SHUTDOWN_TIMEOUT = Duration.ofSeconds(2);
  private static final Set<SerialLink> OPEN = ConcurrentHashMap.newKeySet();

  static {
    // On Ctrl-C, jSerialComm closes every port at once, while their owners are still saying stop.
    SerialPort.addShutdownHook(new Thread(SerialLink::awaitOwners, "serial-shutdown"));
  }

  private final SerialPort port;
  private final String name;

  private SerialLink(SerialPort port, String name) {
    this.port = port;
    this.name = name;
  }

  /**
   * Opens a port such as {@code /dev/ttyUSB0}, {@code ttyUSB0} or {@code COM3}, and discards what
   * was waiting in it.
   *
   * @throws DeviceException with advice, if the port is missing, busy, forbidden or not a port
   */
  public static SerialLink open(String name, int baud) throws DeviceException {
    SerialPort port;
    try {
      port = SerialPort.getCommPort(Platform.isWindows() ? name : checkedPath(name));
    } catch (SerialPortInvalidPortException | InvalidPathException e) {
      throw new DeviceException(missing(name), e);
    }
    port.setComPortParameters(baud, 8, SerialPort.ONE_STOP_BIT, SerialPort.NO_PARITY);
    port.setComPortTimeouts(SerialPort.TIMEOUT_READ_SEMI_BLOCKING, READ_TIMEOUT_MILLIS, 0);
    if (!port.openPort(0)) {
      throw new DeviceException(advice(name, baud, port.getLastErrorCode(), Platform.isWindows()));
    }
    port.flushIOBuffers();
    SerialLink link = new SerialLink(port, name);
    OPEN.add(link);
    return link;
  }

  private static void awaitOwners() {
    long started = System.nanoTime();
    while (!OPEN.isEmpty() && System.nanoTime() - started < SHUTDOWN_TIMEOUT.toNanos()) {
      LockSupport.parkNanos(Duration.ofMillis(10).toNanos());
    }
  }

  /** Given a missing path, jSerialComm would open whatever has the same last name under /dev. */
  private static String checkedPath(String name) throws DeviceException {
    Path path = pathOf(name);
    if (!Files.exists(path)) {
      throw new DeviceException(missing(name));
    }
    if (Files.isRegularFile(path) || Files.isDirectory(path)) {
      throw new DeviceException(
          name + " is a file or a folder, not a serial port; 'myostream connect' lists the ports");
    }
    if (!Files.isReadable(path) || !Files.isWritable(path)) {
      throw new DeviceException(denied(name));
    }
    return path.toAbsolutePath().toString();
  }

  private static Path pathOf(String name) {
    if (name.startsWith("~/")) {
      return Path.of(System.getProperty("user.home"), name.substring(2));
    }
    return name.contains("/") || Files.exists(Path.of(name))
        ? Path.of(name)
        : Path.of("/dev", name);
  }

  static String advice(String name, int baud, int error, boolean windows) {
    if ((windows ? WINDOWS_BUSY : POSIX_BUSY).contains(error)) {
      return name
          + " is busy; close the program that has it open, such as the Arduino IDE's serial"
          + " monitor, the maker's own software or another myostream";
    }
    if (windows && WINDOWS_MISSING.contains(error)) {
      return missing(name);
    }
    if (!windows && POSIX_DENIED.contains(error)) {
      return denied(name);
    }
    return "%s does not open at %d baud (system error %d); check that it is a serial port that has this baud rate"
        .formatted(name, baud, error);
  }

  private static String missing(String name) {
    return "there is no serial port "
        + name
        + "; plug the device in, or see which ports there are with 'myostream connect'";
  }

  private static String denied(String name) {
    return "there is no permission to use %s; join its group with 'sudo usermod -aG %s $USER', and log in again"
        .formatted(name, groupOf(name));
  }

  private static String groupOf(String name) {
    try {
      String group =
          Files.readAttributes(pathOf(name), PosixFileAttributes.class).group().getName();
      return group.equals("root") ? "dialout" : group;
    } catch (IOException | UnsupportedOperationException e) {
      return "dialout";
    }
  }

  @Override
  public int read(byte[] into) throws DeviceException {
    int count = port.readBytes(into, into.length);
    // A port that has been unplugged may read as empty for ever, but cannot be asked for a count.
    if (count < 0 || (count == 0 && port.bytesAvailable() < 0)) {
      throw unplugged();
    }
    return count;
  }

  @Override
  public void write(byte[] bytes) throws DeviceException {
    for (int done = 0; done < bytes.length; ) {
      int count = port.writeBytes(bytes, bytes.length - done, done);
      if (count <= 0) {
        throw unplugged();
      }
      done += count;
    }
  }

  /** The bytes that have been written but have not left yet, or -1 if the port has gone. */
  public int unsentBytes() {
    return port.bytesAwaitingWrite();
  }

  private DeviceException unplugged() {
    return new DeviceException(name + " was unplugged; plug it in again");
  }

  @Override
  public void close() {
    port.closePort();
    OPEN.remove(this);
  }
}
