package io.myostream.cli.live;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.myostream.cli.client.GestureFeed;
import io.myostream.schemas.Micros;
import io.myostream.signal.Numbers;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Sends one device's decisions as the text that LibEMG's receivers read. It ends at rest. */
final class UdpOutput implements AutoCloseable {
  private static final String REST = "-1 0\n";
  private static final long MAX_AGE_MICROS = 500_000;

  private final DatagramSocket socket = new DatagramSocket();
  private final InetSocketAddress receiver;
  private @Nullable String device;
  private String last = REST;
  private long sentAtMicros;

  /** The least that a gesture has taken to come here, whatever the two clocks' offset. */
  private long quickestMicros = Long.MAX_VALUE;

  UdpOutput(String address) throws IOException {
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
  }

  /** The text names no device, so it keeps to the first one that it is given. */
  synchronized void accept(GestureFeed.Arrival arrival) {
    device = requireNonNullElse(device, arrival.text("deviceId"));
    if (device.equals(arrival.text("deviceId"))) {
      long tookMicros = Micros.now() - arrival.gesture().path("decidedAtMicros").asLong();
      quickestMicros = Math.min(quickestMicros, tookMicros);
      int index = arrival.gesture().path("gestureIndex").asInt(-1);
      send(
          index < 0 || tookMicros - quickestMicros > MAX_AGE_MICROS
              ? REST
              : index
                  + " "
                  + Numbers.plain(Math.round(1e4 * arrival.number("intensity")) / 1e4)
                  + "\n");
    }
  }

  /** Sends rest if the gestures have stopped coming. */
  synchronized void watch() {
    if (!last.equals(REST) && Micros.now() - sentAtMicros > MAX_AGE_MICROS) {
      send(REST);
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
    last = text;
    sentAtMicros = Micros.now();
  }

  @Override
  public synchronized void close() {
    if (!last.equals(REST)) {
      send(REST);
    }
    socket.close();
  }
}
