package io.myostream.training.label;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toSet;

import io.myostream.platform.kafka.Table;
import io.myostream.platform.supervision.Supervisor;
import io.myostream.schemas.DeviceStatus;
import io.myostream.schemas.Label;
import io.myostream.schemas.LabelResult;
import io.myostream.training.OwnedPartitions;
import io.myostream.training.label.FrameLog.Range;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Keeps the archive in step with the labels: one recording for each, and none for one withdrawn.
 * Each round takes every search one step further, so a long one holds up no other. One thread uses
 * it.
 */
final class LabelCopier {
  static final String LOOP = "labels";

  /** How long a label may be ahead of its samples. */
  static final Duration TIMEOUT = Duration.ofMinutes(1);

  private static final Duration RETRY_PAUSE = Duration.ofSeconds(1);
  private static final int BATCH = 32;

  private record Session(String deviceId, String sessionId) {}

  /** A label under its key. */
  private record Pending(String id, Label label) {
    Session session() {
      return new Session(label.getDeviceId(), label.getSessionId());
    }
  }

  /** Labels of one session, in the order of their samples, and the search for them. */
  private record Batch(
      Session session, Map<Pending, Excerpt> excerpts, FrameSearch search, Instant begun) {}

  private final Labels labels;
  private final LabelArchiver archiver;
  private final FrameLog frames;
  private final Table<DeviceStatus> devices;
  private final OwnedPartitions owned;
  private final Supervisor supervisor;
  private final long maxBytes;
  private final List<Batch> batches = new ArrayList<>();
  private final Map<Session, Instant> retryAt = new HashMap<>();
  private Set<Pending> pending = Set.of();
  private long seenVersion = -1;

  LabelCopier(
      Labels labels,
      LabelArchiver archiver,
      FrameLog frames,
      Table<DeviceStatus> devices,
      OwnedPartitions owned,
      Supervisor supervisor,
      long maxBytes) {
    this.labels = labels;
    this.archiver = archiver;
    this.frames = frames;
    this.devices = devices;
    this.owned = owned;
    this.supervisor = supervisor;
    this.maxBytes = maxBytes;
  }

  /** Does one round, and returns whether another should follow at once. */
  boolean round(Instant now) {
    refresh();
    batches.forEach(batch -> batch.excerpts().keySet().retainAll(pending));
    batches.removeIf(batch -> batch.excerpts().isEmpty());
    retryAt.values().removeIf(now::isAfter);
    if (pending.isEmpty()) {
      return false;
    }
    Map<Integer, Range> ranges = frames.ranges();
    beginSearches(ranges, now);
    boolean more = false;
    for (Batch batch : List.copyOf(batches)) {
      try {
        more |= advance(batch, ranges, now);
      } catch (RuntimeException e) {
        // A block may be half read, so this search starts again.
        batch.excerpts().clear();
        retryAt.put(batch.session(), now.plus(RETRY_PAUSE));
        supervisor.failed(LOOP, e);
      }
      if (Thread.currentThread().isInterrupted()) {
        break;
      }
    }
    return more;
  }

  private void refresh() {
    long version = labels.version() + owned.version();
    if (version == seenVersion) {
      return;
    }
    // Copied before catching up, so that no result is seen before its label.
    Map<String, LabelResult> results = Map.copyOf(labels.results());
    Set<String> unreadable = labels.catchUp().unreadableIds();
    seenVersion = version;
    results.forEach(
        (id, result) -> {
          if (owned.holds(result.getLabel().getSubject())
              && !result.getLabel().equals(labels.all().get(id))
              && !unreadable.contains(id)) {
            try {
              archiver.withdraw(id, result);
            } catch (RuntimeException e) {
              seenVersion = -1;
              supervisor.failed(LOOP, e);
            }
          }
        });
    pending =
        labels.all().entrySet().stream()
            .filter(
                one ->
                    !labels.results().containsKey(one.getKey())
                        && !unreadable.contains(one.getKey())
                        && owned.holds(one.getValue().getSubject()))
            .map(one -> new Pending(one.getKey(), one.getValue()))
            .collect(toSet());
  }

  /** A session has one search going back at a time, so that its labels are stored in order. */
  private void beginSearches(Map<Integer, Range> ranges, Instant now) {
    Set<Pending> begun =
        batches.stream().flatMap(batch -> batch.excerpts().keySet().stream()).collect(toSet());
    Set<Session> busy =
        batches.stream()
            .filter(batch -> batch.search().isGoingBack())
            .map(Batch::session)
            .collect(toSet());
    pending.stream()
        .filter(one -> !begun.contains(one))
        .filter(one -> !busy.contains(one.session()) && !retryAt.containsKey(one.session()))
        .sorted(Comparator.comparingLong(one -> one.label().getStartSample()))
        .collect(groupingBy(Pending::session))
        .forEach(
            (session, own) ->
                begin(session, own.subList(0, Math.min(BATCH, own.size())), ranges, now));
  }

  private void begin(Session session, List<Pending> own, Map<Integer, Range> ranges, Instant now) {
    Map<Pending, Excerpt> excerpts = new LinkedHashMap<>();
    for (Pending one : own) {
      archiver.failIfRefused(
          one.id(), one.label(), () -> excerpts.put(one, new Excerpt(Labels.check(one.label()))));
    }
    FrameSearch search =
        new FrameSearch(
            frames,
            ranges,
            session.deviceId(),
            session.sessionId(),
            excerpts.values(),
            () -> devices.get(session.deviceId()),
            maxBytes,
            now);
    batches.add(new Batch(session, excerpts, search, now));
  }

  private boolean advance(Batch batch, Map<Integer, Range> ranges, Instant now) {
    boolean more = batch.search().step(ranges);
    if (batch.search().isGoingBack()) {
      return true;
    }
    boolean overdue = !more && now.isAfter(batch.begun().plus(TIMEOUT));
    batch
        .excerpts()
        .forEach(
            (one, excerpt) -> {
              if (excerpt.hasSeenItsEnd() || overdue) {
                archiver.failIfRefused(
                    one.id(),
                    one.label(),
                    () -> archiver.store(one.id(), one.label(), cut(excerpt, batch.search())));
              }
            });
    return more;
  }

  private Excerpt.Cut cut(Excerpt excerpt, FrameSearch search) {
    if (search.reachedItsLimit() && !excerpt.hasSeenItsFirstSample()) {
      throw new IllegalArgumentException(
          "its samples were not found in "
              + (maxBytes >> 20)
              + " MiB of frames; check the device, session and sample numbers, or raise"
              + " myostream.training.label-search-mib");
    }
    return excerpt.cut();
  }
}
