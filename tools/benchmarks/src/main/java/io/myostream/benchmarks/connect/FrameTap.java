package io.myostream.benchmarks.connect;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.myostream.schemas.Codec;
import io.myostream.schemas.EmgFrame;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.function.Consumer;

/** Stands between a gateway and a system on loopback, and sees each frame go by. */
final class FrameTap implements AutoCloseable {
  private static final int BINARY = 2;

  private final ServerSocket listener = new ServerSocket(0, 8, InetAddress.getLoopbackAddress());
  private final int serverPort;
  private final Consumer<EmgFrame> frames;

  private interface Work {
    void run() throws IOException;
  }

  FrameTap(int serverPort, Consumer<EmgFrame> frames) throws IOException {
    this.serverPort = serverPort;
    this.frames = frames;
    start(
        () -> {
          while (true) {
            Socket gateway = listener.accept();
            start(() -> relay(gateway));
          }
        });
  }

  private static void start(Work work) {
    Thread thread =
        new Thread(
            () -> {
              try {
                work.run();
              } catch (IOException closed) {
                // A frame that does not get through is missing from the result.
              }
            },
            "frame-tap");
    thread.setDaemon(true);
    thread.start();
  }

  String url() {
    return "http://127.0.0.1:" + listener.getLocalPort();
  }

  private void relay(Socket gateway) throws IOException {
    try (gateway;
        Socket server = new Socket(InetAddress.getLoopbackAddress(), serverPort)) {
      gateway.setTcpNoDelay(true);
      server.setTcpNoDelay(true);
      start(() -> server.getInputStream().transferTo(gateway.getOutputStream()));
      DataInputStream in = new DataInputStream(new BufferedInputStream(gateway.getInputStream()));
      StringBuilder head = new StringBuilder();
      while (head.indexOf("\r\n\r\n") < 0) {
        head.append((char) in.readUnsignedByte());
      }
      server.getOutputStream().write(head.toString().getBytes(ISO_8859_1));
      if (head.indexOf("/frames/socket") < 0) {
        in.transferTo(server.getOutputStream());
      } else {
        relayMessages(in, server.getOutputStream());
      }
    }
  }

  /** A client's fragments are masked, as RFC 6455 has it. */
  private void relayMessages(DataInputStream in, OutputStream out) throws IOException {
    ByteArrayOutputStream message = new ByteArrayOutputStream();
    while (true) {
      int first = in.readUnsignedByte();
      int second = in.readUnsignedByte();
      byte[] longLength = in.readNBytes((second & 127) == 126 ? 2 : (second & 127) == 127 ? 8 : 0);
      int length = longLength.length == 0 ? second & 127 : new BigInteger(1, longLength).intValue();
      byte[] mask = in.readNBytes(4);
      byte[] payload = in.readNBytes(length);
      ByteBuffer whole = ByteBuffer.allocate(2 + longLength.length + mask.length + length);
      whole.put((byte) first).put((byte) second).put(longLength).put(mask).put(payload);
      if ((first & 15) <= BINARY) {
        for (int i = 0; i < payload.length; i++) {
          payload[i] ^= mask[i & 3];
        }
        message.writeBytes(payload);
        if (first >= 128) {
          frames.accept(Codec.FRAME.decode(message.toByteArray()));
          message.reset();
        }
      }
      out.write(whole.array());
    }
  }

  @Override
  public void close() throws IOException {
    listener.close();
  }
}
