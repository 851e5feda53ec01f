package io.myostream.cli.live;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.myostream.signal.Numbers;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Passes one device's decisions to a receiver that has no timeout, as the text that LibEMG reads.
 *
 * <p>A movement holds only while its signal is young enough. Say the limit is 500 ms, and a
 * movement arrives 450 ms after its last sample. It is sent, and rest follows 50 ms later unless a
 * newer one has come. The thread that reads gestures and the watchdog's thread both call this
 * class.
 */
final class MovementRelay {
  static final String REST = "-1 0\n";

  /** The longest hold after a gesture has come, and the age limit where the server states none. */
  private static final long TIMEOUT_MICROS = 500_000;

  private final Consumer<String> receiver;
  private final LongSupplier serverMicros;
  private @Nullable String device;
  private boolean moving;
  private long restAtMicros;

  MovementRelay(Consumer<String> receiver, LongSupplier serverMicros) {
    this.receiver = receiver;
    this.serverMicros = serverMicros;
  }

  /**
   * Returns false if the decision was too old, so that rest went in its place. The text names no
   * device, so it keeps to the first one that it is given.
   */
  synchronized boolean accept(JsonNode gesture) {
    device = requireNonNullElse(device, gesture.path("deviceId").asText());
    if (!device.equals(gesture.path("deviceId").asText())) {
      return true;
    }
    long now = serverMicros.getAsLong();
    long signalAt =
        gesture.path("receivedAtMicros").asLong() - gesture.path("delayMicros").asLong();
    long expiresAt = gesture.path("expiresAtMicros").asLong(signalAt + TIMEOUT_MICROS);
    int index = gesture.path("gestureIndex").asInt(-1);
    if (index < 0 || now >= expiresAt) {
      rest();
      return index < 0;
    }
    moving = true;
    restAtMicros = Math.min(expiresAt, now + TIMEOUT_MICROS);
    receiver.accept(
        index
            + " "
            + Numbers.plain(Math.round(1e4 * gesture.path("intensity").asDouble()) / 1e4)
            + "\n");
    return true;
  }

  /** Ends a movement that would be too old by the next check, which is due in this time. */
  synchronized void check(long nextInMicros) {
    if (moving && serverMicros.getAsLong() + nextInMicros >= restAtMicros) {
      rest();
    }
  }

  /** Ends the movement, if there is one. */
  synchronized void stop() {
    if (moving) {
      rest();
    }
  }

  /** If sending fails, the movement still counts as held, so the next check tries again. */
  private void rest() {
    receiver.accept(REST);
    moving = false;
  }
}
