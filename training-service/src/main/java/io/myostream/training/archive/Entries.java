package io.myostream.training.archive;

import static java.util.Objects.requireNonNullElse;

import io.myostream.platform.http.Problems;
import io.myostream.recordings.RecordingInfo;
import io.myostream.recordings.Span;
import io.myostream.schemas.ArchiveEntry;
import io.myostream.schemas.ArchiveSpan;
import io.myostream.schemas.ChunkLocation;

/** Converts between a recording's description and its entry in the archive's index. */
final class Entries {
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
        info.spans().stream()
            .map(
                span ->
                    new ArchiveSpan(
                        span.start(), span.end(), span.gesture(), span.repetition(), span.test()))
            .toList(),
        location,
        complete,
        null,
        0L);
  }

  static RecordingInfo info(ArchiveEntry entry) {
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
        entry.getSpans().stream()
            .map(
                span ->
                    new Span(
                        span.getStart(),
                        span.getEnd(),
                        span.getGesture(),
                        span.getRepetition(),
                        span.getTest()))
            .toList());
  }
}
