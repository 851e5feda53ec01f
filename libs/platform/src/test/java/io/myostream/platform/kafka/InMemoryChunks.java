package io.myostream.platform.kafka;

import io.myostream.schemas.ChunkLocation;
import io.myostream.schemas.Topic;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** Chunks as a fully compacted topic would hold them. */
public class InMemoryChunks implements Chunks {
  private final Map<Topic, Map<String, byte[]>> topics = new ConcurrentHashMap<>();

  /** The keys that still have a value. */
  public Set<String> keys(Topic topic) {
    return Set.copyOf(records(topic).keySet());
  }

  @Override
  public ChunkLocation place(Topic topic, String id, int chunks) {
    return new ChunkLocation(0, 0L, chunks);
  }

  @Override
  public void write(Topic topic, String id, ChunkLocation location, int index, byte[] value) {
    records(topic).put(id + "/" + index, value);
  }

  @Override
  public int readAt(Topic topic, String id, ChunkLocation location, Consumer<byte[]> reader) {
    int next = 0;
    while (next < location.getChunks() && records(topic).containsKey(id + "/" + next)) {
      reader.accept(records(topic).get(id + "/" + next++));
    }
    return next;
  }

  @Override
  public void read(Topic topic, String id, ChunkLocation location, Consumer<byte[]> reader) {
    int found = readAt(topic, id, location, reader);
    if (found < location.getChunks()) {
      throw new IllegalArgumentException("chunk " + found + " of " + id + " is missing");
    }
  }

  @Override
  public void readAll(Topic topic, Consumer<Stored> reader) {
    records(topic)
        .forEach((key, value) -> reader.accept(new Stored(key, 0, writtenAtMillis(), value)));
  }

  /** The timestamp of every record. */
  protected long writtenAtMillis() {
    return System.currentTimeMillis();
  }

  @Override
  public void erase(Topic topic, String id, ChunkLocation location) {
    for (int index = 0; index < location.getChunks(); index++) {
      records(topic).remove(id + "/" + index);
    }
  }

  private Map<String, byte[]> records(Topic topic) {
    return topics.computeIfAbsent(topic, unused -> new ConcurrentHashMap<>());
  }
}
