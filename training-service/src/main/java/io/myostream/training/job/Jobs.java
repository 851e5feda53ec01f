package io.myostream.training.job;

import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.search.SearchOptions;
import io.myostream.platform.kafka.ModelFiles;
import io.myostream.platform.kafka.Table;
import io.myostream.schemas.Job;
import io.myostream.schemas.JobState;
import io.myostream.schemas.ModelEntry;
import io.myostream.schemas.TrialEntry;
import io.myostream.training.archive.Archive;
import io.myostream.training.label.Labels;
import jakarta.inject.Singleton;
import jakarta.ws.rs.NotFoundException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The jobs and their states.
 *
 * <p><b>Invariant.</b> A job that has ended never changes again, and a cancelled job never deploys.
 * Every change is a compare-and-set on the job's record. Before a worker deploys, it writes the
 * model's id there. Whichever of that write and a cancellation reaches the log first wins: the
 * worker stops, or the cancellation is refused.
 */
@Singleton
public final class Jobs {
  /** Release 0.1 stored a cancellation under the job's id with this suffix. */
  private static final String CANCELLATION = "/cancel";

  private static final Comparator<Job> OLDEST_FIRST =
      Comparator.comparingLong(Job::getCreatedAtMicros);

  private final Table<Job> table;
  private final Table<TrialEntry> trials;
  private final JobPlanner planner;
  private final ModelFiles files;
  private final StoredJson json;
  private final Supplier<List<Job>> unfinished;

  public Jobs(
      Table<Job> table,
      Table<TrialEntry> trials,
      Archive archive,
      Labels labels,
      ModelFiles files,
      StoredJson json) {
    this.table = table;
    this.trials = trials;
    planner = new JobPlanner(archive, labels, files, json);
    this.files = files;
    this.json = json;
    unfinished =
        new CachedView<>(
            table::version,
            () ->
                all().filter(job -> !hasEnded(job) && isLatest(job)).sorted(OLDEST_FIRST).toList());
  }

  /** Queues the job that a request asks for, or refuses it. */
  public Job submit(JobRequest request) {
    return queue(plan(request));
  }

  /** The job that a request asks for, with no id yet. Nothing is stored. */
  Job plan(JobRequest request) {
    return planner.plan(request);
  }

  /** Refuses now what would fail a job later: an unknown background, or a model to refresh. */
  public void requirePossible(String subject, List<String> background, @Nullable String refresh) {
    planner.requireBackground(background);
    if (refresh != null) {
      planner.requireRefreshable(subject, files.require(refresh));
    }
  }

  /** Queues a job that tries to beat a model for one subject. */
  public void challenge(String subject, ModelEntry model, List<String> recentIds) {
    queue(planner.challenge(subject, model, recentIds));
  }

  Job queue(Job planned) {
    String id = UUID.randomUUID().toString().replace("-", "").substring(0, 12);
    Job job = Job.newBuilder(planned).setJobId(id).build();
    table.put(id, job);
    return job;
  }

  /** The retraining jobs, as last seen. */
  public List<Job> challenges() {
    return all().filter(job -> !job.getChallengedModelId().isEmpty()).toList();
  }

  /** Whether a job has not been erased. */
  boolean exists(String id) {
    return table.catchUp().get(id).isPresent();
  }

  /** Erases a subject's jobs with their trials, which stops their workers. Returns their number. */
  public int erase(String subject) {
    Set<String> ids =
        list().stream()
            .filter(
                job ->
                    job.getSubject().equals(subject)
                        || (job.getPooledSubjects().contains(subject) && !hasEnded(job)))
            .map(Job::getJobId)
            .collect(Collectors.toSet());
    delete(ids);
    return ids.size();
  }

  /** The trials go first, since only their job says whose they are. */
  void delete(Set<String> ids) {
    trials.removeIf(trial -> ids.contains(trial.getJobId()));
    table.removeIf(job -> ids.contains(job.getJobId()));
    // A worker may have finished one meanwhile.
    trials.removeIf(trial -> ids.contains(trial.getJobId()));
  }

  TrainingOptions options(Job job) {
    return json.read(job.getOptions(), TrainingOptions.class);
  }

