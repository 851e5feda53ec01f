package io.myostream.cli.robot;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A robot that gets {@link Lines} as datagrams: one for each setpoint or event. */
final class UdpRobot implements Robot {
  private final InetSocketAddress receiver;
  private final DatagramSocket socket;

  UdpRobot(InetSocketAddress receiver) throws IOException {
    this.receiver = receiver;
    socket = new DatagramSocket();
  }

  /** Reads HOST:PORT. {@code what} names where the user gave it. */
  static InetSocketAddress address(String text, String what) {
    Matcher parts = Pattern.compile("\\[?(.+?)]?:(\\d{1,5})").matcher(text);
    int port = parts.matches() ? Integer.parseInt(parts.group(2)) : 0;
    if (port < 1 || port > 65535) {
      throw new IllegalArgumentException(
          what + " must be HOST:PORT, such as 127.0.0.1:12346; got '" + text + "'");
    }
    InetSocketAddress address = new InetSocketAddress(parts.group(1), port);
    if (address.isUnresolved()) {
      throw new IllegalArgumentException(
          "the host '" + parts.group(1) + "' of " + what + " is unknown");
    }
    return address;
  }

  @Override
  public void send(Setpoint setpoint) throws IOException {
    send(Lines.of(setpoint));
  }

  @Override
  public void send(Event event) throws IOException {
    send(Lines.of(event));
  }

  void send(String text) throws IOException {
    byte[] bytes = text.getBytes(UTF_8);
    socket.send(new DatagramPacket(bytes, bytes.length, receiver));
  }

  @Override
  public void close() {
    socket.close();
  }
}
