package io.myostream.schemas;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecordBase;
import org.jspecify.annotations.Nullable;

/**
 * Writes and reads one record type in Avro's single-object encoding. It writes today's schema, and
 * reads that of every release. Safe for several threads.
 */
public final class Codec<T extends SpecificRecordBase> {
  static {
    // Avro allocates whatever length a record claims, unless told a limit before its first use.
    limit("bytes.maxLength", 1 << 20);
    limit("string.maxLength", 1 << 20);
    limit("collectionItems.maxLength", 1 << 17);
  }

  public static final Codec<EmgFrame> FRAME = new Codec<>(new EmgFrame());
  public static final Codec<EmgWindow> WINDOW = new Codec<>(new EmgWindow());
  public static final Codec<Gesture> GESTURE = new Codec<>(new Gesture());
  public static final Codec<DeviceStatus> DEVICE_STATUS = new Codec<>(new DeviceStatus());
  public static final Codec<Deployment> DEPLOYMENT = new Codec<>(new Deployment());
  public static final Codec<SessionSnapshot> SESSION = new Codec<>(new SessionSnapshot());
  public static final Codec<ArchiveChunk> ARCHIVE_CHUNK = new Codec<>(new ArchiveChunk());
  public static final Codec<ArchiveEntry> ARCHIVE_ENTRY = new Codec<>(new ArchiveEntry());
  public static final Codec<ModelChunk> MODEL_CHUNK = new Codec<>(new ModelChunk());
  public static final Codec<ModelEntry> MODEL_ENTRY = new Codec<>(new ModelEntry());
  public static final Codec<Job> JOB = new Codec<>(new Job());
  public static final Codec<TrialEntry> TRIAL = new Codec<>(new TrialEntry());

  public static final Codec<Label> LABEL = new Codec<>(new Label());
  public static final Codec<LabelResult> LABEL_RESULT = new Codec<>(new LabelResult());
  public static final Codec<Policy> POLICY = new Codec<>(new Policy());
  public static final Codec<Promotion> PROMOTION = new Codec<>(new Promotion());
  public static final Codec<Calibration> CALIBRATION = new Codec<>(new Calibration());
  public static final Codec<GestureEvent> EVENT = new Codec<>(new GestureEvent());
  public static final Codec<Motion> MOTION = new Codec<>(new Motion());
  public static final Codec<DeviceProfile> PROFILE = new Codec<>(new DeviceProfile());
  public static final Codec<DeviceOverride> OVERRIDE = new Codec<>(new DeviceOverride());
  public static final Codec<ControlStatus> CONTROL_STATUS = new Codec<>(new ControlStatus());

  /** For the wearer-history topic. */
  public static final Codec<WearerHistory> WEARER_HISTORY = new Codec<>(new WearerHistory());

  /** The marker and the fingerprint that come before a record. */
  public static final int HEADER_BYTES = 10;

  private static final int MARKER_BYTES = 2;
  private static final ThreadLocal<Scratch> SCRATCH = ThreadLocal.withInitial(Scratch::new);

  /** A thread's buffers. Making them anew took more memory than the records themselves. */
  private static final class Scratch {
    /** A thread does not keep what a larger record needed. */
    static final int MAX_KEPT_BYTES = 128 << 10;

    final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    final BinaryEncoder out = EncoderFactory.get().binaryEncoder(bytes, null);
  }

  private final String name;
  private final Schema schema;
  private final SpecificData data;
  private final Map<Schema, SpecificDatumReader<T>> readers = new ConcurrentHashMap<>();
  private final byte[] header;
  private final SpecificDatumWriter<T> writer;
  private final SpecificDatumReader<T> reader;

  Codec(T example) {
    schema = example.getSchema();
    data = new SpecificData(example.getClass().getClassLoader());
    name = schema.getName();
    // Avro's own message coders go through streams a byte at a time, and take twice as long.
    header =
        ByteBuffer.allocate(HEADER_BYTES)
            .order(ByteOrder.LITTLE_ENDIAN)
            .put((byte) 0xC3)
            .put((byte) 1)
            .putLong(SchemaNormalization.parsingFingerprint64(schema))
            .array();
    data.setCustomCoders(true);
    writer = new SpecificDatumWriter<>(schema, data);
    reader = new SpecificDatumReader<>(schema, schema, data);
  }

