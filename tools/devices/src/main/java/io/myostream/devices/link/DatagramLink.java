package io.myostream.devices.link;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.SocketTimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * Lines that arrive as UDP datagrams. The end of a datagram ends a line. It keeps to the first host
 * that sends, so that two boards are never mixed into one signal.
 */
public final class DatagramLink implements Link {
  private static final int RECEIVE_BUFFER_BYTES = 1 << 20;

  private final DatagramSocket socket;
  private @Nullable InetAddress sender;

  private DatagramLink(DatagramSocket socket) {
    this.socket = socket;
  }

  /** Listens at one of this machine's addresses. */
  public static DatagramLink open(String host, int port) throws DeviceException {
    try {
      DatagramSocket socket = new DatagramSocket(port, InetAddress.getByName(host));
      socket.setSoTimeout(READ_TIMEOUT_MILLIS);
      socket.setReceiveBufferSize(RECEIVE_BUFFER_BYTES);
      return new DatagramLink(socket);
    } catch (IOException e) {
      throw new DeviceException(
          "UDP port %d is busy, or %s is not this machine's address; close the program that has the port, or choose another"
              .formatted(port, host),
          e);
    }
  }

  @Override
  public int read(byte[] into) throws IOException {
    DatagramPacket packet = new DatagramPacket(into, into.length - 1);
    try {
      socket.receive(packet);
    } catch (SocketTimeoutException e) {
      return 0;
    }
    sender = requireNonNullElse(sender, packet.getAddress());
    if (!sender.equals(packet.getAddress())) {
      return 0;
    }
    into[packet.getLength()] = '\n';
    return packet.getLength() + 1;
  }

  @Override
  public void write(byte[] bytes) throws IOException {
    throw new IOException("a UDP source is only listened to");
  }

  @Override
  public void close() {
    socket.close();
  }
}
