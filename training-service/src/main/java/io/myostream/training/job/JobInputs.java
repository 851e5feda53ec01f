package io.myostream.training.job;

import static java.util.Objects.requireNonNullElse;

import io.myostream.classifier.Decision;
import io.myostream.classifier.ModelCard;
import io.myostream.classifier.Task;
import io.myostream.learning.data.Background;
import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.model.EventNetwork;
import io.myostream.learning.model.Models;
import io.myostream.recordings.RecordingInfo;
import io.myostream.recordings.RecordingKind;
import io.myostream.recordings.Span;
import io.myostream.schemas.ArchiveEntry;
import io.myostream.schemas.ModelEntry;
import io.myostream.signal.problem.InvalidInputException;
import io.myostream.training.archive.Archive;
import io.myostream.training.archive.Entries;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;

/** Chooses, from the archive's index alone, which recordings a job uses. */
public final class JobInputs {
  private final Archive archive;

  JobInputs(Archive archive) {
    this.archive = archive;
  }

  /** Whether a model of this task can learn its outputs from a recording. */
  public static boolean teaches(RecordingInfo info, Task task) {
    return switch (task) {
      case GESTURES -> info.kind() == RecordingKind.HELD && hasGestures(info);
      case EVENTS -> info.kind() == RecordingKind.BRIEF && hasGestures(info);
      case AXES -> !info.targets().isEmpty();
    };
  }

  /** The outputs of a model that it learns from repetitions of their own. */
  public static List<String> recordedOutputs(ModelCard card) {
    return card.gestures().stream()
        .filter(name -> !(card.task() == Task.EVENTS && Decision.isRest(name)))
        .filter(name -> !(card.settings().containsKey("pairs") && name.contains("+")))
        .toList();
  }

  private static boolean hasGestures(RecordingInfo info) {
    return info.spans().stream().anyMatch(span -> !span.isBackground());
  }

  /** Whether a model of this task should ignore some of a recording. */
  static boolean isUnmeant(RecordingInfo info, Task task) {
    return hasBackground(info) || (task == Task.EVENTS && teaches(info, Task.GESTURES));
  }

  private static boolean hasBackground(RecordingInfo info) {
    return info.kind() == RecordingKind.BACKGROUND
        || info.spans().stream().anyMatch(Span::isBackground);
  }

  /** The default model becomes that of another task where the recordings teach nothing else. */
  TrainingOptions suited(TrainingOptions options, List<String> recordingIds) {
    List<RecordingInfo> infos = archive.entries(recordingIds).stream().map(Entries::info).toList();
    Predicate<Task> taught = task -> infos.stream().anyMatch(info -> teaches(info, task));
    if (!options.model().equals(Models.DEFAULT)
        || !options.settings().isEmpty()
        || taught.test(Task.GESTURES)) {
      return options;
    }
    if (taught.test(Task.EVENTS)) {
      return withModel(options, EventNetwork.NAME);
    }
    return taught.test(Task.AXES) ? withModel(options, Models.DEFAULT_FOR_AXES) : options;
  }

  /** The same options for another model. */
  public static TrainingOptions withModel(TrainingOptions options, String model) {
    return new TrainingOptions(
        model,
        options.settings(),
        options.recipe(),
        options.split(),
        options.seed(),
        options.repetitions(),
        options.int8());
  }

  /**
   * The recordings in which nothing is meant, besides those that the job has already: the subject's
   * own, and those of the named subjects. To a model of brief gestures, that includes held ones.
   * Refuses a name that has no everyday activity, or activity from another kind of device.
   */
  List<String> background(
      String subject, Task task, List<String> recordingIds, List<String> names) {
    if (task == Task.AXES) {
      if (!names.isEmpty()) {
        throw new IllegalArgumentException(
            "a model of axes does not learn from background; leave it out, and use a wake gesture");
      }
      return List.of();
    }
    List<RecordingInfo> own = archive.entries(recordingIds).stream().map(Entries::info).toList();
    RecordingInfo taught =
        own.stream().filter(info -> teaches(info, task)).findFirst().orElse(null);
    Set<String> ids = new TreeSet<>();
    for (ArchiveEntry entry : archive.list(subject)) {
      RecordingInfo info = Entries.info(entry);
      if (isUnmeant(info, task) && taught != null && fits(info, taught)) {
        ids.add(entry.getRecordingId());
      }
    }
    for (String name : names) {
      for (ArchiveEntry entry : activityOf(name)) {
        own.stream()
            .findFirst()
            .ifPresent(
                first ->
                    Background.requireFits(Entries.info(entry), requireNonNullElse(taught, first)));
        ids.add(entry.getRecordingId());
      }
    }
    recordingIds.forEach(ids::remove);
    return List.copyOf(ids);
  }

  /** The recordings of everyday activity that a name stands for, or a refusal. */
  List<ArchiveEntry> activityOf(String name) {
    String prefix = name.substring(0, name.length() - 1);
    List<ArchiveEntry> found =
        archive.list(null).stream()
            .filter(
                entry ->
                    name.endsWith("*")
                        ? entry.getSubject().startsWith(prefix)
                        : entry.getSubject().equals(name))
            .filter(entry -> hasBackground(Entries.info(entry)))
            .toList();
    if (found.isEmpty()) {
      throw new IllegalArgumentException(
          "the archive has no everyday activity of '"
              + name
              + "'; import some with the kind background");
    }
    return found;
  }

  private static boolean fits(RecordingInfo background, RecordingInfo gestures) {
    try {
      Background.requireFits(background, gestures);
      return true;
    } catch (InvalidInputException e) {
      return false;
    }
  }

  /** Those of a model's recordings that are still there, and are this subject's or are not. */
  List<String> learnedBy(ModelEntry model, String subject, boolean own) {
    return archive.entries(model.getRecordingIds()).stream()
        .filter(entry -> entry.getSubject().equals(subject) == own)
        .filter(entry -> own || hasBackground(Entries.info(entry)))
        .map(ArchiveEntry::getRecordingId)
        .toList();
  }
}
