package io.myostream.training.job;

import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.training.InMemoryService;
import java.util.List;
import java.util.Map;

/** The parts that run jobs, and a subject with simulated recordings. */
abstract class JobFixture extends InMemoryService {
  final Trials trials = new Trials(trialTable, json);
  final JobData data = new JobData(jobs, archive, files);
  final TrialWorker worker = new TrialWorker(jobs, trials, data, metrics);
  final JobRunner runner =
      new JobRunner(
          jobs,
          trials,
          data,
          new ChallengeRunner(jobs, data, deployments, policyTable, promotionTable, metrics),
          deployments,
          json,
          metrics);
  final JobsResource api = new JobsResource(jobs, trials, archive, files, checks, json);

  JobFixture() {
    archive.store(recording("ada", 3, "rest", "close-hand", "open-hand"), null, 0);
  }

  static JobRequest request(String subject, String... deployTo) {
    return new JobRequest(
        subject,
        TrainingOptions.of("lda", Map.of()),
        null,
        List.of(deployTo),
        null,
        null,
        null,
        null,
        null);
  }

  String submit(String... deployTo) {
    return jobs.submit(request("ada", deployTo)).getJobId();
  }
}
