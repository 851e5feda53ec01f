package io.myostream.systemtests;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Stands in for Docker's DNS on loopback. It gives the IPv4 addresses of names without a dot. */
final class NameServer implements AutoCloseable {
  private static final int HEADER_BYTES = 12;

  private final Map<String, byte[]> addresses = new ConcurrentHashMap<>();
  private final DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress());

  NameServer() throws IOException {
    Thread thread = new Thread(this::serve, "name-server");
    thread.setDaemon(true);
    thread.start();
  }

  String address() {
    return "127.0.0.1:" + socket.getLocalPort();
  }

  void put(String name, String address) throws IOException {
    addresses.put(name, InetAddress.getByName(address).getAddress());
  }

  private void serve() {
    try {
      while (true) {
        byte[] bytes = new byte[512];
        DatagramPacket packet = new DatagramPacket(bytes, bytes.length);
        socket.receive(packet);
        String name = new String(bytes, HEADER_BYTES + 1, bytes[HEADER_BYTES], US_ASCII);
        // The question becomes a reply with one answer, which refers back to the name.
        ByteBuffer reply =
            ByteBuffer.wrap(bytes).putShort(2, (short) 0x8180).putShort(6, (short) 1);
        reply.position(packet.getLength()).putShort((short) (0xc000 | HEADER_BYTES));
        // Type A, class IN, and Docker's time to live of ten minutes.
        reply.putShort((short) 1).putShort((short) 1).putInt(600);
        reply.putShort((short) 4).put(addresses.get(name));
        packet.setLength(reply.position());
        socket.send(packet);
      }
    } catch (IOException e) {
      if (!socket.isClosed()) {
        throw new UncheckedIOException(e);
      }
    }
  }

  @Override
  public void close() {
    socket.close();
  }
}
