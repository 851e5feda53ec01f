package io.myostream.training.archive;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.myostream.platform.kafka.Chunks;
import io.myostream.platform.kafka.Table;
import io.myostream.recordings.Recording;
import io.myostream.recordings.RecordingInfo;
import io.myostream.recordings.RecordingSource;
import io.myostream.schemas.ArchiveChunk;
import io.myostream.schemas.ArchiveEntry;
import io.myostream.schemas.Codec;
import io.myostream.schemas.Frames;
import io.myostream.schemas.Identifiers;
import io.myostream.schemas.Label;
import io.myostream.schemas.Refusal;
import io.myostream.schemas.Topic;
import io.myostream.signal.Sha256;
import io.myostream.signal.Signal;
import io.myostream.signal.recipe.Recipe;
import jakarta.inject.Singleton;
import jakarta.ws.rs.NotFoundException;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.security.MessageDigest;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Recordings in Kafka: samples in chunks, and an index entry with the labels. An entry is written
 * before its first chunk, so that no signal is ever stored without a record of whose it is.
 */
@Singleton
public final class Archive {
  private static final int ID_DIGITS = 24;

  private final Table<ArchiveEntry> index;
  private final Chunks chunks;

  public Archive(Table<ArchiveEntry> index, Chunks chunks) {
    this.index = index;
    this.chunks = chunks;
  }

  /** The samples in each chunk but the last. */
  static int chunkSamples(int channels) {
    return Chunks.MAX_BYTES / Float.BYTES / channels;
  }

  /**
   * Announces a recording. If its samples are there already, it takes the new labels and is done.
   */
  ArchiveEntry begin(RecordingInfo info, String sha256) {
    return begin(info, sha256, null, 0);
  }

  /** Stores a recording whole, with the label that it was cut for if any, and returns its id. */
  public String store(Recording recording, @Nullable Label label, long recordedAtMicros) {
    Signal signal = recording.signal();
    ArchiveEntry entry =
        begin(recording.info(), Sha256.of(signal.toBytes()), label, recordedAtMicros);
    int size = chunkSamples(signal.channels());
    if (!entry.getComplete()) {
      for (int from = 0; from < signal.length(); from += size) {
        write(
            entry.getRecordingId(),
            from / size,
            signal.slice(from, Math.min(signal.length(), from + size)).toBytes());
      }
      markComplete(entry.getRecordingId());
    }
    return entry.getRecordingId();
  }

  /**
   * Erases the recordings that meet a condition, also incomplete ones, and returns their number.
   */
  public int erase(Predicate<ArchiveEntry> condition) {
    List<ArchiveEntry> erased = index.catchUp().values().filter(condition).toList();
    // The chunks go first, so that none is ever left without a record of whose it is.
    erased.forEach(this::eraseChunks);
    Set<String> ids = erased.stream().map(ArchiveEntry::getRecordingId).collect(Collectors.toSet());
    int count = index.removeIf(entry -> ids.contains(entry.getRecordingId()));
    // An upload may have added some while its entry was still there.
    erased.stream().filter(entry -> !entry.getComplete()).forEach(this::eraseChunks);
    return count;
  }

  private void eraseChunks(ArchiveEntry entry) {
    chunks.erase(Topic.ARCHIVE, entry.getRecordingId(), entry.getLocation());
  }

  private ArchiveEntry begin(
      RecordingInfo info, String sha256, @Nullable Label label, long recordedAtMicros) {
    Identifiers.require(info.subject(), "subject");
    Identifiers.require(info.session(), "session");
    if (info.channels() > Frames.MAX_CHANNELS
        || info.samples() > Integer.MAX_VALUE
        || !sha256.matches("[0-9a-f]{64}")) {
      throw new IllegalArgumentException(
          "a recording needs at most "
              + Frames.MAX_CHANNELS
              + " channels and 2^31 samples, and its SHA-256 in lower-case hexadecimal");
    }
    String id =
        Sha256.of(
                (info.subject()
                        + "\n"
                        + (label == null ? info.session() : label)
                        + "\n"
                        + info.channels()
                        + "\n"
                        + sha256)
                    .getBytes(UTF_8))
            .substring(0, ID_DIGITS);
    requireSameKind(info, id);
    Optional<ArchiveEntry> stored = index.get(id).filter(ArchiveEntry::getComplete);
    int count = (int) ((info.samples() - 1) / chunkSamples(info.channels()) + 1);
    ArchiveEntry entry =
        Entries.of(
            id,
            info,
            sha256,
            stored
                .map(ArchiveEntry::getLocation)
                .orElseGet(() -> chunks.place(Topic.ARCHIVE, id, count)),
            stored.isPresent());
    entry.setLabel(label);
    entry.setRecordedAtMicros(recordedAtMicros);
    if (Codec.ARCHIVE_ENTRY.encode(entry).length > Chunks.MAX_BYTES) {
      throw new IllegalArgumentException(
          info.name()
              + " has "
              + info.spans().size()
              + " labelled spans, more than one record holds; split the file, or check its label"
              + " column");
    }
    if (!stored.equals(Optional.of(entry))) {
      index.put(id, entry);
    }
    return entry;
  }

