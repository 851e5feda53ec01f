package io.myostream.platform.wire;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.netty.handler.codec.CorruptedFrameException;
import java.util.List;

/**
 * Cuts an oversized MQTT packet short, and skips the rest of it as that arrives.
 *
 * <p>A broker sends a message again at every reconnect until it is acknowledged. So one that the
 * decoder refused for its size would stop all messages behind it, for ever. Cut short, it still has
 * its topic and its packet id, and can be refused and acknowledged like any other.
 */
final class MqttPacketLimiter extends ByteToMessageDecoder {
  /** After its first byte a packet gives its length, in up to four bytes of seven bits each. */
  private static final int MAX_LENGTH_BYTES = 4;

  private static final int DIGIT_BITS = 7;
  private static final int DIGIT = 0x7F;
  private static final int MORE = 0x80;

  private final int maxLength;
  private int toSkip;

  MqttPacketLimiter(int maxLength) {
    this.maxLength = maxLength;
  }

  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
    if (toSkip > 0) {
      int skipped = Math.min(toSkip, in.readableBytes());
      in.skipBytes(skipped);
      toSkip -= skipped;
      return;
    }
    int header = 1;
    int length = 0;
    for (boolean more = true; more; header++) {
      if (header > MAX_LENGTH_BYTES) {
        throw new CorruptedFrameException("the server does not speak MQTT");
      }
      if (header >= in.readableBytes()) {
        return;
      }
      int next = in.getUnsignedByte(in.readerIndex() + header);
      length |= (next & DIGIT) << (DIGIT_BITS * (header - 1));
      more = (next & MORE) != 0;
    }
    int kept = Math.min(length, maxLength);
    if (in.readableBytes() < header + kept) {
      return;
    }
    if (kept == length) {
      out.add(in.readRetainedSlice(header + length));
      return;
    }
    ByteBuf packet = Unpooled.buffer(header + kept).writeByte(in.getByte(in.readerIndex()));
    for (int rest = kept; rest > 0; rest >>>= DIGIT_BITS) {
      packet.writeByte((rest & DIGIT) | (rest > DIGIT ? MORE : 0));
    }
    out.add(packet.writeBytes(in.skipBytes(header), kept));
    toSkip = length - kept;
  }
}
