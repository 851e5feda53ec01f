package io.myostream.training.label;

import io.micrometer.core.instrument.MeterRegistry;
import io.myostream.classifier.Decision;
import io.myostream.platform.http.Problems;
import io.myostream.recordings.Recording;
import io.myostream.recordings.RecordingInfo;
import io.myostream.recordings.Span;
import io.myostream.schemas.ArchiveEntry;
import io.myostream.schemas.ArchiveSpan;
import io.myostream.schemas.Label;
import io.myostream.schemas.LabelResult;
import io.myostream.signal.quality.RepetitionCheck;
import io.myostream.training.archive.Archive;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Comparator;
import java.util.List;

/** Turns a label's samples into a recording in the archive, and stores what became of the label. */
@Singleton
final class LabelArchiver {
  private static final DateTimeFormatter STAMP =
      DateTimeFormatter.ofPattern("'live-'yyyyMMdd-HHmmss-SSS").withZone(ZoneOffset.UTC);

  private final Labels labels;
  private final Archive archive;
  private final MeterRegistry metrics;

  LabelArchiver(Labels labels, Archive archive, MeterRegistry metrics) {
    this.labels = labels;
    this.archive = archive;
    this.metrics = metrics;
  }

  /** Takes the samples of a label that was deleted or changed out of the archive. */
  void withdraw(String id, LabelResult result) {
    archive.erase(entry -> entry.getRecordingId().equals(result.getRecordingId()));
    labels.putResult(id, null);
  }

  /** Does some work on a label. If that refuses the label, the reason becomes its result. */
  void failIfRefused(String id, Label label, Runnable work) {
    try {
      work.run();
    } catch (IllegalArgumentException e) {
      if (!Problems.isBadInput(e)) {
        throw e;
      }
      labels.putResult(id, new LabelResult(label, "", String.valueOf(e.getMessage()), 0f));
      metrics.counter("myostream.training.labels", "state", "FAILED").increment();
    }
  }

  void store(String id, Label label, Excerpt.Cut cut) {
    List<LabelResult> siblings =
        labels.results().values().stream()
            .filter(
                result ->
                    !result.getRecordingId().isEmpty() && sameSession(result.getLabel(), label))
            .toList();
    for (LabelResult sibling : siblings) {
      if (sibling.getLabel().getStartSample() < label.getEndSample()
          && label.getStartSample() < sibling.getLabel().getEndSample()) {
        throw new IllegalArgumentException(
            "it overlaps the label " + sibling.getLabel().getLabelId());
      }
    }
    double restLevel =
        siblings.stream()
            .filter(sibling -> Decision.isRest(sibling.getLabel().getGesture()))
            .mapToDouble(LabelResult::getLevel)
            .min()
            .orElse(0);
    RepetitionCheck check =
        RepetitionCheck.of(
            cut.signal(), cut.lead(), cut.rateHz(), Decision.isRest(label.getGesture()), restLevel);
    String recordingId =
        archive.store(
            new Recording(describe(label, cut), cut.signal()), label, cut.recordedAtMicros());
    labels.putResult(id, new LabelResult(label, recordingId, check.problem(), check.level()));
    metrics.counter("myostream.training.labels", "state", "ARCHIVED").increment();
  }

  private RecordingInfo describe(Label label, Excerpt.Cut cut) {
    List<ArchiveEntry> known =
        archive.list(label.getSubject()).stream()
            .filter(entry -> !label.equals(entry.getLabel()))
            .sorted(Comparator.comparingLong(ArchiveEntry::getRecordedAtMicros))
            .toList();
    List<ArchiveEntry> siblings =
        known.stream()
            .filter(entry -> entry.getLabel() != null && sameSession(entry.getLabel(), label))
            .toList();
    String session =
        siblings.isEmpty()
            ? STAMP.format(Instant.ofEpochMilli(cut.recordedAtMicros() / 1000))
            : siblings.get(0).getSession();
    int repetition =
        1
            + siblings.stream()
                .flatMap(entry -> entry.getSpans().stream())
                .filter(span -> span.getGesture().equals(label.getGesture()))
                .mapToInt(ArchiveSpan::getRepetition)
                .max()
                .orElse(0);
    return new RecordingInfo(
        label.getSubject(),
        session,
        session + "-" + label.getStartSample(),
        cut.signal().channels(),
        cut.rateHz(),
        cut.unit(),
        known.stream().mapToDouble(ArchiveEntry::getMainsHz).max().orElse(0),
        false,
        cut.signal().length(),
        // In the subject's order so far, so that a retrained model keeps its class numbers.
        known.stream().flatMap(entry -> entry.getGestures().stream()).distinct().toList(),
        List.of(
            new Span(cut.lead(), cut.signal().length(), label.getGesture(), repetition, false)));
  }

  private static boolean sameSession(Label one, Label other) {
    return one.getDeviceId().equals(other.getDeviceId())
        && one.getSessionId().equals(other.getSessionId());
  }
}