  /** Datasets number their subjects alike, and mixing two people would spoil both models. */
  private void requireSameKind(RecordingInfo info, String id) {
    for (ArchiveEntry other : list(info.subject())) {
      if (!other.getRecordingId().equals(id)
          && (other.getChannels() != info.channels()
              || !Recipe.sameRate(other.getSampleRateHz(), info.sampleRateHz()))) {
        throw new IllegalArgumentException(
            "the subject "
                + info.subject()
                + " has recordings of "
                + Recipe.describe(other.getChannels(), other.getSampleRateHz())
                + ", but "
                + info.name()
                + " has "
                + Recipe.describe(info.channels(), info.sampleRateHz())
                + "; import it under another subject's name");
      }
    }
  }

  void write(String id, int number, byte[] samples) {
    ArchiveEntry entry = entry(id);
    if (entry.getComplete()) {
      throw new IllegalArgumentException(
          "the recording " + id + " is complete, and its samples cannot change");
    }
    int size = chunkSamples(entry.getChannels());
    long expected =
        Math.min(size, entry.getSamples() - (long) number * size)
            * entry.getChannels()
            * Float.BYTES;
    if (number < 0 || expected <= 0 || samples.length != expected) {
      throw new IllegalArgumentException(
          "the recording has chunks 0 to "
              + (entry.getLocation().getChunks() - 1)
              + " of up to "
              + size
              + " samples, so chunk "
              + number
              + " cannot have "
              + samples.length
              + " bytes");
    }
    for (FloatBuffer values = ByteBuffer.wrap(samples).order(LITTLE_ENDIAN).asFloatBuffer();
        values.hasRemaining(); ) {
      if (!(Math.abs(values.get()) <= Frames.MAX_VALUE)) {
        throw new Refusal(
            Refusal.Reason.BAD_VALUE,
            "chunk " + number + " holds a value that is not finite and within 1e12");
      }
    }
    chunks.write(
        Topic.ARCHIVE,
        id,
        entry.getLocation(),
        number,
        Codec.ARCHIVE_CHUNK.encode(new ArchiveChunk(id, number, ByteBuffer.wrap(samples))));
    if (index.catchUp().get(id).isEmpty()) {
      // It was erased while this chunk was on its way.
      chunks.erase(Topic.ARCHIVE, id, entry.getLocation());
      throw unknown(id);
    }
  }

  /** Reads the chunks back, and lists the recording only if they are what was announced. */
  ArchiveEntry complete(String id) {
    ArchiveEntry entry = entry(id);
    MessageDigest digest = Sha256.start();
    int found =
        chunks.readAt(
            Topic.ARCHIVE,
            id,
            entry.getLocation(),
            chunk -> digest.update(Codec.ARCHIVE_CHUNK.decode(chunk).getSamples()));
    if (found < entry.getLocation().getChunks()) {
      throw new IllegalArgumentException(
          "chunk " + found + " of " + entry.getName() + " has not been uploaded");
    }
    if (!Sha256.finish(digest).equals(entry.getSha256())) {
      throw new IllegalArgumentException(
          "the samples of "
              + entry.getName()
              + " do not match the announced SHA-256; import it again");
    }
    return markComplete(id);
  }

  /** Does not bring back an entry that has been erased meanwhile. */
  private ArchiveEntry markComplete(String id) {
    return index
        .update(
            id, stored -> stored.map(now -> ArchiveEntry.newBuilder(now).setComplete(true).build()))
        .orElseThrow(() -> unknown(id));
  }

  ArchiveEntry entry(String id) {
    return index.catchUp().get(id).orElseThrow(() -> unknown(id));
  }

  /** How many entries a later release wrote, which this one cannot read. */
  public int unreadableCount() {
    return index.unreadableKeys().size();
  }

  /** The entries of those recordings that are still there, as last seen. */
  public List<ArchiveEntry> entries(List<String> ids) {
    return ids.stream().map(index::get).flatMap(Optional::stream).toList();
  }

  private static NotFoundException unknown(String id) {
    return new NotFoundException("there is no recording " + id);
  }

  /** The complete recordings of one subject, or of all for null. */
  public List<ArchiveEntry> list(@Nullable String subject) {
    return index
        .catchUp()
        .values()
        .filter(
            entry -> entry.getComplete() && (subject == null || entry.getSubject().equals(subject)))
        .toList();
  }

  /** Hands over a recording's samples, chunk by chunk. */
  void read(ArchiveEntry entry, Consumer<ByteBuffer> samples) {
    chunks.read(
        Topic.ARCHIVE,
        entry.getRecordingId(),
        entry.getLocation(),
        chunk -> samples.accept(Codec.ARCHIVE_CHUNK.decode(chunk).getSamples()));
  }

  /** The ids of a subject's recordings. Refuses a subject with none. */
  public List<String> recordingIds(String subject) {
    List<ArchiveEntry> entries = list(subject);
    if (entries.isEmpty()) {
      throw new IllegalArgumentException(
          "the archive has no recordings of '" + subject + "'; import some, or calibrate");
    }
    return entries.stream().map(ArchiveEntry::getRecordingId).sorted().toList();
  }

  /** Reads a whole recording into memory. */
  public Recording load(String id) {
    ArchiveEntry entry =
        index
            .find(id)
            .filter(ArchiveEntry::getComplete)
            .orElseThrow(
                () ->
                    new IllegalArgumentException("the recording " + id + " has left the archive"));
    RecordingSource source =
        blocks -> {
          read(entry, samples -> blocks.accept(Signal.fromBytes(samples, entry.getChannels())));
          return Entries.info(entry);
        };
    return source.load();
  }
}
