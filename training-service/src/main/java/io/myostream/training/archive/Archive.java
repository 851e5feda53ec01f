package io.myostream.training.archive;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.myostream.platform.kafka.Chunks;
import io.myostream.platform.kafka.Table;
import io.myostream.recordings.Recording;
import io.myostream.recordings.RecordingInfo;
import io.myostream.recordings.RecordingSource;
import io.myostream.schemas.ArchiveChunk;
import io.myostream.schemas.ArchiveEntry;
import io.myostream.schemas.ArchiveTargets;
import io.myostream.schemas.ChunkLocation;
import io.myostream.schemas.Codec;
import io.myostream.schemas.Frames;
import io.myostream.schemas.Identifiers;
import io.myostream.schemas.Label;
import io.myostream.schemas.Topic;
import io.myostream.signal.Sha256;
import io.myostream.signal.Signal;
import io.myostream.signal.recipe.Recipe;
import io.myostream.training.archive.Track.Part;
import jakarta.inject.Singleton;
import jakarta.ws.rs.NotFoundException;
import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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
  private static final String DIGEST = "[0-9a-f]{64}";

  private final Table<ArchiveEntry> index;
  private final Chunks chunks;

  public Archive(Table<ArchiveEntry> index, Chunks chunks) {
    this.index = index;
    this.chunks = chunks;
  }

  /**
   * Announces a recording. If its samples are there already, it takes the new labels. It keeps its
   * targets unless others are announced.
   *
   * @param targetsSha256 null if it has no targets
   */
  ArchiveEntry begin(RecordingInfo info, String sha256, @Nullable String targetsSha256) {
    return begin(info, sha256, targetsSha256, null, 0);
  }

  /** Stores a recording whole, with the label that it was cut for if any, and returns its id. */
  public String store(Recording recording, @Nullable Label label, long recordedAtMicros) {
    ArchiveEntry entry =
        begin(
            recording.info(),
            Sha256.of(recording.signal().toBytes()),
            recording.targets().map(values -> Sha256.of(values.toBytes())).orElse(null),
            label,
            recordedAtMicros);
    List<Track> wanted = Track.of(entry).stream().filter(track -> !track.complete()).toList();
    for (Track track : wanted) {
      Signal values =
          track.part() == Part.SAMPLES ? recording.signal() : recording.targets().orElseThrow();
      int size = Track.chunkSamples(track.columns());
      for (int from = 0; from < values.length(); from += size) {
        write(
            entry.getRecordingId(),
            track.part(),
            from / size,
            values.slice(from, Math.min(values.length(), from + size)).toBytes());
      }
    }
    if (!wanted.isEmpty()) {
      markComplete(entry);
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
    erased.stream().filter(entry -> !isWhole(entry)).forEach(this::eraseChunks);
    return count;
  }

  private void eraseChunks(ArchiveEntry entry) {
    Track.of(entry).forEach(this::eraseChunks);
  }

  private void eraseChunks(Track track) {
    chunks.erase(Topic.ARCHIVE, track.key(), track.location());
  }

  /** Whether its samples and its targets have all come. */
  static boolean isWhole(ArchiveEntry entry) {
    return Track.of(entry).stream().allMatch(Track::complete);
  }

  private ArchiveEntry begin(
      RecordingInfo info,
      String sha256,
      @Nullable String targetsSha256,
      @Nullable Label label,
      long recordedAtMicros) {
    Identifiers.require(info.subject(), "subject");
    Identifiers.require(info.session(), "session");
    if (info.channels() > Frames.MAX_CHANNELS
        || info.samples() > Integer.MAX_VALUE
        || !sha256.matches(DIGEST)) {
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
    int count = Track.chunkCount(info.samples(), info.channels());
    ArchiveEntry entry =
        Entries.of(
            id,
            info,
            sha256,
            stored
                .map(ArchiveEntry::getLocation)
                .orElseGet(() -> chunks.place(Topic.ARCHIVE, id, count)),
            stored.isPresent());
    ArchiveTargets before = index.get(id).map(ArchiveEntry::getTargets).orElse(null);
    entry.setTargets(targets(id, info, targetsSha256, before));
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
    ArchiveTargets now = entry.getTargets();
    if (before != null && (now == null || !now.getComplete())) {
      // Only the entry says how many chunks there are, so they go before it is replaced.
      chunks.erase(Topic.ARCHIVE, Part.TARGETS.key(id), before.getLocation());
      if (now != null) {
        now.setLocation(placeTargets(id, info));
      }
    }
    if (!stored.equals(Optional.of(entry))) {
      index.put(id, entry);
    }
    return entry;
  }

  private @Nullable ArchiveTargets targets(
      String id, RecordingInfo info, @Nullable String sha256, @Nullable ArchiveTargets before) {
    if (info.targets().isEmpty()) {
      return before != null && before.getComplete() ? before : null;
    }
    if (sha256 == null || !sha256.matches(DIGEST)) {
      throw new IllegalArgumentException(
          "a recording with targets needs their SHA-256 too, in lower-case hexadecimal");
    }
    ArchiveTargets same =
        before != null && before.getComplete() && before.getSha256().equals(sha256) ? before : null;
    return new ArchiveTargets(
        info.targets().names(),
        Entries.stored(info.targets().spans()),
        sha256,
        same == null ? placeTargets(id, info) : same.getLocation(),
        same != null);
  }

  private ChunkLocation placeTargets(String id, RecordingInfo info) {
    return chunks.place(
        Topic.ARCHIVE,
        Part.TARGETS.key(id),
        Track.chunkCount(info.samples(), info.targets().names().size()));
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

  void write(String id, Part part, int number, byte[] values) {
    Track track = Track.of(entry(id), part);
    if (track.complete()) {
      throw new IllegalArgumentException(
          "the recording " + id + " is complete, and its " + part + " cannot change");
    }
    track.requireFits(number, values);
    chunks.write(
        Topic.ARCHIVE,
        track.key(),
        track.location(),
        number,
        Codec.ARCHIVE_CHUNK.encode(new ArchiveChunk(id, number, ByteBuffer.wrap(values))));
    if (index.catchUp().get(id).isEmpty()) {
      // It was erased while this chunk was on its way.
      eraseChunks(track);
      throw unknown(id);
    }
  }

  /** Reads the chunks back, and lists the recording only if they are what was announced. */
  ArchiveEntry complete(String id) {
    ArchiveEntry entry = entry(id);
    Track.of(entry).forEach(track -> track.requireStored(chunks, entry.getName()));
    return markComplete(entry);
  }

  /** Does not bring back an entry that has been erased meanwhile, or vouch for later targets. */
  private ArchiveEntry markComplete(ArchiveEntry checked) {
    return index
        .update(
            checked.getRecordingId(),
            stored ->
                stored.map(
                    now -> {
                      ArchiveEntry next = ArchiveEntry.newBuilder(now).setComplete(true).build();
                      if (now.getTargets() != null
                          && now.getTargets().equals(checked.getTargets())) {
                        next.getTargets().setComplete(true);
                      }
                      return next;
                    }))
        .orElseThrow(() -> unknown(checked.getRecordingId()));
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

  /** Hands over a recording's samples or targets, chunk by chunk. */
  void read(Track track, Consumer<ByteBuffer> values) {
    track.read(chunks, values);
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
    RecordingInfo info = Entries.info(entry);
    return new Recording(
        info,
        Track.of(entry, Part.SAMPLES).load(chunks),
        info.targets().isEmpty() ? null : Track.of(entry, Part.TARGETS).load(chunks));
  }

  /** A subject's recordings in order. Each is read only when it is asked for. */
  public Map<RecordingInfo, RecordingSource> sources(String subject) {
    Map<RecordingInfo, RecordingSource> sources = new LinkedHashMap<>();
    list(subject).stream()
        .sorted(Comparator.comparing(Entries::info, RecordingInfo.ORDER))
        .forEach(
            entry ->
                sources.put(
                    Entries.info(entry),
                    new RecordingSource() {
                      @Override
                      public RecordingInfo stream(Consumer<Signal> blocks) {
                        return load().stream(blocks);
                      }

                      @Override
                      public Recording load() {
                        return Archive.this.load(entry.getRecordingId());
                      }
                    }));
    return sources;
  }
}
