package io.myostream.training.label;

import static java.util.Objects.requireNonNullElse;

import io.micrometer.core.instrument.MeterRegistry;
import io.myostream.classifier.Decision;
import io.myostream.platform.http.Problems;
import io.myostream.recordings.Recording;
import io.myostream.recordings.RecordingInfo;
import io.myostream.recordings.RecordingKind;
import io.myostream.recordings.Span;
import io.myostream.recordings.Targets;
import io.myostream.recordings.TrackingPath;
import io.myostream.schemas.ArchiveEntry;
import io.myostream.schemas.ArchiveSpan;
import io.myostream.schemas.Label;
import io.myostream.schemas.LabelResult;
import io.myostream.signal.Signal;
import io.myostream.signal.quality.RepetitionCheck;
import io.myostream.training.archive.Archive;
import io.myostream.training.device.Profile;
import io.myostream.training.device.Profiles;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns a label's samples into a recording in the archive, and stores what became of the label. */
@Singleton
final class LabelArchiver {
  private static final DateTimeFormatter STAMP =
      DateTimeFormatter.ofPattern("'live-'yyyyMMdd-HHmmss-SSS").withZone(ZoneOffset.UTC);

  private final Labels labels;
  private final Archive archive;
  private final Profiles profiles;
  private final MeterRegistry metrics;

  LabelArchiver(Labels labels, Archive archive, Profiles profiles, MeterRegistry metrics) {
    this.profiles = profiles;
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
      labels.putResult(
          id, new LabelResult(label, "", String.valueOf(e.getMessage()), 0f, "lost", List.of()));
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
            .filter(sibling -> isRest(sibling.getLabel()))
            .mapToDouble(LabelResult::getLevel)
            .min()
            .orElse(0);
    Meaning meaning = Meaning.parse(label.getGesture());
    RecordingInfo info = describe(label, meaning, cut);
    RepetitionCheck check =
        RepetitionCheck.of(
            cut.signal(), cut.lead(), cut.rateHz(), info.envelope(), meaning.asked(), restLevel);
    String recordingId =
        archive.store(
            new Recording(info, cut.signal(), targets(meaning.path(), cut)),
            label,
            cut.recordedAtMicros());
    labels.putResult(
        id,
        new LabelResult(
            label,
            recordingId,
            check.problem(),
            check.level(),
            check.code(),
            check.channelLevels()));
    metrics.counter("myostream.training.labels", "state", "ARCHIVED").increment();
  }

  private static boolean isRest(Label label) {
    return Decision.isRest(label.getGesture())
        || label.getGesture().equals(Meaning.of(RecordingKind.BRIEF, Decision.REST).text());
  }

  /** What the wearer was shown. The target waits in the middle before the label starts. */
  private static @Nullable Signal targets(@Nullable TrackingPath path, Excerpt.Cut cut) {
    return path == null
        ? null
        : Signal.join(
            List.of(
                new Signal(new float[path.end().size()][cut.lead()]),
                path.targets(cut.signal().length() - cut.lead())));
  }

  private RecordingInfo describe(Label label, Meaning meaning, Excerpt.Cut cut) {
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
                .filter(entry -> entry.getLabel().getGesture().equals(label.getGesture()))
                .flatMap(
                    entry ->
                        (entry.getTargets() == null
                                ? entry.getSpans()
                                : entry.getTargets().getSpans())
                            .stream())
                .mapToInt(ArchiveSpan::getRepetition)
                .max()
                .orElse(0);
    List<Span> spans =
        List.of(new Span(cut.lead(), cut.signal().length(), meaning.gesture(), repetition, false));
    TrackingPath path = meaning.path();
    Profile device = profiles.of(label.getDeviceId());
    return new RecordingInfo(
        label.getSubject(),
        session,
        session + "-" + label.getStartSample(),
        cut.signal().channels(),
        cut.rateHz(),
        cut.unit(),
        requireNonNullElse(
            device.mainsHz(), known.stream().mapToDouble(ArchiveEntry::getMainsHz).max().orElse(0)),
        requireNonNullElse(device.envelope(), false),
        cut.signal().length(),
        // In the subject's order so far, so that a retrained model keeps its class numbers.
        known.stream()
            .filter(entry -> entry.getKind().equals(meaning.kind().word()))
            .flatMap(entry -> entry.getGestures().stream())
            .distinct()
            .toList(),
        path == null ? spans : List.of(),
        path == null ? Targets.NONE : new Targets(List.copyOf(path.end().keySet()), spans),
        meaning.kind(),
        requireNonNullElse(device.ring(), known.stream().anyMatch(ArchiveEntry::getRing)));
  }

  private static boolean sameSession(Label one, Label other) {
    return one.getDeviceId().equals(other.getDeviceId())
        && one.getSessionId().equals(other.getSessionId());
  }
}
