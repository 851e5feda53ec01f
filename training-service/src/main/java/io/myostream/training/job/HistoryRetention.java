package io.myostream.training.job;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toMap;
import static java.util.stream.Collectors.toSet;

import io.myostream.platform.kafka.Table;
import io.myostream.schemas.Job;
import io.myostream.schemas.ModelEntry;
import io.myostream.schemas.Promotion;
import io.myostream.schemas.TrialEntry;
import io.myostream.training.OwnedPartitions;
import io.myostream.training.TrainingSettings;
import jakarta.inject.Singleton;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** Deletes each subject's oldest ended jobs, trials and verdicts, beyond the numbers to keep. */
@Singleton
public final class HistoryRetention {
  private final Jobs jobs;
  private final Table<TrialEntry> trials;
  private final Table<Promotion> promotions;
  private final Table<ModelEntry> models;
  private final OwnedPartitions owned;
  private final TrainingSettings settings;

  HistoryRetention(
      Jobs jobs,
      Table<TrialEntry> trials,
      Table<Promotion> promotions,
      Table<ModelEntry> models,
      OwnedPartitions owned,
      TrainingSettings settings) {
    this.jobs = jobs;
    this.trials = trials;
    this.promotions = promotions;
    this.models = models;
    this.owned = owned;
    this.settings = settings;
  }

  /** Applies the rule to the subjects that this replica looks after. */
  public void apply() {
    List<Job> ended =
        jobs.list().stream()
            .filter(
                job -> Jobs.hasEnded(job) && jobs.isLatest(job) && owned.holds(job.getSubject()))
            .toList();
    // A model's last challenge says which labels have been tried. Without it they would be tried
    // again, and could bring back a candidate that was rolled back.
    models.catchUp();
    Map<String, String> lastChallenges =
        ended.stream()
            .filter(job -> models.get(job.getChallengedModelId()).isPresent())
            .collect(toMap(Job::getChallengedModelId, Job::getJobId, (older, newer) -> newer));
    jobs.delete(
        surplus(ended.stream(), Job::getSubject, settings.keptJobs())
            .map(Job::getJobId)
            .filter(id -> !lastChallenges.containsValue(id))
            .collect(toSet()));

    Set<String> oldSearches =
        surplus(
                ended.stream().filter(job -> !job.getSearch().isEmpty()),
                Job::getSubject,
                settings.keptSearches())
            .map(Job::getJobId)
            .collect(toSet());
    trials.removeIf(trial -> oldSearches.contains(trial.getJobId()));

    Set<String> oldVerdicts =
        surplus(
                promotions
                    .catchUp()
                    .values()
                    .filter(verdict -> owned.holds(verdict.getSubject()))
                    .sorted(Comparator.comparingLong(Promotion::getDecidedAtMicros)),
                Promotion::getSubject,
                settings.keptJobs())
            .map(Promotion::getJobId)
            .filter(id -> !promotions.unreadableKeys().contains(id))
            .collect(toSet());
    promotions.removeIf(verdict -> oldVerdicts.contains(verdict.getJobId()));
  }

  /** All but the last {@code kept} of each subject, or none if that is 0. */
  private static <T> Stream<T> surplus(
      Stream<T> oldestFirst, Function<T, String> subject, int kept) {
    return kept <= 0
        ? Stream.empty()
        : oldestFirst.collect(groupingBy(subject)).values().stream()
            .flatMap(own -> own.stream().limit(Math.max(0, own.size() - kept)));
  }
}
