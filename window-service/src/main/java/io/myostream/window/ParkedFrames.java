package io.myostream.window;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.streams.processor.api.Record;

/**
 * One partition's frames that wait for the schema registry, each with the later frames of its
 * device, while the other devices go on.
 *
 * <p>They are only on the heap, so {@link StreamsClients} never commits past {@link #oldestOffset}:
 * after a crash they come again. Only the stream thread may call this class.
 */
final class ParkedFrames {
  /** Past this, the oldest wait no longer, and are refused if their schema is still unknown. */
  private static final long MAX_BYTES = 8 << 20;

  private static final int BYTES_PER_RECORD = 256;

  /** Takes a frame whose turn has come. */
  @FunctionalInterface
  interface Sink {
    void accept(Record<byte[], byte[]> record, long offset);
  }

  private record Parked(
      Record<byte[], byte[]> record, long offset, Optional<CompletableFuture<Void>> lookup) {
    boolean isReady() {
      return lookup.map(CompletableFuture::isDone).orElse(true);
    }

    long bytes() {
      return BYTES_PER_RECORD + (record.value() == null ? 0L : record.value().length);
    }
  }

  private final Map<String, Deque<Parked>> byDevice = new HashMap<>();
  private final Sink sink;
  private long bytes;

  ParkedFrames(Sink sink) {
    this.sink = sink;
  }

  /** Passes a frame on at once, unless it or an earlier one of its device must wait. */
  void offer(Record<byte[], byte[]> record, long offset, Optional<CompletableFuture<Void>> lookup) {
    if (lookup.isEmpty() && (isEmpty() || !byDevice.containsKey(deviceOf(record)))) {
      sink.accept(record, offset);
      return;
    }
    Parked parked = new Parked(record, offset, lookup);
    byDevice.computeIfAbsent(deviceOf(record), device -> new ArrayDeque<>()).addLast(parked);
    bytes += parked.bytes();
    release();
  }

  private static String deviceOf(Record<byte[], byte[]> record) {
    return record.key() == null ? "" : new String(record.key(), UTF_8);
  }

  /** Passes on the frames whose lookups have ended, well or badly. */
  void release() {
    for (Iterator<Deque<Parked>> all = byDevice.values().iterator(); all.hasNext(); ) {
      Deque<Parked> queue = all.next();
      while (!queue.isEmpty() && (queue.getFirst().isReady() || bytes > MAX_BYTES)) {
        Parked next = queue.removeFirst();
        bytes -= next.bytes();
        sink.accept(next.record(), next.offset());
      }
      if (queue.isEmpty()) {
        all.remove();
      }
    }
  }

  boolean isEmpty() {
    return byDevice.isEmpty();
  }

  OptionalLong oldestOffset() {
    return byDevice.values().stream()
        .flatMap(queue -> queue.stream().limit(1))
        .mapToLong(Parked::offset)
        .min();
  }
}
