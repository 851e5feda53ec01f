package io.myostream.devices.link;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * Packets of Bluegiga's BGAPI, which the Myo's BLED112 dongle speaks. A header has four bytes: the
 * type with the top bits of the length, the rest of the length, a class and an id. Numbers are
 * little-endian. One thread may read while another writes.
 */
public final class BgapiLink implements AutoCloseable {
  private static final int EVENT = 0x80;
  private static final int HEADER_BYTES = 4;

  /** The dongle's packets are at most 64 bytes, and it has ten classes. */
  private static final int MAX_PAYLOAD = 60;

  private static final int MAX_CLASS = 9;

  /**
   * A command, a response or an event.
   *
   * @param code the class in the high byte, and the id in the low one
   */
  public record Packet(boolean event, int code, ByteBuffer payload) {}

  private final Link link;
  private final byte[] buffer = new byte[1 << 14];
  private ByteBuffer waiting = ByteBuffer.allocate(0);

  public BgapiLink(Link link) {
    this.link = link;
  }

  /** Sends a command or a response, or else an event. */
  public void write(boolean event, int code, byte[] payload) throws IOException {
    link.write(encode(event, code, payload));
  }

  /** A packet's bytes. */
  public static byte[] encode(boolean event, int code, byte[] payload) {
    return ByteBuffer.allocate(HEADER_BYTES + payload.length)
        .put((byte) (event ? EVENT : 0))
        .put((byte) payload.length)
        .putShort((short) code)
        .put(payload)
        .array();
  }

  /** The packets that one read completes. Bytes that begin no packet are passed over. */
  public List<Packet> read() throws IOException {
    int count = link.read(buffer);
    waiting = ByteBuffer.allocate(waiting.remaining() + count).put(waiting).put(buffer, 0, count);
    waiting.flip();
    List<Packet> packets = new ArrayList<>();
    while (waiting.remaining() >= HEADER_BYTES) {
      int at = waiting.position();
      int type = waiting.get(at) & 0xFF;
      int length = waiting.get(at + 1) & 0xFF;
      int code = waiting.getShort(at + 2) & 0xFFFF;
      if ((type != 0 && type != EVENT) || length > MAX_PAYLOAD || code >> 8 > MAX_CLASS) {
        waiting.get();
      } else if (waiting.remaining() < HEADER_BYTES + length) {
        break;
      } else {
        ByteBuffer payload = waiting.slice(at + HEADER_BYTES, length).order(LITTLE_ENDIAN);
        packets.add(new Packet(type == EVENT, code, payload));
        waiting.position(at + HEADER_BYTES + length);
      }
    }
    return packets;
  }

  @Override
  public void close() {
    link.close();
  }
}
