package io.myostream.training.archive;

import static java.util.Objects.requireNonNullElse;

import io.myostream.platform.http.Problems;
import io.myostream.recordings.RecordingInfo;
import io.myostream.recordings.RecordingKind;
import io.myostream.recordings.Span;
import io.myostream.recordings.Targets;
import io.myostream.schemas.ArchiveEntry;
import io.myostream.schemas.ArchiveSpan;
import io.myostream.schemas.ArchiveTargets;
import io.myostream.schemas.ChunkLocation;
import java.util.List;

/** Converts between a recording's description and its entry in the archive's index. */
public final class Entries {
  private Entries() {}

  static ArchiveEntry of(
      String id, RecordingInfo info, String sha256, ChunkLocation location, boolean complete) {
    return new ArchiveEntry(
        id,
        info.subject(),
        info.session(),
        Problems.required(info.name(), "name"),
        info.sampleRateHz(),
        info.channels(),
        requireNonNullElse(info.unit(), ""),
        info.mainsHz(),
        info.envelope(),
        info.samples(),
        sha256,
        info.gestures(),
        stored(info.spans()),
        location,
        complete,
        null,
        0L,
        info.kind().word(),
        info.ring(),
        null);
  }

  /** Targets that are still being uploaded are left out. */
  public static RecordingInfo info(ArchiveEntry entry) {
    ArchiveTargets targets = entry.getTargets();
    return new RecordingInfo(
        entry.getSubject(),
        entry.getSession(),
        entry.getName(),
        entry.getChannels(),
        entry.getSampleRateHz(),
        entry.getUnit(),
        entry.getMainsHz(),
        entry.getEnvelope(),
        entry.getSamples(),
        entry.getGestures(),
        spans(entry.getSpans()),
        targets == null || !targets.getComplete()
            ? Targets.NONE
            : new Targets(targets.getNames(), spans(targets.getSpans())),
        RecordingKind.parse(entry.getKind()),
        entry.getRing());
  }

  static List<ArchiveSpan> stored(List<Span> spans) {
    return spans.stream()
        .map(
            span ->
                new ArchiveSpan(
                    span.start(), span.end(), span.gesture(), span.repetition(), span.test()))
        .toList();
  }

  private static List<Span> spans(List<ArchiveSpan> stored) {
    return stored.stream()
        .map(
            span ->
                new Span(
                    span.getStart(),
                    span.getEnd(),
                    span.getGesture(),
                    span.getRepetition(),
                    span.getTest()))
        .toList();
  }
}
