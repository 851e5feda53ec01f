package io.myostream.inference;

import io.myostream.schemas.Codec;
import io.myostream.schemas.Refusal;
import org.jspecify.annotations.Nullable;

/** Takes the windows that get no gesture. */
@FunctionalInterface
interface DeadLetterSink {
  /** Takes a record as it was received, and holds its ack until the dead letter is stored. */
  void deadLetter(@Nullable String key, byte @Nullable [] value, Refusal refusal, PendingAck ack);

  default void deadLetter(Arrival arrival, Refusal refusal) {
    deadLetter(
        arrival.window().getDeviceId(),
        Codec.WINDOW.encode(arrival.window()),
        refusal,
        arrival.ack());
  }
}
