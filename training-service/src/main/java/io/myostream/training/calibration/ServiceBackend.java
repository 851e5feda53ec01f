package io.myostream.training.calibration;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.myostream.classifier.ModelCard;
import io.myostream.learning.evaluation.Scores;
import io.myostream.platform.kafka.ModelFiles;
import io.myostream.schemas.Job;
import io.myostream.schemas.JobState;
import io.myostream.schemas.Label;
import io.myostream.training.calibration.Backend.LabelCheck;
import io.myostream.training.calibration.Backend.Samples;
import io.myostream.training.calibration.CalibrationStatus.Training;
import io.myostream.training.device.Pauses;
import io.myostream.training.device.Profile;
import io.myostream.training.device.Profiles;
import io.myostream.training.job.JobInputs;
import io.myostream.training.job.JobRequest;
import io.myostream.training.job.Jobs;
import io.myostream.training.label.Labels;
import io.myostream.training.registry.DeploymentChecks;
import io.myostream.training.registry.Deployments;
import io.myostream.training.registry.Warning;
import jakarta.inject.Singleton;
import jakarta.ws.rs.NotFoundException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Gives calibrations the service's own labels, jobs and deployments. */
@Singleton
final class ServiceBackend implements Backend {
  private final Labels labels;
  private final Jobs jobs;
  private final Deployments deployments;
  private final DeploymentChecks checks;
  private final ModelFiles files;
  private final Pauses pauses;
  private final Profiles profiles;
  private final ObjectMapper json;

  ServiceBackend(
      Labels labels,
      Jobs jobs,
      Deployments deployments,
      DeploymentChecks checks,
      ModelFiles files,
      Pauses pauses,
      Profiles profiles,
      ObjectMapper json) {
    this.files = files;
    this.pauses = pauses;
    this.profiles = profiles;
    this.labels = labels;
    this.jobs = jobs;
    this.deployments = deployments;
    this.checks = checks;
    this.json = json;
  }

  @Override
  public void label(String labelId, String subject, String gesture, Samples samples) {
    labels.put(
        Labels.check(
            new Label(
                labelId,
                subject,
                samples.deviceId(),
                samples.sessionId(),
                samples.start(),
                samples.end(),
                gesture)));
  }

  @Override
  public void withdraw(String labelId) {
    labels.remove(labelId);
  }

  @Override
  public Map<String, LabelCheck> labelsOf(String subject) {
    Map<String, LabelCheck> found = new HashMap<>();
    for (Map.Entry<String, Label> one : labels.catchUp().all().entrySet()) {
      if (one.getValue().getSubject().equals(subject)) {
        found.put(
            one.getKey(),
            labels
                .resultOf(one.getKey(), one.getValue())
                .map(
                    result ->
                        new LabelCheck(
                            false,
                            result.getProblem(),
                            result.getCode(),
                            result.getChannelLevels()))
                .orElse(LabelCheck.PENDING));
      }
    }
    return found;
  }

  @Override
  public String submit(JobRequest request) {
    return jobs.submit(request).getJobId();
  }

  @Override
  public Training training(String jobId) {
    try {
      Job job = jobs.get(jobId);
      boolean succeeded = job.getState() == JobState.SUCCEEDED;
      return new Training(
          jobId,
          job.getState() == JobState.QUEUED || job.getState() == JobState.RUNNING,
          job.getProgress(),
          job.getMessage(),
          succeeded ? job.getModelId() : "",
          succeeded && !job.getScores().isEmpty()
              ? json.readValue(job.getScores(), Scores.class)
              : null,
          new TreeMap<>(job.getFigures()));
    } catch (NotFoundException e) {
      return new Training(jobId, false, 0, "its job is no longer kept", "", null, Map.of());
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void cancel(String jobId) {
    try {
      jobs.cancel(jobId);
    } catch (IllegalArgumentException e) {
      if (training(jobId).running()) {
        throw e;
      }
    }
  }

  @Override
  public List<Warning> warnings(String deviceId, String modelId, Map<String, String> settings) {
    List<Warning> warnings = new ArrayList<>();
    try {
      warnings.addAll(checks.of(deviceId, modelId));
      warnings.addAll(deployments.install(deviceId, modelId, settings, true));
    } catch (IllegalArgumentException e) {
      warnings.add(new Warning("does-not-fit", String.valueOf(e.getMessage())));
    } catch (NotFoundException e) {
      // The model has been erased. The calibration can still be read, and deploying says so.
      return List.of();
    }
    return warnings;
  }

  @Override
  public void deploy(
      String deviceId, String subject, String modelId, Map<String, String> settings) {
    deployments.install(deviceId, modelId, settings, false);
    profiles.change(deviceId, new Profile(subject, null, null, null));
  }

  @Override
  public Optional<Serving> serving(String deviceId) {
    return deployments
        .find(deviceId)
        .map(now -> files.require(now.getModelId()))
        .map(
            model ->
                new Serving(
                    model.getModelId(),
                    JobInputs.recordedOutputs(ModelCard.fromJson(model.getCard()))));
  }

  @Override
  public void requirePossible(String subject, Plan plan) {
    jobs.requirePossible(
        subject, plan.background(), plan.mode() == Mode.REFRESH ? plan.from() : null);
  }

  @Override
  public void hold(String deviceId, String holder, Duration time) {
    if (time.isZero()) {
      pauses.release(deviceId, holder);
    } else {
      pauses.hold(deviceId, holder, time);
    }
  }
}
