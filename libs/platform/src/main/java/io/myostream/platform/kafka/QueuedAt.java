package io.myostream.platform.kafka;

import java.nio.ByteBuffer;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;

/**
 * The header that says when ingest-service took a frame, so that a wait for Kafka counts as age.
 */
public final class QueuedAt {
  private static final String NAME = "queued-at";

  private QueuedAt() {}

  /** Headers with a time, in big-endian milliseconds since 1970. */
  public static Headers of(long millis) {
    return new RecordHeaders().add(NAME, ByteBuffer.allocate(Long.BYTES).putLong(millis).array());
  }

  /** How long a record waited until the broker stored it; 0 if its headers do not say. */
  public static long waitedMillis(Headers headers, long storedAtMillis) {
    Header header = headers.lastHeader(NAME);
    return header == null || header.value() == null || header.value().length != Long.BYTES
        ? 0
        : Math.max(0, storedAtMillis - Math.max(0, ByteBuffer.wrap(header.value()).getLong()));
  }
}
