package io.myostream.training.job;

import static java.util.Objects.requireNonNullElse;

import io.myostream.classifier.ModelCard;
import io.myostream.learning.data.Split;
import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.model.Models;
import io.myostream.learning.search.SearchOptions;
import io.myostream.platform.kafka.ModelFiles;
import io.myostream.platform.kafka.Table;
import io.myostream.schemas.Identifiers;
import io.myostream.schemas.Job;
import io.myostream.schemas.JobState;
import io.myostream.schemas.Micros;
import io.myostream.schemas.ModelEntry;
import io.myostream.schemas.TrialEntry;
import io.myostream.training.archive.Archive;
import io.myostream.training.label.Labels;
import jakarta.inject.Singleton;
import jakarta.ws.rs.NotFoundException;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The jobs and their states. Only a job's worker writes under its key; a cancellation goes under a
 * key of its own, so that no report of progress can overwrite it.
 */
@Singleton
public final class Jobs {
  private static final String CANCELLATION = "/cancel";

  private static final TrainingOptions DEFAULT_OPTIONS =
      TrainingOptions.of(Models.DEFAULT, Map.of());

  private final Table<Job> table;
  private final Archive archive;
  private final StoredJson json;

  private final Table<TrialEntry> trials;
  private final Labels labels;
  private final ModelFiles files;

  Jobs(
      Table<Job> table,
      Table<TrialEntry> trials,
      Archive archive,
      Labels labels,
      ModelFiles files,
      StoredJson json) {
    this.table = table;
    this.trials = trials;
    this.archive = archive;
    this.labels = labels;
    this.files = files;
    this.json = json;
  }

  Job submit(JobRequest request) {
    String subject = Identifiers.require(request.subject(), "subject");
    TrainingOptions options = requireNonNullElse(request.options(), DEFAULT_OPTIONS);
    if (request.from() != null) {
      options = options.following(ModelCard.fromJson(files.require(request.from()).getCard()));
    }
    SearchOptions search = request.search();
    if (search != null) {
      // Refuses a space that does not suit the model now, rather than in the job.
      search.spaceFor(options);
    }

    Split.Kind split = Split.parse(options.split()).kind();
    if (split == Split.Kind.SUBJECT || split == Split.Kind.K_FOLD) {
      throw new IllegalArgumentException(
          "a job makes one model from one subject, so it cannot use the split '"
              + split
              + "'; 'myostream evaluate' can");
    }

    List<String> recordingIds;
    if (!request.pretrainOn().isEmpty()) {
      recordingIds =
          request.pretrainOn().stream().map(archive::recordingIds).flatMap(List::stream).toList();
    } else {
      recordingIds =
          request.labelIds().isEmpty()
              ? archive.recordingIds(subject)
              : labels.recordingIds(request.labelIds(), subject);
    }
    return queue(
        draft(subject, options, recordingIds)
            .setSearch(search == null ? "" : json.write(search))
            .setDeployTo(request.deployTo())
            .setBaseModelId(requireNonNullElse(request.from(), ""))
            .setPooledSubjects(request.pretrainOn()));
  }

  /** Queues a job that tries to beat a model with one made in the same way. */
  public void challenge(ModelEntry model, List<String> recentIds) {
    queue(
        draft(
                model.getSubject(),
                DEFAULT_OPTIONS.following(ModelCard.fromJson(model.getCard())),
                archive.recordingIds(model.getSubject()))
            .setBaseModelId(
                files.find(model.getBaseModelId()).map(ModelEntry::getModelId).orElse(""))
            .setChallengedModelId(model.getModelId())
            .setRecentIds(recentIds));
  }

  private Job.Builder draft(String subject, TrainingOptions options, List<String> recordingIds) {
    return Job.newBuilder(
        new Job(
            UUID.randomUUID().toString().replace("-", "").substring(0, 12),
            subject,
            json.write(options),
            "",
            recordingIds,
            List.of(),
            JobState.QUEUED,
            0.0,
            "waiting for a worker",
            "",
            0,
            Micros.now(),
            "",
            List.of(),
            "",
            List.of(),
            "",
            ""));
  }

  private Job queue(Job.Builder draft) {
    Job job = draft.build();
    table.put(job.getJobId(), job);
    return job;
  }

  /** The retraining jobs, as last seen. */
  public List<Job> challenges() {
    return own().filter(job -> !job.getChallengedModelId().isEmpty()).toList();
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
    trials.removeIf(trial -> ids.contains(trial.getJobId()));
    // A worker's last report of progress may cross the tombstone.
    while (table.removeIf(job -> ids.contains(job.getJobId())) > 0) {
      LockSupport.parkNanos(Duration.ofMillis(100).toNanos());
    }
    trials.removeIf(trial -> ids.contains(trial.getJobId()));
    return ids.size();
  }

  TrainingOptions options(Job job) {
    return json.read(job.getOptions(), TrainingOptions.class);
  }

  Optional<SearchOptions> search(Job job) {
    return job.getSearch().isEmpty()
        ? Optional.empty()
        : Optional.of(json.read(job.getSearch(), SearchOptions.class));
  }

  /** Whether a job still needs a worker, as last seen. */
  public boolean isUnfinished(String id) {
    return table.get(id).filter(job -> !hasEnded(shown(job))).isPresent();
  }

  Job get(String id) {
    return shown(
        table
            .catchUp()
            .get(id)
            .orElseThrow(
                () ->
                    new NotFoundException(
                        "there is no job '" + id + "'; 'myostream jobs' lists them")));
  }

  /** Every job, oldest first. */
  List<Job> list() {
    table.catchUp();
    return own().map(this::shown).toList();
  }

  /** The jobs that still need a worker, oldest first, as last seen. */
  public List<Job> unfinished() {
    return own().filter(job -> !hasEnded(shown(job))).toList();
  }

  Job cancel(String id) {
    Job job = get(id);
    if (hasEnded(job) && job.getState() != JobState.CANCELLED) {
      throw new IllegalArgumentException(
          "the job " + id + " has already ended, as " + job.getState());
    }
    table.put(
        id + CANCELLATION,
        Job.newBuilder(job).setState(JobState.CANCELLED).setMessage("cancelled").build());
    return get(id);
  }

  void update(Job job) {
    if (table.get(job.getJobId()).isPresent()) {
      table.put(job.getJobId(), job);
    }
  }

  /** Waits for what other replicas have written. */
  public void catchUp() {
    table.catchUp();
  }

  private Stream<Job> own() {
    return table
        .values()
        .filter(job -> job.getState() != JobState.CANCELLED)
        .sorted(Comparator.comparingLong(Job::getCreatedAtMicros));
  }

  /** A job that ended before its worker saw the cancellation keeps its outcome. */
  private Job shown(Job job) {
    return hasEnded(job) ? job : table.get(job.getJobId() + CANCELLATION).orElse(job);
  }

  private static boolean hasEnded(Job job) {
    return job.getState() != JobState.QUEUED && job.getState() != JobState.RUNNING;
  }
}
