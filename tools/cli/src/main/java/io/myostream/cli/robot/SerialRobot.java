package io.myostream.cli.robot;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.myostream.devices.link.SerialLink;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/** A robot on a serial port, which gets {@link Lines}. */
final class SerialRobot implements Robot {
  private static final int BITS_PER_BYTE = 10;
  private static final Duration MAX_BACKLOG = Duration.ofMillis(20);
  private static final Duration DRAIN_TIMEOUT = Duration.ofSeconds(1);

  private final SerialLink link;
  private final long nanosPerByte;

  /** When the wire is free again. A USB adapter's own buffer does not show as unsent bytes. */
  private long freeAtNanos = System.nanoTime();

  /** The first line ends whatever a pulled cable has left half written. */
  private String prefix = "\n";

  SerialRobot(String port, int baud) throws IOException {
    link = SerialLink.open(port, baud);
    nanosPerByte = Duration.ofSeconds(BITS_PER_BYTE).toNanos() / baud;
    Thread reader = new Thread(this::discardReplies, "serial-replies");
    reader.setDaemon(true);
    reader.start();
  }

  /** A board with native USB stalls in its own print if nobody reads. */
  private void discardReplies() {
    try {
      for (byte[] unused = new byte[1024]; ; ) {
        link.read(unused);
      }
    } catch (IOException gone) {
      // The next write meets it too.
    }
  }

  @Override
  public void send(Setpoint setpoint) throws IOException {
    write(Lines.of(setpoint));
  }

  @Override
  public void send(Event event) throws IOException {
    write(Lines.of(event));
  }

  private void write(String lines) throws IOException {
    byte[] bytes = (prefix + lines).getBytes(UTF_8);
    long now = System.nanoTime();
    freeAtNanos = now + Math.max(0, freeAtNanos - now) + bytes.length * nanosPerByte;
    link.write(bytes);
    prefix = "";
  }

  @Override
  public boolean isBehind() {
    return Math.max(freeAtNanos - System.nanoTime(), link.unsentBytes() * nanosPerByte)
        > MAX_BACKLOG.toNanos();
  }

  /** Closing a port discards what has not left it, which would be the last rest. */
  @Override
  public void close() {
    long started = System.nanoTime();
    do {
      LockSupport.parkNanos(Duration.ofMillis(100).toNanos());
    } while (isBehind() && System.nanoTime() - started < DRAIN_TIMEOUT.toNanos());
    link.close();
  }
}
