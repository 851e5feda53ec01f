package io.myostream.training.retraining;

import io.myostream.classifier.ModelCard;
import io.myostream.learning.evaluation.Challenge;
import io.myostream.platform.kafka.Table;
import io.myostream.platform.supervision.BackgroundTasks;
import io.myostream.platform.supervision.Supervisor;
import io.myostream.schemas.ArchiveEntry;
import io.myostream.schemas.Deployment;
import io.myostream.schemas.Job;
import io.myostream.schemas.Micros;
import io.myostream.schemas.ModelEntry;
import io.myostream.schemas.Policy;
import io.myostream.training.OwnedPartitions;
import io.myostream.training.job.Jobs;
import io.quarkus.runtime.Startup;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Queues a retraining whenever a subject's policy asks for one. */
@Startup
@Singleton
final class Retrainer {
  private static final String TASK = "retraining";
  private static final Duration TICK = Duration.ofSeconds(2);

  /** While labels keep arriving, retraining waits until this many times the number asked for. */
  private static final int MAX_BACKLOG_FACTOR = 4;

  /**
   * A deployed model, and what has been labelled on its devices since it was trained or challenged.
   *
   * @param waitingFor what a retraining still needs; empty if it is due
   */
  record ModelStatus(ModelEntry model, List<String> recentIds, String waitingFor) {}

  private final Table<Policy> policies;
  private final Table<Deployment> deployments;
  private final Table<ModelEntry> models;
  private final Table<ArchiveEntry> recordings;
  private final Jobs jobs;
  private final OwnedPartitions owned;
  private final BackgroundTasks tasks;
  private final Supervisor supervisor;
  private Map<String, Integer> lastCounts = Map.of();

  Retrainer(
      Table<Policy> policies,
      Table<Deployment> deployments,
      Table<ModelEntry> models,
      Table<ArchiveEntry> recordings,
      Jobs jobs,
      OwnedPartitions owned,
      Supervisor supervisor) {
    this.supervisor = supervisor;
    this.policies = policies;
    this.deployments = deployments;
    this.models = models;
    this.recordings = recordings;
    this.jobs = jobs;
    this.owned = owned;
    tasks = supervisor.tasks(TASK);
  }

  @PostConstruct
  void start() {
    tasks.every(TICK, this::work);
  }

  /** One round. Trouble with one subject's model holds up no other. */
  void work() {
    List<Policy> own =
        policies.values().filter(policy -> owned.holds(policy.getSubject())).toList();
    Map<String, Integer> counts = new HashMap<>();
    for (Map.Entry<Policy, List<ModelStatus>> subject : statuses(own).entrySet()) {
      for (ModelStatus status : subject.getValue()) {
        int count = status.recentIds().size();
        counts.put(status.model().getModelId(), count);
        // While labels pour in, wait for the rest of them.
        boolean settled =
            lastCounts.getOrDefault(status.model().getModelId(), -1) == count
                || count >= MAX_BACKLOG_FACTOR * Math.max(1, subject.getKey().getNewLabels());
        if (status.waitingFor().isEmpty() && settled) {
          supervisor.guard(TASK, () -> jobs.challenge(status.model(), status.recentIds()));
        }
      }
    }
    lastCounts = counts;
  }