  Optional<SearchOptions> search(Job job) {
    return job.getSearch().isEmpty()
        ? Optional.empty()
        : Optional.of(json.read(job.getSearch(), SearchOptions.class));
  }

  /** False if a later release has since written a record of this job that this one cannot read. */
  boolean isLatest(Job job) {
    return !table.unreadableKeys().contains(job.getJobId());
  }

  /** How many records of jobs and trials a later release wrote, which this one cannot read. */
  public int unreadableCount() {
    return table.unreadableKeys().size() + trials.unreadableKeys().size();
  }

  /** Why this release cannot run a job that a later one queued; empty if it can. */
  Optional<String> whyUnreadable(Job job) {
    try {
      options(job);
      search(job);
      return Optional.empty();
    } catch (IllegalArgumentException e) {
      return Optional.of(String.valueOf(e.getMessage()));
    }
  }

  /** Whether a job still needs a worker, as last seen. */
  public boolean isUnfinished(String id) {
    return table.get(id).filter(job -> !hasEnded(shown(job))).isPresent();
  }

  /** A job's latest state. Refuses an unknown id. */
  public Job get(String id) {
    return shown(table.catchUp().get(id).orElseThrow(() -> unknown(id)));
  }

  /** Every job, oldest first. */
  List<Job> list() {
    table.catchUp();
    return all().sorted(OLDEST_FIRST).toList();
  }

  /** The jobs that still need a worker, oldest first, as last seen. */
  public List<Job> unfinished() {
    return unfinished.get();
  }

  /** Cancels a job, which then deploys nothing. Refuses one that has ended or begun to deploy. */
  public Job cancel(String id) {
    return table
        .update(id, stored -> stored.map(job -> cancelled(shown(job))))
        .orElseThrow(() -> unknown(id));
  }

  private static Job cancelled(Job job) {
    if (job.getState() == JobState.CANCELLED) {
      return job;
    }
    if (hasEnded(job)) {
      throw new IllegalArgumentException(
          "the job " + job.getJobId() + " has already ended, as " + job.getState());
    }
    if (isDeploying(job)) {
      throw new IllegalArgumentException(
          "the job " + job.getJobId() + " is already deploying its model " + job.getModelId());
    }
    return Job.newBuilder(job).setState(JobState.CANCELLED).setMessage("cancelled").build();
  }

  /**
   * Stores a worker's change to an unfinished job, and returns the result.
   *
   * @throws CancellationException if the job has ended or been erased
   */
  Job update(String id, UnaryOperator<Job.Builder> change) {
    return table
        .update(
            id,
            stored ->
                Optional.of(
                    stored
                        .filter(job -> !hasEnded(shown(job)))
                        .map(job -> change.apply(Job.newBuilder(job)).build())
                        .orElseThrow(() -> new CancellationException("it has ended"))))
        .orElseThrow();
  }

  /**
   * Wins the right to deploy a job's model. From then on the job cannot be cancelled.
   *
   * @throws CancellationException if it has ended, or another worker has won that right
   */
  void beginDeploying(String id, String modelId) {
    update(
        id,
        job -> {
          if (!job.getModelId().isEmpty()) {
            throw new CancellationException("another worker is deploying its model");
          }
          return job.setModelId(modelId).setMessage("deploying");
        });
  }

  /** Waits for what other replicas have written. */
  public void catchUp() {
    table.catchUp();
  }

  private Stream<Job> all() {
    return table.view().entrySet().stream()
        .filter(entry -> !entry.getKey().endsWith(CANCELLATION))
        .map(entry -> shown(entry.getValue()));
  }

  private Job shown(Job job) {
    return hasEnded(job) ? job : table.get(job.getJobId() + CANCELLATION).orElse(job);
  }

  static boolean isDeploying(Job job) {
    return !hasEnded(job) && !job.getModelId().isEmpty();
  }

  static boolean hasEnded(Job job) {
    return job.getState() != JobState.QUEUED && job.getState() != JobState.RUNNING;
  }

  private NotFoundException unknown(String id) {
    return new NotFoundException(
        table.unreadableKeys().contains(id)
            ? "a later release wrote the job '" + id + "'; upgrade Myostream"
            : "there is no job '" + id + "'");
  }
}
