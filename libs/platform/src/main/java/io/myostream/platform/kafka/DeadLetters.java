package io.myostream.platform.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.micrometer.core.instrument.MeterRegistry;
import io.myostream.platform.supervision.Supervisor;
import io.myostream.schemas.Refusal;
import java.util.Arrays;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;

/** The form of a refused record: its key and value as received, and the reason in headers. */
public final class DeadLetters {
  /** Leaves room for the headers within Kafka's usual limit. */
  private static final int MAX_BYTES = 900_000;

  private static final int MAX_KEY_BYTES = 4096;

  private DeadLetters() {}

  /** The headers for a record from {@code sourceTopic}. */
  public static Headers headers(Refusal refusal, String sourceTopic) {
    return new RecordHeaders()
        .add("reason", refusal.reason().code().getBytes(UTF_8))
        .add("detail", String.valueOf(refusal.getMessage()).getBytes(UTF_8))
        .add("source-topic", sourceTopic.getBytes(UTF_8));
  }

  /** The key, cut short if need be. */
  public static byte @Nullable [] key(byte @Nullable [] received) {
    return cut(received, MAX_KEY_BYTES);
  }

  /** The value, cut short if need be. */
  public static byte @Nullable [] value(byte @Nullable [] received) {
    return cut(received, MAX_BYTES);
  }

  /**
   * The reason for a record that threw. Anything but a refusal is a bug, and is reported under the
   * loop's name.
   */
  public static Refusal refusalFor(Throwable failure, Supervisor supervisor, String loop) {
    if (failure instanceof Refusal refusal) {
      return refusal;
    }
    supervisor.failed(loop, failure);
    return new Refusal(
        Refusal.Reason.INTERNAL_ERROR,
        "it met a "
            + failure.getClass().getName()
            + " in the loop '"
            + loop
            + "'; the service's log has more");
  }

  /** Counts a refusal by its reason. */
  public static void count(MeterRegistry metrics, Refusal refusal) {
    metrics.counter("myostream.dead.letters", "reason", refusal.reason().code()).increment();
  }

  private static byte @Nullable [] cut(byte @Nullable [] bytes, int limit) {
    return bytes == null || bytes.length <= limit ? bytes : Arrays.copyOf(bytes, limit);
  }
}
