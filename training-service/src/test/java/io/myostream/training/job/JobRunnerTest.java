package io.myostream.training.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.myostream.recordings.simulator.SimulatedArm;
import io.myostream.schemas.Job;
import io.myostream.schemas.JobState;
import io.myostream.schemas.Policy;
import io.myostream.schemas.Verdict;
import io.myostream.training.registry.Warning;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;

class JobRunnerTest extends JobFixture {
  private Job run(String id) {
    runner.run(id, () -> true);
    return jobs.get(id);
  }

  @Test
  void aJobTrainsPublishesAndDeploys() {
    Job job = run(submit("arm"));

    assertThat(job.getState()).as(job::getMessage).isEqualTo(JobState.SUCCEEDED);
    assertThat(modelOf("arm")).isEqualTo(job.getModelId()).startsWith("lda-");
    assertThat(api.results(job.getJobId()).scores()).isNotNull();
    assertThat(api.get(job.getJobId()).warnings())
        .map(Warning::code)
        .containsExactly("unknown-device");
  }

  @Test
  void aJobCancelledAfterItsLastReportOfProgressDeploysNothing() {
    String id = submit("arm");
    modelTable.onChange(published -> jobs.cancel(id));

    assertThat(run(id).getState()).isEqualTo(JobState.CANCELLED);
    assertThat(files.list()).hasSize(1);
    assertThat(deploymentTable.view()).isEmpty();
  }

  @Test
  void ofACancellationAndADeploymentThatRaceExactlyOneWins() {
    String cancelled = submit("arm");
    jobTable.raceNextUpdate(() -> jobs.cancel(cancelled));
    assertThatExceptionOfType(CancellationException.class)
        .isThrownBy(() -> jobs.beginDeploying(cancelled, "lda-1"));

    String deploying = submit("arm");
    jobTable.raceNextUpdate(() -> jobs.beginDeploying(deploying, "lda-1"));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> jobs.cancel(deploying))
        .withMessageContaining("already deploying");
  }

  @Test
  void ofTwoWorkersOnOneJobOnlyOneMayDeploy() {
    String id = submit("arm");
    jobs.beginDeploying(id, "lda-1");

    assertThatExceptionOfType(CancellationException.class)
        .isThrownBy(() -> jobs.beginDeploying(id, "lda-1"));
  }

  @Test
  void aJobInterruptedWhileDeployingDoesNotDeployAgain() {
    String trained = model("ada");
    String rolledBackTo = model("ada");
    String id = submit("left", "right");
    jobs.beginDeploying(id, trained);
    deployments.deploy("left", trained);
    deployments.deploy("right", rolledBackTo);

    Job job = run(id);

    assertThat(job.getState()).isEqualTo(JobState.FAILED);
    assertThat(job.getMessage()).contains(trained).endsWith("does not serve right");
    assertThat(modelOf("right")).isEqualTo(rolledBackTo);
  }

  @Test
  void aCancellationAsTheReleaseStoredItStillHolds() {
    String id = submit("arm");
    jobTable.put(id + "/cancel", Job.newBuilder(jobs.get(id)).setState(JobState.CANCELLED).build());

    assertThat(run(id).getState()).isEqualTo(JobState.CANCELLED);
    assertThat(api.list()).hasSize(1);
    assertThat(deploymentTable.view()).isEmpty();
  }

  @Test
  void aJobWhosePartitionMovesIsLeftForTheNextOwnerUpToFiveTimes() {
    String id = submit();
    for (int attempt = 0; attempt < 5; attempt++) {
      runner.run(id, () -> false);
      assertThat(jobs.isUnfinished(id)).isTrue();
    }

    assertThat(run(id).getMessage()).contains("stopped 5 times");
  }

  @Test
  void anErrorOrALibrarysComplaintFailsTheJobAsABug() {
    String first = submit();
    runner.run(
        first,
        () -> {
          throw new StackOverflowError();
        });
    String second = submit();
    runner.run(second, () -> Integer.parseInt("bug") > 0);

    assertThat(List.of(jobs.get(first), jobs.get(second)))
        .allMatch(job -> job.getState() == JobState.FAILED)
        .allMatch(job -> job.getMessage().endsWith("the service's log has more"));
  }

  @Test
  void aDryRunWarnsFromTheRecordingsAndQueuesNothing() {
    archive.store(recording("bo", 2, "close-hand", "open-hand"), null, 0);
    streaming("arm", "one");
    deployments.deploy("arm", model("ada"));

    JobsResource.Status dry = api.submit(true, request("bo", "arm", "leg"));

    assertThat(dry.id()).isEmpty();
    assertThat(dry.warnings())
        .map(Warning::code)
        .containsExactly("other-wearer", "no-rest", "unknown-device", "no-rest");
    assertThat(api.list()).isEmpty();
    assertThat(api.submit(false, request("ada", "arm")).warnings()).isEmpty();
    assertThat(api.list()).hasSize(1);
  }

  /** Deploys a model, turns the armband, and queues a retraining that will win. */
  private String challenge() {
    String current = run(submit("arm")).getModelId();
    policyTable.put("ada", new Policy("ada", 1, 0L, 0.01, 0.5, false, 0L));
    SimulatedArm turned = new SimulatedArm(1, 2, CHANNELS, RATE);
    turned.rotate(180);
    String recent =
        archive.store(recording(turned, "ada", 6, "rest", "close-hand", "open-hand"), null, 0);
    jobs.challenge("ada", files.require(current), List.of(recent));
    return jobs.unfinished().get(0).getJobId();
  }

  @Test
  void aBetterCandidateIsPromotedWithItsVerdict() {
    Job job = run(challenge());

    assertThat(job.getMessage()).startsWith("PROMOTED");
    assertThat(modelOf("arm")).isEqualTo(job.getModelId());
    assertThat(promotionTable.get(job.getJobId()).orElseThrow().getDeviceIds())
        .containsExactly("arm");
  }

  @Test
  void aCancelledRetrainingPromotesNothing() {
    String id = challenge();
    String before = modelOf("arm");
    modelTable.onChange(published -> jobs.cancel(id));

    assertThat(run(id).getState()).isEqualTo(JobState.CANCELLED);
    assertThat(modelOf("arm")).isEqualTo(before);
    assertThat(promotionTable.view()).isEmpty();
  }

  @Test
  void aVerdictDoesNotClaimADeviceThatGotAnotherModelFirst() {
    String id = challenge();
    String chosen = model("ada");
    deploymentTable.raceNextUpdate(() -> deployments.deploy("arm", chosen));

    run(id);

    assertThat(modelOf("arm")).isEqualTo(chosen);
    assertThat(promotionTable.get(id).orElseThrow().getVerdict()).isEqualTo(Verdict.REFUSED);
  }
}
