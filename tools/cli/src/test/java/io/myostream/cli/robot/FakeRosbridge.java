package io.myostream.cli.robot;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** A WebSocket server (RFC 6455) for one client at a time, which can leave pings unanswered. */
final class FakeRosbridge implements AutoCloseable {
  private static final int TEXT = 1;
  private static final int CLOSE = 8;
  private static final int PING = 9;
  private static final int PONG = 10;

  /** Each message so far, without its double quotes. */
  final List<String> messages = new CopyOnWriteArrayList<>();

  volatile boolean answersPings = true;
  volatile boolean hangsUp;

  private final ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());

  FakeRosbridge() throws IOException {
    Thread thread = new Thread(this::run, "fake-rosbridge");
    thread.setDaemon(true);
    thread.start();
  }

  String address() {
    return "127.0.0.1:" + server.getLocalPort();
  }

  private void run() {
    while (!server.isClosed()) {
      try (Socket client = server.accept()) {
        DataInputStream in = new DataInputStream(client.getInputStream());
        greet(in, client.getOutputStream());
        serve(in, client.getOutputStream());
      } catch (IOException | GeneralSecurityException gone) {
        // The next client is awaited.
      }
      hangsUp = false;
    }
  }

  private static void greet(DataInputStream in, OutputStream out)
      throws IOException, GeneralSecurityException {
    StringBuilder request = new StringBuilder();
    while (request.indexOf("\r\n\r\n") < 0) {
      request.append((char) in.readUnsignedByte());
    }
    String key = request.toString().replaceFirst("(?si).*Sec-WebSocket-Key: (\\S+).*", "$1");
    byte[] proof =
        MessageDigest.getInstance("SHA-1")
            .digest((key + "258EAFA5-E914-47DA-95CA-C5AB0DC85B11").getBytes(UTF_8));
    out.write(
        ("HTTP/1.1 101 Switching Protocols\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n"
                + "Sec-WebSocket-Accept: "
                + Base64.getEncoder().encodeToString(proof)
                + "\r\n\r\n")
            .getBytes(UTF_8));
  }

  private void serve(DataInputStream in, OutputStream out) throws IOException {
    reply(out, TEXT, "{\"op\": \"status\", \"level\": \"error\", \"msg\": \"a complaint\"}");
    while (!hangsUp) {
      int opcode = in.readUnsignedByte() & 0xF;
      int length = in.readUnsignedByte() & 0x7F;
      byte[] payload = new byte[length < 126 ? length : in.readUnsignedShort()];
      byte[] mask = in.readNBytes(4);
      in.readFully(payload);
      for (int i = 0; i < payload.length; i++) {
        payload[i] ^= mask[i % 4];
      }
      if (opcode == TEXT) {
        messages.add(new String(payload, UTF_8).replace("\"", ""));
      } else if (opcode == PING && answersPings) {
        reply(out, PONG, "");
      } else if (opcode == CLOSE) {
        reply(out, CLOSE, "");
        return;
      }
    }
  }

  private static void reply(OutputStream out, int opcode, String text) throws IOException {
    out.write(new byte[] {(byte) (0x80 | opcode), (byte) text.length()});
    out.write(text.getBytes(UTF_8));
  }

  @Override
  public void close() throws IOException {
    server.close();
  }
}
