package io.myostream.platform.wire;

import static java.util.Objects.requireNonNull;

import io.myostream.schemas.Codec;
import io.myostream.schemas.EmgFrame;
import io.myostream.schemas.Gesture;
import jakarta.inject.Singleton;
import java.nio.ByteBuffer;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecordBase;
import org.jspecify.annotations.Nullable;

/** Frames and gestures in Avro's single-object encoding, or in Confluent's framing. */
@Singleton
public final class WireFormat {
  /** A zero, then the schema's id as a big-endian int. */
  private static final int CONFLUENT_HEADER = 5;

  private final @Nullable SchemaRegistry registry;
  private final boolean frameGestures;

  WireFormat(RegistrySettings settings) {
    registry = settings.url().map(url -> new SchemaRegistry(url, settings.userInfo())).orElse(null);
    frameGestures = settings.frameGestures();
    if (frameGestures && registry == null) {
      throw new IllegalArgumentException(
          "myostream.registry.frame-gestures needs myostream.registry.url");
    }
  }

  /** The frame in these bytes, or a {@link Refusal}. A new schema id makes it ask the registry. */
  public EmgFrame frame(byte @Nullable [] bytes) {
    return decode(Codec.FRAME, bytes);
  }

  /** The gesture in these bytes, likewise. */
  public Gesture gesture(byte @Nullable [] bytes) {
    return decode(Codec.GESTURE, bytes);
  }

  private <T extends SpecificRecordBase> T decode(Codec<T> codec, byte @Nullable [] bytes) {
    return registry != null && bytes != null && bytes.length > CONFLUENT_HEADER && bytes[0] == 0
        ? codec.decode(registry.schema(ByteBuffer.wrap(bytes).getInt(1)), bytes, CONFLUENT_HEADER)
        : codec.decode(bytes);
  }

  /** How gestures are written to a topic. For Confluent's framing, this registers their schema. */
  public Function<Gesture, byte[]> gestureEncoder(String topic) {
    if (!frameGestures) {
      return Codec.GESTURE::encode;
    }
    int id = requireNonNull(registry).register(topic, Gesture.getClassSchema());
    return gesture -> {
      byte[] single = Codec.GESTURE.encode(gesture);
      int body = single.length - Codec.HEADER_BYTES;
      return ByteBuffer.allocate(CONFLUENT_HEADER + body)
          .put((byte) 0)
          .putInt(id)
          .put(single, Codec.HEADER_BYTES, body)
          .array();
    };
  }
}