  /** Where the deployed models of each policy's subject stand. */
  Map<Policy, List<ModelStatus>> statuses(List<Policy> of) {
    if (of.isEmpty()) {
      return Map.of();
    }
    jobs.catchUp();
    Map<String, List<Job>> challenges =
        jobs.challenges().stream().collect(Collectors.groupingBy(Job::getChallengedModelId));
    Map<String, List<ArchiveEntry>> labelled =
        recordings
            .values()
            .filter(entry -> entry.getComplete() && entry.getLabel() != null)
            .collect(Collectors.groupingBy(ArchiveEntry::getSubject));
    Map<String, Set<String>> devices =
        deployments
            .values()
            .collect(
                Collectors.groupingBy(
                    Deployment::getModelId,
                    Collectors.mapping(Deployment::getDeviceId, Collectors.toSet())));
    Map<String, List<ModelEntry>> serving =
        devices.keySet().stream()
            .map(models::get)
            .flatMap(Optional::stream)
            .collect(Collectors.groupingBy(ModelEntry::getSubject));
    Map<Policy, List<ModelStatus>> statuses = new LinkedHashMap<>();
    for (Policy policy : of) {
      statuses.put(
          policy,
          serving.getOrDefault(policy.getSubject(), List.of()).stream()
              .map(
                  model ->
                      status(
                          policy,
                          model,
                          challenges.getOrDefault(model.getModelId(), List.of()),
                          labelled.getOrDefault(policy.getSubject(), List.of()).stream()
                              .filter(
                                  entry ->
                                      devices
                                          .getOrDefault(model.getModelId(), Set.of())
                                          .contains(entry.getLabel().getDeviceId()))))
              .toList());
    }
    return statuses;
  }

  private ModelStatus status(
      Policy policy, ModelEntry model, List<Job> challenges, Stream<ArchiveEntry> labelled) {
    Set<String> used = new HashSet<>(model.getRecordingIds());
    challenges.forEach(job -> used.addAll(job.getRecentIds()));
    long newestUsed =
        used.stream()
            .map(recordings::get)
            .flatMap(Optional::stream)
            .mapToLong(ArchiveEntry::getRecordedAtMicros)
            .max()
            .orElse(0);
    List<ArchiveEntry> recent =
        labelled
            .filter(
                entry ->
                    !used.contains(entry.getRecordingId())
                        && entry.getRecordedAtMicros() >= newestUsed)
            .sorted(
                Comparator.comparingLong(ArchiveEntry::getRecordedAtMicros)
                    .thenComparingLong(entry -> entry.getLabel().getStartSample()))
            .toList();
    long lastMicros =
        challenges.stream()
            .mapToLong(Job::getCreatedAtMicros)
            .reduce(Math.max(policy.getSetAtMicros(), model.getCreatedAtMicros()), Math::max);
    String waitingFor =
        challenges.stream().anyMatch(job -> jobs.isUnfinished(job.getJobId()))
            ? "a retraining to end"
            : waitingFor(policy, model, recent, lastMicros);
    return new ModelStatus(
        model, recent.stream().map(ArchiveEntry::getRecordingId).toList(), waitingFor);
  }

  private static String waitingFor(
      Policy policy, ModelEntry model, List<ArchiveEntry> recent, long lastMicros) {
    long dueMicros = lastMicros + TimeUnit.SECONDS.toMicros(policy.getEverySeconds());
    boolean enough = policy.getNewLabels() > 0 && recent.size() >= policy.getNewLabels();
    if (!enough && !(policy.getEverySeconds() > 0 && Micros.now() >= dueMicros)) {
      return Stream.of(
                  policy.getNewLabels() > 0
                      ? (policy.getNewLabels() - recent.size()) + " more labels"
                      : "",
                  policy.getEverySeconds() > 0 ? Micros.text(dueMicros) : "")
              .filter(part -> !part.isEmpty())
              .collect(Collectors.joining(", or "))
          + (policy.getNewLabels() > 0 || policy.getEverySeconds() > 0
              ? ""
              : "a trigger in the policy");
    }
    List<String> gestures;
    try {
      gestures = ModelCard.fromJson(model.getCard()).gestures();
    } catch (IllegalArgumentException e) {
      return "a release that can read " + model.getModelId();
    }
    // A gesture that is not tested could get worse unseen.
    List<String> lacking =
        gestures.stream()
            .filter(
                gesture ->
                    recent.stream()
                            .filter(entry -> entry.getLabel().getGesture().equals(gesture))
                            .count()
                        < Challenge.MIN_REPETITIONS)
            .toList();
    return lacking.isEmpty()
        ? ""
        : Challenge.MIN_REPETITIONS + " new repetitions of " + String.join(", ", lacking);
  }

  @PreDestroy
  void close() {
    tasks.close();
  }
}
