package io.myostream.training.label;

import io.micrometer.core.instrument.MeterRegistry;
import io.myostream.classifier.Decision;
import io.myostream.platform.supervision.BackgroundTasks;
import io.myostream.platform.supervision.Supervisor;
import io.myostream.recordings.Recording;
import io.myostream.recordings.RecordingInfo;
import io.myostream.recordings.Span;
import io.myostream.schemas.ArchiveEntry;
import io.myostream.schemas.ArchiveSpan;
import io.myostream.schemas.Label;
import io.myostream.schemas.LabelResult;
import io.myostream.signal.quality.RepetitionCheck;
import io.myostream.training.OwnedPartitions;
import io.myostream.training.archive.Archive;
import io.quarkus.runtime.Startup;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Keeps the archive in step with the labels: one recording for each, and none for one withdrawn.
 */
@Startup
@Singleton
final class LabelCopier {
  private static final Duration TICK = Duration.ofMillis(200);

  /** How long a label may be ahead of its samples. */
  private static final Duration TIMEOUT = Duration.ofMinutes(1);

  private static final Duration FOR_EVER = Duration.ofDays(36_500);
  private static final int BATCH = 32;
  private static final DateTimeFormatter STAMP =
      DateTimeFormatter.ofPattern("'live-'yyyyMMdd-HHmmss-SSS").withZone(ZoneOffset.UTC);

  private final Labels labels;
  private final FrameSearch search;
  private final Archive archive;
  private final OwnedPartitions owned;
  private final MeterRegistry metrics;
  private final BackgroundTasks tasks;
  private final Map<Label, Instant> waitingSince = new HashMap<>();
  private long doneVersion = -1;

  LabelCopier(
      Labels labels,
      FrameSearch search,
      Archive archive,
      OwnedPartitions owned,
      MeterRegistry metrics,
      Supervisor supervisor) {
    tasks = supervisor.tasks("labels");
    this.labels = labels;
    this.search = search;
    this.archive = archive;
    this.owned = owned;
    this.metrics = metrics;
    tasks.every(TICK, this::work);
  }

  private void work() {
    long version = labels.version() + owned.version();
    if (version == doneVersion && waitingSince.isEmpty()) {
      return;
    }
    Map<String, LabelResult> results = Map.copyOf(labels.results());
    labels.catchUp();
    results.forEach(
        (id, result) -> {
          if (owned.holds(result.getLabel().getSubject())
              && !result.getLabel().equals(labels.all().get(id))) {
            archive.erase(entry -> entry.getRecordingId().equals(result.getRecordingId()));
            labels.putResult(id, null);
          }
        });
    Map<List<String>, List<Map.Entry<String, Label>>> bySession =
        Map.copyOf(labels.all()).entrySet().stream()
            .filter(
                one ->
                    !labels.results().containsKey(one.getKey())
                        && owned.holds(one.getValue().getSubject()))
            .sorted(Comparator.comparingLong(one -> one.getValue().getStartSample()))
            .collect(
                Collectors.groupingBy(
                    one -> List.of(one.getValue().getDeviceId(), one.getValue().getSessionId())));
    waitingSince
        .keySet()
        .retainAll(
            bySession.values().stream()
                .flatMap(List::stream)
                .map(Map.Entry::getValue)
                .collect(Collectors.toSet()));
    bySession
        .values()
        .forEach(pending -> copy(pending.subList(0, Math.min(BATCH, pending.size()))));
    doneVersion = version;
  }

  private void copy(List<Map.Entry<String, Label>> pending) {
    Map<Map.Entry<String, Label>, Excerpt> excerpts = new LinkedHashMap<>();
    for (Map.Entry<String, Label> one : pending) {
      refusing(one, () -> excerpts.put(one, new Excerpt(Labels.check(one.getValue()))));
    }
    if (excerpts.isEmpty()) {
      return;
    }
    Label first = pending.get(0).getValue();
    boolean searchedBefore =
        excerpts.keySet().stream().allMatch(one -> waitingSince.containsKey(one.getValue()));
    search.fill(
        first.getDeviceId(),
        first.getSessionId(),
        excerpts.values(),
        searchedBefore ? TIMEOUT.multipliedBy(2) : FOR_EVER);
    excerpts.forEach(
        (one, excerpt) -> {
          Instant since = waitingSince.computeIfAbsent(one.getValue(), label -> Instant.now());
          if (excerpt.hasSeenItsEnd() || Instant.now().isAfter(since.plus(TIMEOUT))) {
            refusing(one, () -> store(one.getKey(), one.getValue(), excerpt.cut()));
          }
        });
  }

  private void refusing(Map.Entry<String, Label> one, Runnable work) {
    try {
      work.run();
    } catch (IllegalArgumentException e) {
      labels.putResult(
          one.getKey(), new LabelResult(one.getValue(), "", String.valueOf(e.getMessage()), 0f));
      metrics.counter("myostream.training.labels", "state", "FAILED").increment();
    }
  }

  private void store(String id, Label label, Excerpt.Cut cut) {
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

  @PreDestroy
  void close() {
    tasks.close();
  }
}
