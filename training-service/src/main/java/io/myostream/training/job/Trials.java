package io.myostream.training.job;

import io.myostream.learning.search.Outcome;
import io.myostream.learning.search.Proposal;
import io.myostream.learning.search.Trial;
import io.myostream.platform.kafka.Table;
import io.myostream.schemas.Job;
import io.myostream.schemas.Micros;
import io.myostream.schemas.TrialEntry;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The trials of searches. An outcome has a key of its own, so that a late worker cannot reopen a
 * trial, and one that was run twice still counts once.
 */
@Singleton
final class Trials {
  private static final String DONE = "/done";

  private final Table<TrialEntry> table;
  private final StoredJson json;
  private final Map<String, CompletableFuture<Outcome>> awaited = new ConcurrentHashMap<>();
  private final Supplier<Map<String, List<TrialEntry>>> openByJob;

  Trials(Table<TrialEntry> table, StoredJson json) {
    this.table = table;
    this.json = json;
    openByJob =
        new CachedView<>(
            table::version,
            () ->
                table
                    .values()
                    .filter(entry -> entry.getOutcome().isEmpty() && isOpen(entry))
                    .sorted(Comparator.comparingInt(TrialEntry::getNumber))
                    .collect(Collectors.groupingBy(TrialEntry::getJobId)));
    table.onChange(this::deliver);
  }

  /** Offers a trial to the workers, unless an earlier coordinator has. */
  CompletableFuture<Outcome> propose(Job job, Proposal proposal) {
    TrialEntry entry =
        new TrialEntry(job.getJobId(), proposal.number(), json.write(proposal), "", "", 0, 0L);
    String key = key(entry);
    Optional<TrialEntry> earlier = table.get(key + DONE).or(() -> table.get(key));
    if (earlier.isEmpty()) {
      table.put(key, entry);
    } else if (!proposal(earlier.get()).settings().equals(proposal.settings())) {
      throw new IllegalArgumentException(
          "this release would search otherwise than the one that began the job; submit it again");
    }
    CompletableFuture<Outcome> outcome = new CompletableFuture<>();
    awaited.put(key, outcome);
    table.get(key + DONE).ifPresent(this::deliver);
    return outcome;
  }

  private void deliver(TrialEntry entry) {
    CompletableFuture<Outcome> waiting =
        entry.getOutcome().isEmpty() ? null : awaited.remove(key(entry));
    if (waiting != null) {
      try {
        waiting.complete(json.read(entry.getOutcome(), Outcome.class));
      } catch (IllegalArgumentException e) {
        // Otherwise the search would wait for ever.
        waiting.complete(Outcome.failure(String.valueOf(e.getMessage())));
      }
    }
  }

  /** Stops waiting for a job's trials. */
  void forget(Job job) {
    awaited.keySet().removeIf(key -> key.startsWith(job.getJobId() + "/"));
  }

  /**
   * Deletes the trials that were still open when their search ended, but not the leaders' reruns.
   */
  void withdrawTrials(Job job) {
    open(job).stream()
        .filter(entry -> !isRerun(entry))
        .forEach(entry -> table.put(key(entry), null));
  }

  /** When a worker first started one of a job's trials, or now if none has. */
  Instant start(Job job) {
    return Instant.EPOCH.plus(
        of(job)
            .mapToLong(TrialEntry::getStartedAtMicros)
            .filter(micros -> micros > 0)
            .min()
            .orElse(Micros.now()),
        ChronoUnit.MICROS);
  }

  /** The trials that need a worker, as last seen. */
  List<TrialEntry> open(Job job) {
    return openByJob.get().getOrDefault(job.getJobId(), List.of());
  }

  boolean isOpen(TrialEntry entry) {
    return table.get(key(entry)).isPresent() && table.get(key(entry) + DONE).isEmpty();
  }

  List<TrialEntry> finished(Job job) {
    catchUp();
    return of(job).filter(entry -> !entry.getOutcome().isEmpty()).toList();
  }

  /** The finished trials without the leaders' reruns. */
  List<TrialEntry> listed(Job job) {
    return finished(job).stream().filter(entry -> !isRerun(entry)).toList();
  }

  private boolean isRerun(TrialEntry entry) {
    return proposal(entry).rerun() > 0;
  }

  TrialEntry begin(TrialEntry entry, String worker) {
    TrialEntry begun =
        TrialEntry.newBuilder(entry)
            .setWorker(worker)
            .setStartedAtMicros(
                entry.getAttempts() == 0 ? Micros.now() : entry.getStartedAtMicros())
            .setAttempts(entry.getAttempts() + 1)
            .build();
    table.put(key(begun), begun);
    return begun;
  }

  void finish(TrialEntry entry, Outcome outcome) {
    if (table.find(key(entry) + DONE).isEmpty()) {
      table.put(
          key(entry) + DONE, TrialEntry.newBuilder(entry).setOutcome(json.write(outcome)).build());
    }
  }

  Proposal proposal(TrialEntry entry) {
    return json.read(entry.getProposal(), Proposal.class);
  }

  Trial trial(TrialEntry finished) {
    return new Trial(
        finished.getNumber(),
        proposal(finished).settings(),
        json.read(finished.getOutcome(), Outcome.class));
  }

  /** A finished trial as the API shows it. */
  Map<String, @Nullable Object> fields(TrialEntry entry) {
    Map<String, @Nullable Object> fields = trial(entry).fields();
    fields.put("worker", entry.getWorker());
    fields.put("attempts", entry.getAttempts());
    return fields;
  }

  void catchUp() {
    table.catchUp();
  }

  static String key(TrialEntry entry) {
    return entry.getJobId() + "/" + entry.getNumber();
  }

  private Stream<TrialEntry> of(Job job) {
    return table
        .values()
        .filter(entry -> entry.getJobId().equals(job.getJobId()))
        .sorted(Comparator.comparingInt(TrialEntry::getNumber));
  }
}
