package io.myostream.cli.robot;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.myostream.devices.link.SerialLink;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/** A robot on a serial port, which gets {@link Lines}. */
final class SerialRobot implements Robot {
  private static final int BITS_PER_BYTE = 10;
  private static final double MAX_BACKLOG_SECONDS = 0.02;
  private static final Duration DRAIN_TIMEOUT = Duration.ofSeconds(1);

  private final SerialLink link;
  private final double maxUnsentBytes;

  /** The first line ends whatever a pulled cable has left half written. */
  private String prefix = "\n";

  SerialRobot(String port, int baud) throws IOException {
    link = SerialLink.open(port, baud);
    maxUnsentBytes = MAX_BACKLOG_SECONDS * baud / BITS_PER_BYTE;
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
    link.write((prefix + lines).getBytes(UTF_8));
    prefix = "";
  }

  @Override
  public boolean isBehind() {
    return link.unsentBytes() > maxUnsentBytes;
  }

  /** Closing a port discards what has not left it, which would be the last rest. */
  @Override
  public void close() {
    long started = System.nanoTime();
    do {
      LockSupport.parkNanos(Duration.ofMillis(100).toNanos());
    } while (link.unsentBytes() > 0 && System.nanoTime() - started < DRAIN_TIMEOUT.toNanos());
    link.close();
  }
}
