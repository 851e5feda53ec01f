package io.myostream.training.job;

import io.myostream.learning.data.Fold;
import io.myostream.learning.data.Split;
import io.myostream.learning.evaluation.TrainedModel;
import io.myostream.learning.onnx.BaseModel;
import io.myostream.learning.training.Progress;
import io.myostream.platform.kafka.ModelFiles;
import io.myostream.recordings.Recording;
import io.myostream.schemas.Job;
import io.myostream.schemas.ModelEntry;
import io.myostream.training.archive.Archive;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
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

  /** The fold that the job trains and tests on. It is the same on every replica. */
  Fold fold(Job job, Progress progress) {
    return Split.parse(jobs.options(job).split()).lastFold(load(job.getRecordingIds(), progress));
  }

  List<Recording> load(List<String> ids, Progress progress) {
    List<Recording> recordings = new ArrayList<>();
    for (String id : ids) {
      progress.update((double) recordings.size() / ids.size(), "reading the archive");
      recordings.add(archive.load(id));
    }
    return recordings;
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
                job.getRecordingIds(),
                job.getBaseModelId(),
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
