package io.myostream.training.job;

import static java.util.Objects.requireNonNullElse;

import io.myostream.classifier.ModelCard;
import io.myostream.classifier.Task;
import io.myostream.learning.data.Split;
import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.model.Models;
import io.myostream.learning.search.SearchOptions;
import io.myostream.platform.kafka.ModelFiles;
import io.myostream.schemas.Identifiers;
import io.myostream.schemas.Job;
import io.myostream.schemas.JobState;
import io.myostream.schemas.Micros;
import io.myostream.schemas.ModelEntry;
import io.myostream.training.archive.Archive;
import io.myostream.training.label.Labels;
import io.myostream.training.registry.Pretrained;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Turns a request into a job with no id yet, or refuses it. It stores nothing. */
final class JobPlanner {
  private static final TrainingOptions DEFAULT_OPTIONS =
      TrainingOptions.of(Models.DEFAULT, Map.of());

  private final Archive archive;
  private final Labels labels;
  private final ModelFiles files;
  private final StoredJson json;
  private final JobInputs inputs;

  JobPlanner(Archive archive, Labels labels, ModelFiles files, StoredJson json) {
    this.archive = archive;
    this.labels = labels;
    this.files = files;
    this.json = json;
    inputs = new JobInputs(archive);
  }

  Job plan(JobRequest request) {
    String subject = Identifiers.require(request.subject(), "subject");
    if (request.refresh() != null) {
      return refresh(subject, files.require(request.refresh()), request)
          .setDeployTo(request.deployTo())
          .build();
    }
    TrainingOptions options = requireNonNullElse(request.options(), DEFAULT_OPTIONS);
    if (request.from() != null) {
      options = options.following(ModelCard.fromJson(files.require(request.from()).getCard()));
    }
    Split.Kind split = Split.parse(options.split()).kind();
    if (split == Split.Kind.SUBJECT || split == Split.Kind.K_FOLD) {
      throw new IllegalArgumentException(
          "a job makes one model from one subject, so it cannot use the split '"
              + split
              + "', which is for offline evaluation");
    }
    List<String> recordingIds = recordingIds(subject, request);
    if (request.from() == null) {
      options = inputs.suited(options, recordingIds);
    }
    SearchOptions search = request.search();
    if (search != null) {
      // Refuses a space that does not suit the model now, rather than in the job.
      search.spaceFor(options);
    }
    if (!request.pretrainOn().isEmpty() && !request.background().isEmpty()) {
      throw new IllegalArgumentException(
          "pre-training takes no background; give it when the model is fine-tuned for a wearer");
    }
    return draft(subject, options, recordingIds, request.background())
        .setSearch(search == null ? "" : json.write(search))
        .setDeployTo(request.deployTo())
        .setBaseModelId(requireNonNullElse(request.from(), ""))
        .setPooledSubjects(request.pretrainOn())
        .build();
  }

  private List<String> recordingIds(String subject, JobRequest request) {
    if (!request.pretrainOn().isEmpty()) {
      return request.pretrainOn().stream()
          .map(archive::recordingIds)
          .flatMap(List::stream)
          .toList();
    }
    return request.labelIds().isEmpty()
        ? archive.recordingIds(subject)
        : labels.recordingIds(request.labelIds(), subject);
  }

  /** A model that was pre-trained on other people is fine-tuned, since it has no earlier days. */
  private Job.Builder refresh(String subject, ModelEntry model, JobRequest request) {
    requireRefreshable(subject, model);
    TrainingOptions options =
        DEFAULT_OPTIONS.following(ModelCard.fromJson(model.getCard())).splitBy("none");
    List<String> fresh = labels.recordingIds(request.labelIds(), subject);
    boolean own = !Pretrained.is(model);
    List<String> earlier = own ? inputs.learnedBy(model, subject, true) : List.of();
    return keepingBackground(
            model, draft(subject, options, union(earlier, fresh), request.background()))
        .setBaseModelId(model.getModelId())
        .setRecentIds(fresh)
        .setRefresh(own);
  }

  /** Refuses a model that a refresh by this subject cannot update. */
  void requireRefreshable(String subject, ModelEntry model) {
    String id = model.getModelId();
    if (ModelCard.fromJson(model.getCard()).task() != Task.GESTURES) {
      throw new IllegalArgumentException(
          "a refresh is for held gestures, and " + id + " gives none; calibrate in full");
    }
    if (!Pretrained.is(model)) {
      if (!model.getSubject().equals(subject)) {
        throw new IllegalArgumentException(
            id
                + " is a model of '"
                + model.getSubject()
                + "', so '"
                + subject
                + "' cannot refresh it; calibrate in full");
      }
      if (inputs.learnedBy(model, subject, true).isEmpty()) {
        throw new IllegalArgumentException(
            "the archive lacks the recordings that " + id + " learned from; calibrate in full");
      }
    }
  }

  /** Refuses a name that stands for no everyday activity. */
  void requireBackground(List<String> names) {
    names.forEach(inputs::activityOf);
  }

  /**
   * A job that tries to beat a model with one made in the same way, or fine-tuned from a pooled
   * one.
   */
  Job challenge(String subject, ModelEntry model, List<String> recentIds) {
    String baseId =
        model.getSubject().equals(subject) ? model.getBaseModelId() : model.getModelId();
    Optional<ModelEntry> base = files.find(baseId);
    TrainingOptions options = DEFAULT_OPTIONS.following(ModelCard.fromJson(model.getCard()));
    return keepingBackground(
            model, draft(subject, options, archive.recordingIds(subject), List.of()))
        .setBaseModelId(base.map(ModelEntry::getModelId).orElse(""))
        .setChallengedModelId(model.getModelId())
        .setRecentIds(recentIds)
        .build();
  }

  /** A model's successor learns from the same activity of other people. */
  private Job.Builder keepingBackground(ModelEntry model, Job.Builder job) {
    return job.setBackgroundIds(
        union(job.getBackgroundIds(), inputs.learnedBy(model, job.getSubject(), false)));
  }

  static List<String> union(List<String> some, List<String> others) {
    return Stream.concat(some.stream(), others.stream()).distinct().toList();
  }

  private Job.Builder draft(
      String subject, TrainingOptions options, List<String> recordingIds, List<String> background) {
    return Job.newBuilder()
        .setJobId("")
        .setSubject(subject)
        .setOptions(json.write(options))
        .setSearch("")
        .setRecordingIds(recordingIds)
        .setBackgroundIds(
            inputs.background(subject, options.architecture().task(), recordingIds, background))
        .setDeployTo(List.of())
        .setState(JobState.QUEUED)
        .setProgress(0)
        .setMessage("waiting for a worker")
        .setModelId("")
        .setAttempts(0)
        .setCreatedAtMicros(Micros.now());
  }
}
