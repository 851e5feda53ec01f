package io.myostream.platform.kafka;

import io.myostream.schemas.Codec;
import io.myostream.schemas.EmgFrame;
import jakarta.inject.Singleton;
import org.jspecify.annotations.Nullable;

/** Decodes frames. */
@Singleton
public final class FrameReader {
  /** The frame in these bytes, or a {@link Refusal}. */
  public EmgFrame decode(byte @Nullable [] bytes) {
    return Codec.FRAME.decode(bytes);
  }
}
