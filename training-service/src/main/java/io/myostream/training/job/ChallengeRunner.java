package io.myostream.training.job;

import io.micrometer.core.instrument.MeterRegistry;
import io.myostream.classifier.Classifier;
import io.myostream.learning.evaluation.Challenge;
import io.myostream.learning.training.Progress;
import io.myostream.platform.kafka.Table;
import io.myostream.schemas.Job;
import io.myostream.schemas.Micros;
import io.myostream.schemas.Policy;
import io.myostream.schemas.Promotion;
import io.myostream.schemas.Verdict;
import io.myostream.training.registry.Deployments;
import jakarta.inject.Singleton;
import jakarta.ws.rs.NotFoundException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Runs a retraining job: trains a candidate, judges it, and records the verdict. */
@Singleton
final class ChallengeRunner {
  private static final String SUPERSEDED =
      "the model that it was to replace no longer serves any device, or was deployed again"
          + " meanwhile";

  private final Jobs jobs;
  private final JobData data;
  private final Deployments deployments;
  private final Table<Policy> policies;
  private final Table<Promotion> promotions;
  private final MeterRegistry metrics;

  ChallengeRunner(
      Jobs jobs,
      JobData data,
      Deployments deployments,
      Table<Policy> policies,
      Table<Promotion> promotions,
      MeterRegistry metrics) {
    this.jobs = jobs;
    this.data = data;
    this.deployments = deployments;
    this.policies = policies;
    this.promotions = promotions;
    this.metrics = metrics;
  }

  /** A job that is run again after its verdict keeps that verdict. */
  Promotion run(Job job, Progress progress) {
    Promotion verdict = promotions.find(job.getJobId()).orElseGet(() -> judge(job, progress));
    if (verdict.getVerdict() != Verdict.REFUSED && !Jobs.isDeploying(job)) {
      jobs.beginDeploying(job.getJobId(), verdict.getCandidateModelId());
    }
    Promotion carriedOut =
        verdict.getVerdict() == Verdict.REFUSED ? verdict : promote(job, verdict);
    promotions.put(job.getJobId(), carriedOut);
    metrics
        .counter("myostream.training.promotions", "verdict", carriedOut.getVerdict().name())
        .increment();
    return carriedOut;
  }

  /** Returns the verdict with the devices that did get the candidate. It is safe to repeat. */
  private Promotion promote(Job job, Promotion verdict) {
    // Stored first, so that no device ever has a candidate without a record of why.
    promotions.put(job.getJobId(), verdict);
    List<String> reached = new ArrayList<>();
    String obstacle = "";
    for (String device : verdict.getDeviceIds()) {
      try {
        if (deployments.promote(
            device,
            verdict.getCurrentModelId(),
            job.getCreatedAtMicros(),
            verdict.getCandidateModelId(),
            verdict.getVerdict() == Verdict.SHADOWED)) {
          reached.add(device);
        }
      } catch (IllegalArgumentException | NotFoundException e) {
        // One device's settings hold up no other device, and leave no verdict that is untrue.
        obstacle += "; '" + device + "' keeps its model, since " + e.getMessage();
      }
    }
    Promotion.Builder result =
        Promotion.newBuilder(verdict)
            .setDeviceIds(reached)
            .setReason(verdict.getReason() + obstacle);
    if (reached.isEmpty()) {
      result
          .setVerdict(Verdict.REFUSED)
          .setReason(obstacle.isEmpty() ? SUPERSEDED : result.getReason());
    }
    return result.build();
  }

  private Promotion judge(Job job, Progress progress) {
    Challenge.Outcome outcome;
    try (Classifier current = Classifier.load(data.modelFile(job.getChallengedModelId()))) {
      Lessons earlier = data.earlier(job, progress.part(0, 0.05));
      Lessons recent = data.recent(job, progress.part(0.05, 0.1));
      outcome =
          Challenge.run(
              current,
              earlier.recordings(),
              recent.recordings(),
              earlier.background().plus(recent.background()),
              jobs.options(job),
              data.base(job),
              progress.part(0.1, 1));
    }
    Policy policy =
        policies
            .catchUp()
            .get(job.getSubject())
            .orElseThrow(() -> new IllegalArgumentException("its policy has been removed"));
    List<String> devices =
        deployments.servedBy(job.getChallengedModelId(), job.getCreatedAtMicros()).stream()
            // A pre-trained model also serves other wearers, who must not get this one's.
            .filter(
                data.challengesAnothers(job) ? data.recentDevices(job)::contains : device -> true)
            .toList();
    Optional<String> objection =
        devices.isEmpty()
            ? Optional.of(SUPERSEDED)
            : outcome.objection(policy.getMinScore(), policy.getMinGain());
    return new Promotion(
        job.getJobId(),
        job.getSubject(),
        job.getChallengedModelId(),
        objection.isPresent() ? "" : data.publish(job, outcome.candidate()),
        outcome.currentScore(),
        outcome.candidateScore(),
        outcome.repetitions(),
        objection.isPresent()
            ? Verdict.REFUSED
            : policy.getShadow() ? Verdict.SHADOWED : Verdict.PROMOTED,
        objection.orElse(outcome.comparison()),
        objection.isPresent() ? List.of() : devices,
        Micros.now());
  }
}
