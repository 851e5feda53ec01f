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
import java.util.List;
import java.util.Optional;

/** Runs a retraining job: trains a candidate, judges it, and records the verdict. */
@Singleton
final class ChallengeRunner {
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
    if (verdict.getVerdict() != Verdict.REFUSED) {
      verdict
          .getDeviceIds()
          .forEach(
              device ->
                  deployments.promote(
                      device,
                      verdict.getCurrentModelId(),
                      verdict.getCandidateModelId(),
                      verdict.getVerdict() == Verdict.SHADOWED));
    }
    return verdict;
  }

  private Promotion judge(Job job, Progress progress) {
    Challenge.Outcome outcome;
    try (Classifier current = Classifier.load(data.modelFile(job.getChallengedModelId()))) {
      outcome =
          Challenge.run(
              current,
              data.load(
                  job.getRecordingIds().stream()
                      .filter(id -> !job.getRecentIds().contains(id))
                      .toList(),
                  progress.part(0, 0.05)),
              data.load(job.getRecentIds(), progress.part(0.05, 0.1)),
              jobs.options(job),
              data.base(job),
              progress.part(0.1, 1));
    }
    Policy policy =
        policies
            .catchUp()
            .get(job.getSubject())
            .orElseThrow(() -> new IllegalArgumentException("its policy has been removed"));
    List<String> devices = deployments.servedBy(job.getChallengedModelId());
    Optional<String> objection =
        devices.isEmpty()
            ? Optional.of("the model that it was to replace no longer serves any device")
            : outcome.objection(policy.getMinScore(), policy.getMinGain());
    Promotion verdict =
        new Promotion(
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
    promotions.put(job.getJobId(), verdict);
    metrics
        .counter("myostream.training.promotions", "verdict", verdict.getVerdict().name())
        .increment();
    return verdict;
  }
}
