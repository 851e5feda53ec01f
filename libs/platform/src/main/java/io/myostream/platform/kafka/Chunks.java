package io.myostream.platform.kafka;

import io.myostream.schemas.ChunkLocation;
import io.myostream.schemas.Topic;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Items too large for one record, stored under the keys {@code id/0}, {@code id/1} and so on. An
 * item's chunks share a partition, so that it is read without going through the others.
 */
public interface Chunks {
  /** Well within Kafka's default limit of 1 MB a record. */
  int MAX_BYTES = 512 * 1024;

  /** One record of a topic. A null value is a tombstone. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Stored(String key, int partition, long atMillis, byte @Nullable [] value) {}

  /** Where the chunks of an item that is about to be written will be. */
  ChunkLocation place(Topic topic, String id, int chunks);

  /** Stores one chunk. */
  void write(Topic topic, String id, ChunkLocation location, int index, byte[] value);

  /**
   * Hands over the chunks at a location in order, and returns how many came before one was missing.
   */
  int readAt(Topic topic, String id, ChunkLocation location, Consumer<byte[]> reader);

  /**
   * Hands over all of an item's chunks in order. If the topic was copied to another cluster, the
   * offsets have moved, and it is searched from the start.
   *
   * @throws IllegalArgumentException if a chunk is missing
   */
  void read(Topic topic, String id, ChunkLocation location, Consumer<byte[]> reader);

  /** Hands over every record of a topic, those of each key in order. It reads all of them. */
  void readAll(Topic topic, Consumer<Stored> reader);

  /** Writes a tombstone for each of an item's chunks. */
  void erase(Topic topic, String id, ChunkLocation location);
}
