package io.myostream.platform.wire;

import io.myostream.schemas.Codec;
import io.myostream.schemas.EmgFrame;
import io.myostream.schemas.SampleEncoding;
import java.nio.ByteBuffer;

/** Small frames for tests: two samples of one channel. */
public final class TestFrames {
  private TestFrames() {}

  public static EmgFrame frame(String device, long firstSample) {
    ByteBuffer samples = ByteBuffer.wrap(new byte[] {3, -4});
    return new EmgFrame(
        device, "s", firstSample, 200.0, 1, SampleEncoding.INT8, samples, 1.0, "", 0L);
  }

  /** In Avro's single-object encoding. */
  public static byte[] avro(String device, long firstSample) {
    return Codec.FRAME.encode(frame(device, firstSample));
  }

  /** In Confluent's framing. */
  public static byte[] framed(int schemaId, String device, long firstSample) {
    byte[] single = avro(device, firstSample);
    int body = single.length - Codec.HEADER_BYTES;
    return ByteBuffer.allocate(5 + body)
        .put((byte) 0)
        .putInt(schemaId)
        .put(single, Codec.HEADER_BYTES, body)
        .array();
  }
}
