package io.myostream.training.wearer;

import io.myostream.classifier.ModelCard;
import io.myostream.platform.kafka.Table;
import io.myostream.schemas.Calibration;
import io.myostream.schemas.CalibrationScore;
import io.myostream.schemas.Deployment;
import io.myostream.schemas.DeviceProfile;
import io.myostream.schemas.Job;
import io.myostream.schemas.ModelEntry;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds in the other tables whose each device is, and what each wearer's calibrations scored. */
@Singleton
final class Wearers {
  /** A card has one of these if it was tested, by its model's task. */
  private static final List<String> MEASURES = List.of("meanR2", "recall", "accuracy");

  private final Table<DeviceProfile> profiles;
  private final Table<Deployment> deployments;
  private final Table<ModelEntry> models;
  private final Table<Calibration> calibrations;
  private final Table<Job> jobs;

  Wearers(
      Table<DeviceProfile> profiles,
      Table<Deployment> deployments,
      Table<ModelEntry> models,
      Table<Calibration> calibrations,
      Table<Job> jobs) {
    this.profiles = profiles;
    this.deployments = deployments;
    this.models = models;
    this.calibrations = calibrations;
    this.jobs = jobs;
  }

  Wearers catchUp() {
    Stream.of(profiles, deployments, models, calibrations, jobs).forEach(Table::catchUp);
    return this;
  }

  /** The wearer in its profile, or else the person whose model serves it. */
  Optional<String> of(String deviceId) {
    return profiles
        .get(deviceId)
        .map(DeviceProfile::getWearer)
        .filter(wearer -> !wearer.isEmpty())
        .or(
            () ->
                deployments
                    .get(deviceId)
                    .flatMap(one -> models.get(one.getModelId()))
                    .map(ModelEntry::getSubject));
  }

  /** Each wearer's devices, in order. */
  Map<String, List<String>> devices() {
    Map<String, List<String>> devices = new HashMap<>();
    Stream.concat(profiles.view().keySet().stream(), deployments.view().keySet().stream())
        .distinct()
        .sorted()
        .forEach(
            id ->
                of(id)
                    .ifPresent(
                        wearer ->
                            devices.computeIfAbsent(wearer, any -> new ArrayList<>()).add(id)));
    return devices;
  }

  boolean hasModel(String deviceId) {
    return deployments.get(deviceId).isPresent();
  }

  /** The scores of the calibrations that are still stored, by wearer. */
  Map<String, List<CalibrationScore>> scores() {
    Map<String, List<CalibrationScore>> scores = new HashMap<>();
    calibrations
        .values()
        .forEach(
            one ->
                jobs.get(one.getJobId())
                    .flatMap(job -> models.get(job.getModelId()))
                    .flatMap(model -> scoreOf(one, model))
                    .ifPresent(
                        score ->
                            scores
                                .computeIfAbsent(one.getSubject(), any -> new ArrayList<>())
                                .add(score)));
    return scores;
  }

  boolean isStored(CalibrationScore score) {
    return models.get(score.getModelId()).isPresent();
  }

  private static Optional<CalibrationScore> scoreOf(Calibration calibration, ModelEntry model) {
    Map<String, Double> scores;
    try {
      scores = ModelCard.fromJson(model.getCard()).scores();
    } catch (IllegalArgumentException laterRelease) {
      return Optional.empty();
    }
    return MEASURES.stream()
        .filter(scores::containsKey)
        .findFirst()
        .map(
            measure ->
                new CalibrationScore(
                    model.getCreatedAtMicros(),
                    calibration.getDeviceId(),
                    model.getModelId(),
                    measure,
                    scores.get(measure)));
  }
}
