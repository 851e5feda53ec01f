package io.myostream.platform.kafka;

import io.myostream.schemas.ChunkLocation;
import io.myostream.schemas.Codec;
import io.myostream.schemas.Micros;
import io.myostream.schemas.ModelChunk;
import io.myostream.schemas.ModelEntry;
import io.myostream.schemas.Topic;
import io.quarkus.runtime.util.HashUtil;
import jakarta.inject.Singleton;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Model files in Kafka. A model's entry is written after its chunks, so a listed one is whole. A
 * crash between the two leaves chunks with no entry, which {@link #eraseUnlisted} finds.
 */
@Singleton
public final class ModelFiles {
  private static final int ID_DIGITS = 12;

  /** A chunk that has had no entry for this long is not part of a model being published. */
  private static final Duration ABANDONED_AFTER = Duration.ofHours(1);

  private final Table<ModelEntry> index;
  private final Chunks chunks;

  public ModelFiles(Table<ModelEntry> index, Chunks chunks) {
    this.index = index;
    this.chunks = chunks;
  }

  /** What a model was made from. */
  public record Origin(
      String subject, List<String> recordingIds, String baseModelId, List<String> pooledSubjects) {}

  /** Publishes a file, unless the very same one has been. */
  public ModelEntry publish(String architecture, Origin origin, String card, byte[] onnx) {
    String sha256 = HashUtil.sha256(onnx);
    String id = architecture + idSuffix(origin.subject(), sha256);
    return index
        .find(id)
        .orElseGet(
            () -> {
              int count = (onnx.length + Chunks.MAX_BYTES - 1) / Chunks.MAX_BYTES;
              ChunkLocation location = chunks.place(Topic.MODELS, id, count);
              for (int i = 0; i < count; i++) {
                int from = i * Chunks.MAX_BYTES;
                ByteBuffer data =
                    ByteBuffer.wrap(onnx, from, Math.min(Chunks.MAX_BYTES, onnx.length - from));
                chunks.write(
                    Topic.MODELS,
                    id,
                    location,
                    i,
                    Codec.MODEL_CHUNK.encode(new ModelChunk(id, i, count, sha256, data)));
              }
              ModelEntry entry =
                  new ModelEntry(
                      id,
                      origin.subject(),
                      card,
                      (long) onnx.length,
                      sha256,
                      location,
                      Micros.now(),
                      origin.recordingIds(),
                      origin.baseModelId(),
                      origin.pooledSubjects());
              index.put(id, entry);
              return entry;
            });
  }

  private static String idSuffix(String subject, String sha256) {
    return "-" + HashUtil.sha256(subject + "\n" + sha256).substring(0, ID_DIGITS);
  }

  /** The entry of a model, if there is one. */
  public Optional<ModelEntry> find(String id) {
    return index.find(id);
  }

  /** The entry of a model, or a refusal. */
  public ModelEntry require(String id) {
    return find(id)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    isListed(id)
                        ? "a later release published the model '" + id + "'; upgrade Myostream"
                        : "there is no model '" + id + "'"));
  }

  /** Erases a model. Its entry goes last, so that a broken-off erasure can be repeated. */
  public void erase(ModelEntry entry) {
    chunks.erase(Topic.MODELS, entry.getModelId(), entry.getLocation());
    index.put(entry.getModelId(), null);
  }

  /**
   * Erases the chunks that have no entry, if they are the subject's or have been abandoned. A chunk
   * holds its file's digest, so its id tells whether it is the subject's. This reads every model.
   *
   * @return the number of models that had such chunks
   */
  public int eraseUnlisted(String subject) {
    record Orphan(String modelId, ChunkLocation location) {}
    Map<String, Orphan> orphans = new HashMap<>();
    long abandonedMillis = System.currentTimeMillis() - ABANDONED_AFTER.toMillis();
    index.catchUp();
    chunks.readAll(
        Topic.MODELS,
        stored -> {
          orphans.remove(stored.key());
          String id = stored.key().substring(0, Math.max(0, stored.key().lastIndexOf('/')));
          if (stored.value() != null && !isListed(id)) {
            ModelChunk chunk = Codec.MODEL_CHUNK.decode(stored.value());
            if (id.endsWith(idSuffix(subject, chunk.getSha256()))
                || stored.atMillis() < abandonedMillis) {
              orphans.put(
                  stored.key(),
                  new Orphan(id, new ChunkLocation(stored.partition(), 0L, chunk.getChunks())));
            }
          }
        });
    index.catchUp();
    List<Orphan> unlisted =
        orphans.values().stream().distinct().filter(one -> !isListed(one.modelId())).toList();
    unlisted.forEach(one -> chunks.erase(Topic.MODELS, one.modelId(), one.location()));
    return unlisted.size();
  }

  private boolean isListed(String id) {
    return index.get(id).isPresent() || index.unreadableKeys().contains(id);
  }

  /** How many entries a later release wrote, which this one cannot read. */
  public int unreadableCount() {
    return index.unreadableKeys().size();
  }

  /** Every model, oldest first. */
  public List<ModelEntry> list() {
    return index
        .catchUp()
        .values()
        .sorted(Comparator.comparingLong(ModelEntry::getCreatedAtMicros))
        .toList();
  }

  /** The file's bytes, checked against its digest. */
  public byte[] read(ModelEntry entry) {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    chunks.read(
        Topic.MODELS,
        entry.getModelId(),
        entry.getLocation(),
        chunk -> {
          ByteBuffer data = Codec.MODEL_CHUNK.decode(chunk).getData();
          file.write(data.array(), data.arrayOffset() + data.position(), data.remaining());
        });
    byte[] onnx = file.toByteArray();
    if (!HashUtil.sha256(onnx).equals(entry.getSha256())) {
      throw new IllegalArgumentException(
          "the stored bytes of " + entry.getModelId() + " do not match their SHA-256");
    }
    return onnx;
  }
}
