package io.myostream.window;

import io.myostream.platform.wire.WireFormat;
import io.myostream.schemas.EmgFrame;
import io.myostream.schemas.Refusal;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Turns a record's bytes into a frame, without ever waiting for another server. */
@FunctionalInterface
interface FrameDecoder {
  /** The frame, or a {@link Refusal}. */
  EmgFrame decode(byte @Nullable [] bytes);

  /**
   * The registry lookup that must end before these bytes can be decoded; empty if they need none.
   */
  default Optional<CompletableFuture<Void>> lookup(byte @Nullable [] bytes) {
    return Optional.empty();
  }

  static FrameDecoder of(WireFormat wire) {
    return new FrameDecoder() {
      @Override
      public EmgFrame decode(byte @Nullable [] bytes) {
        return wire.frameWithoutWaiting(bytes);
      }

      @Override
      public Optional<CompletableFuture<Void>> lookup(byte @Nullable [] bytes) {
        return wire.lookup(bytes);
      }
    };
  }
}