  private static void limit(String name, int value) {
    System.getProperties().putIfAbsent("org.apache.avro.limits." + name, String.valueOf(value));
  }

  /** The record's bytes. */
  public byte[] encode(T value) {
    Scratch scratch = SCRATCH.get();
    boolean reusable = false;
    try {
      scratch.bytes.reset();
      scratch.out.writeFixed(header);
      writer.write(value, scratch.out);
      scratch.out.flush();
      reusable = scratch.bytes.size() <= Scratch.MAX_KEPT_BYTES;
      return scratch.bytes.toByteArray();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      // A failed write leaves part of its record in the encoder.
      if (!reusable) {
        SCRATCH.remove();
      }
    }
  }

  /** The record in these bytes, or a {@link Refusal}. */
  public T decode(byte @Nullable [] bytes) {
    if (bytes == null) {
      throw undecodable("there is no value");
    }
    if (bytes.length < HEADER_BYTES
        || !Arrays.equals(bytes, 0, MARKER_BYTES, header, 0, MARKER_BYTES)) {
      throw undecodable("it does not start with the marker C3 01 and a schema fingerprint");
    }
    if (!Arrays.equals(bytes, 0, HEADER_BYTES, header, 0, HEADER_BYTES)) {
      return decode(releasedSchema(bytes), bytes, HEADER_BYTES);
    }
    try {
      BinaryDecoder in =
          DecoderFactory.get()
              .binaryDecoder(bytes, HEADER_BYTES, bytes.length - HEADER_BYTES, null);
      T value = reader.read(null, in);
      if (in.isEnd()) {
        return value;
      }
    } catch (IOException | RuntimeException e) {
      throw undecodable("it is cut short or corrupt");
    }
    throw undecodable("more bytes follow the record");
  }

  /** Whether these bytes name a schema that this release does not know, as a later one's would. */
  public boolean hasUnknownSchema(byte[] bytes) {
    return bytes.length >= HEADER_BYTES
        && Arrays.equals(bytes, 0, MARKER_BYTES, header, 0, MARKER_BYTES)
        && !Arrays.equals(bytes, 0, HEADER_BYTES, header, 0, HEADER_BYTES)
        && ReleasedSchemas.find(name, fingerprint(bytes)).isEmpty();
  }

  private static long fingerprint(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getLong(MARKER_BYTES);
  }

  private Schema releasedSchema(byte[] bytes) {
    long fingerprint = fingerprint(bytes);
    return ReleasedSchemas.find(name, fingerprint)
        .orElseThrow(
            () ->
                undecodable(
                    "its schema fingerprint is unknown ("
                        + HexFormat.of().toHexDigits(fingerprint)
                        + "); if a later release wrote it, upgrade Myostream"));
  }

  /** The record that was written under another schema, from an offset on, or a {@link Refusal}. */
  public T decode(Schema written, byte[] bytes, int offset) {
    try {
      BinaryDecoder in =
          DecoderFactory.get().binaryDecoder(bytes, offset, bytes.length - offset, null);
      T value =
          readers
              .computeIfAbsent(written, own -> new SpecificDatumReader<>(own, schema, data))
              .read(null, in);
      if (in.isEnd()) {
        return value;
      }
    } catch (IOException | RuntimeException | StackOverflowError e) {
      throw new Refusal(
          Refusal.Reason.UNDECODABLE,
          "not an " + name + ": it is corrupt, or its schema does not fit");
    }
    throw new Refusal(
        Refusal.Reason.UNDECODABLE, "not an " + name + ": more bytes follow the record");
  }

  private Refusal undecodable(String why) {
    return new Refusal(
        Refusal.Reason.UNDECODABLE, "not an " + name + " in Avro single-object encoding: " + why);
  }
}
