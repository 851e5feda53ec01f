package io.myostream.training.erasure;

import io.myostream.platform.kafka.ModelFiles;
import io.myostream.platform.kafka.Table;
import io.myostream.schemas.ArchiveEntry;
import io.myostream.schemas.Calibration;
import io.myostream.schemas.ModelEntry;
import io.myostream.schemas.Policy;
import io.myostream.schemas.Promotion;
import io.myostream.training.archive.Archive;
import io.myostream.training.device.Profiles;
import io.myostream.training.job.Jobs;
import io.myostream.training.label.Labels;
import io.myostream.training.registry.Deployments;
import io.myostream.training.wearer.WearerHistories;
import jakarta.inject.Singleton;
import jakarta.ws.rs.NotFoundException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Writes a tombstone for every record of a subject. If it breaks off, it can be run again. */
@Singleton
public final class Erasure {
  /**
   * What was erased.
   *
   * @param devicesLeftWithoutModel they get no gestures until they have another
   * @param pretrainedModelsKept others' models that learned from this subject, or descend from one
   *     that did
   * @param unreadableRecords records that a later release wrote, of whichever subject; if there are
   *     any, erase again with that release
   * @param remaining where bytes stay on the brokers' disks, and until when
   */
  public record Erased(
      String subject,
      int recordings,
      int labels,
      int models,
      int jobs,
      List<String> devicesLeftWithoutModel,
      List<String> pretrainedModelsKept,
      int unreadableRecords,
      List<RemainingCopies.Copy> remaining) {}

  private final Archive archive;
  private final Labels labels;
  private final Jobs jobs;
  private final ModelFiles files;
  private final Deployments deployments;
  private final Table<Policy> policies;
  private final Table<Promotion> promotions;
  private final Table<Calibration> calibrations;
  private final Profiles profiles;
  private final WearerHistories histories;
  private final RemainingCopies remaining;

  public Erasure(
      Archive archive,
      Labels labels,
      Jobs jobs,
      ModelFiles files,
      Deployments deployments,
      Table<Policy> policies,
      Table<Promotion> promotions,
      Table<Calibration> calibrations,
      Profiles profiles,
      WearerHistories histories,
      RemainingCopies remaining) {
    this.histories = histories;
    this.profiles = profiles;
    this.calibrations = calibrations;
    this.remaining = remaining;
    this.archive = archive;
    this.labels = labels;
    this.jobs = jobs;
    this.files = files;
    this.deployments = deployments;
    this.policies = policies;
    this.promotions = promotions;
  }

  /**
   * Erases first what could make more: calibrations, the policy, labels and jobs. Refuses an
   * unknown subject.
   */
  public Erased erase(String subject) {
    int others = calibrations.removeIf(calibration -> calibration.getSubject().equals(subject));
    others += policies.removeIf(policy -> policy.getSubject().equals(subject));
    others += profiles.forget(subject);
    int labelCount = labels.erase(subject);
    int jobCount = jobs.erase(subject);
    List<ModelEntry> own =
        files.list().stream().filter(model -> model.getSubject().equals(subject)).toList();
    List<String> kept = othersThatLearnedFrom(subject);
    List<String> leftWithoutModel =
        deployments.removeModels(
            own.stream().map(ModelEntry::getModelId).collect(Collectors.toSet()));
    own.forEach(files::erase);
    int recordings = archive.erase(entry -> entry.getSubject().equals(subject));
    others += promotions.removeIf(promotion -> promotion.getSubject().equals(subject));
    // After the profiles and models, from which a history could be made again.
    others += histories.erase(subject);
    int models = own.size() + files.eraseUnlisted(subject);
    int unreadable =
        archive.unreadableCount()
            + labels.unreadableIds().size()
            + jobs.unreadableCount()
            + files.unreadableCount()
            + calibrations.unreadableKeys().size()
            + policies.unreadableKeys().size()
            + histories.unreadableCount()
            + promotions.unreadableKeys().size();
    if (others + labelCount + jobCount + models + recordings + unreadable == 0) {
      throw new NotFoundException("nothing is stored of '" + subject + "'");
    }
    return new Erased(
        subject,
        recordings,
        labelCount,
        models,
        jobCount,
        leftWithoutModel,
        kept,
        unreadable,
        remaining.after(Instant.now()));
  }

  private List<String> othersThatLearnedFrom(String subject) {
    Set<String> recordings =
        archive.list(subject).stream()
            .map(ArchiveEntry::getRecordingId)
            .collect(Collectors.toSet());
    Set<String> touched = new HashSet<>();
    List<String> others = new ArrayList<>();
    // Oldest first, so a model comes after the one that it started from.
    for (ModelEntry model : files.list()) {
      if (model.getSubject().equals(subject)) {
        touched.add(model.getModelId());
      } else if (model.getPooledSubjects().contains(subject)
          || model.getRecordingIds().stream().anyMatch(recordings::contains)
          || touched.contains(model.getBaseModelId())) {
        touched.add(model.getModelId());
        others.add(model.getModelId());
      }
    }
    return others;
  }
}
