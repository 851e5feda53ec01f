package io.myostream.schemas;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.myostream.schemas.Refusal.Reason;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** The rules for a valid frame, the same whether it came over HTTP or straight to Kafka. */
public final class Frames {
  public static final int MAX_CHANNELS = 512;
  public static final int MAX_RATE_HZ = 50_000;
  public static final int MAX_SAMPLE_BYTES = 512 * 1024;

  /** Above any 32-bit count, and low enough that sums of squares stay finite. */
  public static final double MAX_VALUE = 1e12;

  /** The frames that one device may send each second in the long run, and in one burst. */
  public static final int MAX_PER_SECOND = 2000;

  public static final int MAX_BURST = 100_000;

  private static final int MAX_SECONDS = 60;
  private static final long MAX_INDEX = 1L << 53;
  private static final int MAX_UNIT_LENGTH = 32;

  private Frames() {}

  /** The frame's scaled values, one array per channel, or a {@link Refusal}. */
  public static float[][] values(EmgFrame frame) {
    checkFields(frame);
    ByteBuffer bytes = frame.getSamples().duplicate().order(LITTLE_ENDIAN);
    SampleEncoding encoding = frame.getEncoding();
    int sampleBytes = frame.getChannels() * width(encoding);
    if (!bytes.hasRemaining()
        || bytes.remaining() % sampleBytes != 0
        || bytes.remaining() > MAX_SAMPLE_BYTES) {
      throw new Refusal(
          Reason.BAD_LENGTH,
          "samples holds "
              + bytes.remaining()
              + " bytes, but "
              + frame.getChannels()
              + " channels of "
              + encoding
              + " need a multiple of "
              + sampleBytes
              + ", from "
              + sampleBytes
              + " to "
              + MAX_SAMPLE_BYTES);
    }
    int count = bytes.remaining() / sampleBytes;
    if (count > MAX_SECONDS * frame.getSampleRateHz()) {
      throw new Refusal(
          Reason.BAD_LENGTH,
          "a frame may hold up to "
              + MAX_SECONDS
              + " s, got "
              + count
              + " samples at "
              + frame.getSampleRateHz()
              + " Hz");
    }
    // The JVM allocates both dimensions at once by a slow path.
    float[][] values = new float[frame.getChannels()][];
    Arrays.setAll(values, channel -> new float[count]);
    for (int i = 0; i < count; i++) {
      for (int c = 0; c < values.length; c++) {
        double value = next(bytes, encoding) * frame.getScale();
        if (!(Math.abs(value) <= MAX_VALUE)) {
          throw new Refusal(
              Reason.BAD_VALUE,
              "sample "
                  + (frame.getFirstSample() + i)
                  + " of channel "
                  + (c + 1)
                  + " is "
                  + value
                  + "; values must be finite and within 1e12");
        }
        values[c][i] = (float) value;
      }
    }
    return values;
  }

  /** The bytes of one stored value. */
  public static int width(SampleEncoding encoding) {
    return switch (encoding) {
      case INT8 -> 1;
      case INT16 -> 2;
      case INT32, FLOAT32 -> 4;
    };
  }

  private static double next(ByteBuffer bytes, SampleEncoding encoding) {
    return switch (encoding) {
      case INT8 -> (double) bytes.get();
      case INT16 -> (double) bytes.getShort();
      case INT32 -> (double) bytes.getInt();
      case FLOAT32 -> (double) bytes.getFloat();
    };
  }

  private static void checkFields(EmgFrame frame) {
    Identifiers.require(frame.getDeviceId(), "deviceId");
    Identifiers.require(frame.getSessionId(), "sessionId");
    if (frame.getFirstSample() < 0 || frame.getFirstSample() > MAX_INDEX) {
      throw badField("firstSample must be 0 to 2^53", frame.getFirstSample());
    }
    if (!(frame.getSampleRateHz() >= 1 && frame.getSampleRateHz() <= MAX_RATE_HZ)) {
      throw badField("sampleRateHz must be 1 to " + MAX_RATE_HZ, frame.getSampleRateHz());
    }
    if (frame.getChannels() < 1 || frame.getChannels() > MAX_CHANNELS) {
      throw badField("channels must be 1 to " + MAX_CHANNELS, frame.getChannels());
    }
    if (frame.getScale() == 0 || !Double.isFinite(frame.getScale())) {
      throw badField("scale must be finite and not 0", frame.getScale());
    }
    if (frame.getUnit().length() > MAX_UNIT_LENGTH) {
      throw badField(
          "unit must be at most " + MAX_UNIT_LENGTH + " characters", frame.getUnit().length());
    }
  }

  private static Refusal badField(String rule, Number value) {
    return new Refusal(Reason.BAD_FIELD, rule + ", got " + value);
  }
}
