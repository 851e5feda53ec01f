package io.myostream.cli.live;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Sends decisions as datagrams, and ends at rest. Its watchdog has a thread of its own, so that a
 * movement also ends while the command is stuck writing to a paused terminal or a full pipe.
 */
final class UdpOutput implements AutoCloseable {
  private static final long CHECK_MICROS = 10_000;

  private final InetSocketAddress receiver;
  private final DatagramSocket socket;
  private final MovementRelay relay;
  private volatile @Nullable RuntimeException failure;

  UdpOutput(String address, LongSupplier serverMicros) throws IOException {
    Matcher parts = Pattern.compile("\\[?(.+?)]?:(\\d{1,5})").matcher(address);
    int port = parts.matches() ? Integer.parseInt(parts.group(2)) : 0;
    if (port < 1 || port > 65535) {
      throw new IllegalArgumentException(
          "--udp must be HOST:PORT, such as 127.0.0.1:12346; got '" + address + "'");
    }
    receiver = new InetSocketAddress(parts.group(1), port);
    if (receiver.isUnresolved()) {
      throw new IllegalArgumentException("the host '" + parts.group(1) + "' of --udp is unknown");
    }
    socket = new DatagramSocket();
    relay = new MovementRelay(this::send, serverMicros);
    Thread watchdog = new Thread(this::watch, "udp-watchdog");
    watchdog.setDaemon(true);
    watchdog.start();
  }

  /** Returns false if the decision was too old to send. */
  synchronized boolean accept(JsonNode gesture) {
    return relay.accept(gesture);
  }

  /** Throws what the watchdog has met, so that the command does not go on without it. */
  void requireWorking() {
    RuntimeException met = failure;
    if (met != null) {
      throw met;
    }
  }

  private void watch() {
    while (!socket.isClosed()) {
      try {
        relay.check(CHECK_MICROS);
      } catch (RuntimeException e) {
        failure = e;
      }
      LockSupport.parkNanos(1000 * CHECK_MICROS);
    }
  }

  private void send(String text) {
    if (socket.isClosed()) {
      return;
    }
    byte[] bytes = text.getBytes(UTF_8);
    try {
      socket.send(new DatagramPacket(bytes, bytes.length, receiver));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public synchronized void close() {
    try (socket) {
      relay.stop();
    }
  }
}
