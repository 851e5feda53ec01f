package io.myostream.training.job;

import io.myostream.classifier.Task;
import io.myostream.learning.data.Background;
import io.myostream.learning.data.Fold;
import io.myostream.learning.evaluation.TrainedModel;
import io.myostream.learning.onnx.BaseModel;
import io.myostream.learning.training.Progress;
import io.myostream.platform.kafka.ModelFiles;
import io.myostream.recordings.Recording;
import io.myostream.recordings.RecordingInfo;
import io.myostream.schemas.ArchiveEntry;
import io.myostream.schemas.Job;
import io.myostream.schemas.ModelEntry;
import io.myostream.training.archive.Archive;
import io.myostream.training.archive.Entries;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads what a job learns from, and stores what it makes. */
@Singleton
final class JobData {
  private final Jobs jobs;
  private final Archive archive;
  private final ModelFiles files;

  JobData(Jobs jobs, Archive archive, ModelFiles files) {
    this.jobs = jobs;
    this.archive = archive;
    this.files = files;
  }

  /** What the job learns from. It is the same on every replica. */
  Lessons lessons(Job job, Progress progress) {
    return lessons(job, job.getRecordingIds(), job.getBackgroundIds(), progress);
  }

  /** The same of its recordings that are recent, with no further background. */
  Lessons recent(Job job, Progress progress) {
    return lessons(job, job.getRecentIds(), List.of(), progress);
  }

  /** The same of all the others. It may teach nothing. */
  Lessons earlier(Job job, Progress progress) {
    Task task = jobs.options(job).architecture().task();
    List<String> ids =
        job.getRecordingIds().stream().filter(id -> !job.getRecentIds().contains(id)).toList();
    List<RecordingInfo> infos = archive.entries(ids).stream().map(Entries::info).toList();
    if (infos.stream().anyMatch(info -> JobInputs.teaches(info, task))) {
      return lessons(job, ids, job.getBackgroundIds(), progress);
    }
    List<String> unmeant =
        archive.entries(ids).stream()
            .filter(entry -> JobInputs.isUnmeant(Entries.info(entry), task))
            .map(ArchiveEntry::getRecordingId)
            .toList();
    return task == Task.AXES
        ? new Lessons(List.of(), Background.NONE, Map.of())
        : lessons(job, List.of(), JobPlanner.union(unmeant, job.getBackgroundIds()), progress);
  }

  private Lessons lessons(
      Job job, List<String> ids, List<String> backgroundIds, Progress progress) {
    List<Recording> own = load(job, ids, progress.part(0, 0.5));
    Set<String> live =
        archive.entries(ids).stream()
            .filter(entry -> entry.getLabel() != null)
            .map(ArchiveEntry::getName)
            .collect(Collectors.toSet());
    return Lessons.of(
        jobs.options(job).architecture().task(),
        own,
        load(job, backgroundIds, progress.part(0.5, 1)),
        one -> live.contains(one.info().name()));
  }

  /** The fold that the job trains and tests on. */
  Fold fold(Job job, Progress progress) {
    return lessons(job, progress).fold(jobs.options(job).split());
  }

  /** A subject's recordings are of one kind of device, so if one is from a ring, all are. */
  private List<Recording> load(Job job, List<String> ids, Progress progress) {
    List<Recording> recordings = new ArrayList<>();
    for (String id : ids) {
      progress.update((double) recordings.size() / ids.size(), "reading the archive");
      recordings.add(archive.load(id));
    }
    Set<String> onRing =
        archive.entries(JobPlanner.union(job.getRecordingIds(), ids)).stream()
            .filter(ArchiveEntry::getRing)
            .map(ArchiveEntry::getSubject)
            .collect(Collectors.toSet());
    return recordings.stream()
        .map(
            one ->
                new Recording(
                    one.info().withRing(onRing.contains(one.info().subject())),
                    one.signal(),
                    one.targets().orElse(null)))
        .toList();
  }

  /** The devices that a job's recent recordings came from. */
  Set<String> recentDevices(Job job) {
    return archive.entries(job.getRecentIds()).stream()
        .filter(entry -> entry.getLabel() != null)
        .map(entry -> entry.getLabel().getDeviceId())
        .collect(Collectors.toSet());
  }

  /** Whether the model that a job challenges is another's: one that was pre-trained for many. */
  boolean challengesAnothers(Job job) {
    return !files.require(job.getChallengedModelId()).getSubject().equals(job.getSubject());
  }

  byte[] modelFile(String id) {
    return files.read(files.require(id));
  }

  /** The model that the job fine-tunes, if any. */
  @Nullable BaseModel base(Job job) {
    return job.getBaseModelId().isEmpty() ? null : new BaseModel(modelFile(job.getBaseModelId()));
  }

  /** Publishes a job's model, and returns its id. */
  String publish(Job job, TrainedModel model) {
    ModelEntry entry =
        files.publish(
            model.card().model(),
            new ModelFiles.Origin(
                job.getSubject(),
                JobPlanner.union(job.getRecordingIds(), job.getBackgroundIds()),
                // A refreshed model keeps the ancestry of the one that it updates.
                job.getRefresh()
                    ? files.find(job.getBaseModelId()).map(ModelEntry::getBaseModelId).orElse("")
                    : job.getBaseModelId(),
                job.getPooledSubjects()),
            model.card().toJson(),
            model.onnx());
    if (!jobs.exists(job.getJobId())) {
      files.erase(entry);
      throw new CancellationException("its subject has been erased");
    }
    return entry.getModelId();
  }
}
