package io.myostream.training.archive;

import io.myostream.platform.kafka.Chunks;
import io.myostream.schemas.ArchiveEntry;
import io.myostream.schemas.ArchiveTargets;
import io.myostream.schemas.ChunkLocation;
import io.myostream.schemas.Codec;
import io.myostream.schemas.Frames;
import io.myostream.schemas.Refusal;
import io.myostream.schemas.Topic;
import io.myostream.signal.Sha256;
import io.myostream.signal.Signal;
import jakarta.ws.rs.NotFoundException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/**
 * One run of chunks of a recording: its samples, or the values of its targets.
 *
 * @param key what its chunks are stored under
 * @param columns the values of each sample
 */
record Track(
    Part part,
    String key,
    int columns,
    long samples,
    String sha256,
    ChunkLocation location,
    boolean complete) {
  /** The two runs that a recording may have. */
  enum Part {
    SAMPLES,
    TARGETS;

    String key(String recordingId) {
      return this == SAMPLES ? recordingId : recordingId + "-targets";
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** A recording's samples, and then its targets if it has any. */
  static List<Track> of(ArchiveEntry entry) {
    String id = entry.getRecordingId();
    Track samples =
        new Track(
            Part.SAMPLES,
            id,
            entry.getChannels(),
            entry.getSamples(),
            entry.getSha256(),
            entry.getLocation(),
            entry.getComplete());
    ArchiveTargets targets = entry.getTargets();
    return targets == null
        ? List.of(samples)
        : List.of(
            samples,
            new Track(
                Part.TARGETS,
                Part.TARGETS.key(id),
                targets.getNames().size(),
                entry.getSamples(),
                targets.getSha256(),
                targets.getLocation(),
                targets.getComplete()));
  }

  /** One of them, or a refusal. */
  static Track of(ArchiveEntry entry, Part part) {
    return of(entry).stream()
        .filter(track -> track.part() == part)
        .findFirst()
        .orElseThrow(
            () ->
                new NotFoundException(
                    "the recording " + entry.getRecordingId() + " has no " + part));
  }

  /** The samples in each chunk but the last. */
  static int chunkSamples(int columns) {
    return Chunks.MAX_BYTES / Float.BYTES / columns;
  }

  static int chunkCount(long samples, int columns) {
    return (int) ((samples - 1) / chunkSamples(columns) + 1);
  }

  /** Refuses a chunk of the wrong size, or with a value that cannot be. A target may be missing. */
  void requireFits(int number, byte[] chunk) {
    int size = chunkSamples(columns);
    long expected = Math.min(size, samples - (long) number * size) * columns * Float.BYTES;
    if (number < 0 || expected <= 0 || chunk.length != expected) {
      throw new IllegalArgumentException(
          "the recording has chunks 0 to "
              + (location.getChunks() - 1)
              + " of up to "
              + size
              + " samples, so chunk "
              + number
              + " cannot have "
              + chunk.length
              + " bytes");
    }
    // Training judges the targets, and names those that are missing or wild.
    FloatBuffer values = ByteBuffer.wrap(chunk).order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer();
    while (part == Part.SAMPLES && values.hasRemaining()) {
      if (!(Math.abs(values.get()) <= Frames.MAX_VALUE)) {
        throw new Refusal(
            Refusal.Reason.BAD_VALUE,
            "chunk " + number + " holds a value that is not finite and within 1e12");
      }
    }
  }

  /** Reads its chunks back, and refuses them unless they are what was announced. */
  void requireStored(Chunks chunks, String recordingName) {
    MessageDigest digest = Sha256.start();
    int found =
        chunks.readAt(
            Topic.ARCHIVE,
            key,
            location,
            chunk -> digest.update(Codec.ARCHIVE_CHUNK.decode(chunk).getSamples()));
    String what = "the " + part + " of " + recordingName;
    if (found < location.getChunks()) {
      throw new IllegalArgumentException(
          "chunk " + found + " of " + what + " has not been uploaded");
    }
    if (!Sha256.finish(digest).equals(sha256)) {
      throw new IllegalArgumentException(
          what + " do not match the announced SHA-256; import it again");
    }
  }

  void read(Chunks chunks, Consumer<ByteBuffer> values) {
    chunks.read(
        Topic.ARCHIVE,
        key,
        location,
        chunk -> values.accept(Codec.ARCHIVE_CHUNK.decode(chunk).getSamples()));
  }

  Signal load(Chunks chunks) {
    List<Signal> blocks = new ArrayList<>();
    read(chunks, values -> blocks.add(Signal.fromBytes(values, columns)));
    return Signal.join(blocks);
  }
}
