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
import io.myostream.training.archive.Entries;
import io.myostream.training.device.Profile;
import io.myostream.training.device.Profiles;
import io.myostream.training.job.JobInputs;
import io.myostream.training.job.Jobs;
import io.myostream.training.label.Meaning;
import io.myostream.training.registry.Pretrained;
import io.quarkus.runtime.Startup;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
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
  private final Profiles profiles;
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
      Profiles profiles,
      Jobs jobs,
      OwnedPartitions owned,
      Supervisor supervisor) {
    this.supervisor = supervisor;
    this.policies = policies;
    this.deployments = deployments;
    this.models = models;
    this.recordings = recordings;
    this.profiles = profiles;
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
        String name = subject.getKey().getSubject();
        String key = name + "\n" + status.model().getModelId();
        counts.put(key, count);
        // While labels pour in, wait for the rest of them.
        boolean settled =
            lastCounts.getOrDefault(key, -1) == count
                || count >= MAX_BACKLOG_FACTOR * Math.max(1, subject.getKey().getNewLabels());
        if (status.waitingFor().isEmpty() && settled) {
          supervisor.guard(TASK, () -> jobs.challenge(name, status.model(), status.recentIds()));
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
    Map<String, Map<String, Set<String>>> covered = covered();
    Map<Policy, List<ModelStatus>> statuses = new LinkedHashMap<>();
    for (Policy policy : of) {
      String subject = policy.getSubject();
      List<ModelStatus> own = new ArrayList<>();
      covered
          .getOrDefault(subject, Map.of())
          .forEach(
              (modelId, devices) ->
                  models
                      .get(modelId)
                      .ifPresent(
                          model ->
                              own.add(
                                  status(
                                      policy,
                                      model,
                                      challenges.getOrDefault(modelId, List.of()).stream()
                                          .filter(job -> job.getSubject().equals(subject))
                                          .toList(),
                                      labelled.getOrDefault(subject, List.of()).stream()
                                          .filter(
                                              entry ->
                                                  devices.contains(
                                                      entry.getLabel().getDeviceId()))))));
      statuses.put(policy, own);
    }
    return statuses;
  }

  /**
   * By subject and then by model, the devices that a policy covers. A pre-trained model counts as
   * the wearer's on a device whose profile names one.
   */
  private Map<String, Map<String, Set<String>>> covered() {
    Map<String, Profile> worn = profiles.all();
    Map<String, Map<String, Set<String>>> covered = new HashMap<>();
    for (Deployment deployment : deployments.values().toList()) {
      String wearer = worn.getOrDefault(deployment.getDeviceId(), Profile.UNKNOWN).wearer();
      Stream.of(deployment.getModelId(), deployment.getEventsModelId())
          .flatMap(id -> models.get(id).stream())
          .forEach(
              model ->
                  covered
                      .computeIfAbsent(
                          wearer == null || !Pretrained.is(model) ? model.getSubject() : wearer,
                          subject -> new TreeMap<>())
                      .computeIfAbsent(model.getModelId(), id -> new HashSet<>())
                      .add(deployment.getDeviceId()));
    }
    return covered;
  }

  private ModelStatus status(
      Policy policy, ModelEntry model, List<Job> challenges, Stream<ArchiveEntry> labelled) {
    ModelCard card;
    try {
      card = ModelCard.fromJson(model.getCard());
    } catch (IllegalArgumentException e) {
      return new ModelStatus(model, List.of(), "a release that can read " + model.getModelId());
    }
    Set<String> used = new HashSet<>(model.getRecordingIds());
    challenges.forEach(job -> used.addAll(job.getRecentIds()));
    long newestUsed =
        used.stream()
            .map(recordings::get)
            .flatMap(Optional::stream)
            .filter(entry -> entry.getSubject().equals(policy.getSubject()))
            .mapToLong(ArchiveEntry::getRecordedAtMicros)
            .max()
            .orElse(0);
    List<ArchiveEntry> recent =
        labelled
            .filter(
                entry ->
                    !used.contains(entry.getRecordingId())
                        && entry.getRecordedAtMicros() >= newestUsed)
            .filter(entry -> JobInputs.teaches(Entries.info(entry), card.task()))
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
            : waitingFor(policy, card, recent, lastMicros);
    return new ModelStatus(
        model, recent.stream().map(ArchiveEntry::getRecordingId).toList(), waitingFor);
  }

  private static String waitingFor(
      Policy policy, ModelCard card, List<ArchiveEntry> recent, long lastMicros) {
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
    // A gesture that is not tested could get worse unseen.
    List<Meaning> meanings =
        recent.stream().map(entry -> Meaning.parse(entry.getLabel().getGesture())).toList();
    List<String> lacking =
        JobInputs.recordedOutputs(card).stream()
            .filter(output -> repetitions(output, meanings) < Challenge.MIN_REPETITIONS)
            .toList();
    return lacking.isEmpty()
        ? ""
        : Challenge.MIN_REPETITIONS + " new repetitions of " + String.join(", ", lacking);
  }

  /** How often a gesture was made; for an axis, how often one and the same path moved it. */
  private static long repetitions(String output, List<Meaning> meanings) {
    return meanings.stream()
        .filter(
            one ->
                one.path() == null
                    ? one.gesture().equals(output)
                    : one.path().end().getOrDefault(output, 0.0) != 0)
        .collect(Collectors.groupingBy(Meaning::gesture, Collectors.counting()))
        .values()
        .stream()
        .mapToLong(count -> count)
        .max()
        .orElse(0);
  }

  @PreDestroy
  void close() {
    tasks.close();
  }
}
