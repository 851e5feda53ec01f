package io.myostream.training.retraining;

import static org.assertj.core.api.Assertions.assertThat;

import io.myostream.classifier.Task;
import io.myostream.schemas.Job;
import io.myostream.schemas.Label;
import io.myostream.schemas.ModelEntry;
import io.myostream.training.InMemoryService;
import io.myostream.training.device.Profile;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class RetrainerTest extends InMemoryService {
  private final Retrainer retrainer =
      new Retrainer(
          policyTable,
          deploymentTable,
          modelTable,
          recordingTable,
          profiles,
          jobs,
          owned,
          supervisor);
  private final PoliciesResource api = new PoliciesResource(policyTable, retrainer);
  private long sample;

  @AfterEach
  void close() {
    retrainer.close();
  }

  private String wear(String subject) {
    api.set(subject, new PoliciesResource.Rules(4, null, null, null, false));
    return deployments.deploy(subject + "-arm", model(subject)).getModelId();
  }

  private void label(String subject, String... gestures) {
    for (String gesture : gestures) {
      sample++;
      Label label =
          new Label("l" + sample, subject, subject + "-arm", "one", sample, sample + 1, gesture);
      archive.store(recording(subject, 1, gesture), label, sample);
    }
  }

  private List<Job> queuedOnceSettled() {
    retrainer.work();
    retrainer.work();
    return jobs.unfinished();
  }

  @Test
  void oneRetrainingIsQueuedOnceEveryGestureHasEnoughNewLabels() {
    wear("ada");
    label("ada", "rest", "rest", "rest");
    assertThat(api.list().get(0).waitingFor()).isEqualTo("1 more labels");
    label("ada", "close-hand");
    assertThat(api.list().get(0).waitingFor()).isEqualTo("2 new repetitions of close-hand");
    assertThat(queuedOnceSettled()).isEmpty();

    label("ada", "close-hand");

    assertThat(queuedOnceSettled()).hasSize(1);
    assertThat(queuedOnceSettled()).hasSize(1);
  }

  @Test
  void aModelOfALaterReleaseHoldsUpNoOtherSubject() {
    String later = wear("ada");
    wear("bo");
    modelTable.put(
        later,
        ModelEntry.newBuilder(files.require(later)).setCard("{\"formatVersion\": 99}").build());
    label("ada", "rest", "rest", "close-hand", "close-hand");
    label("bo", "rest", "rest", "close-hand", "close-hand");

    assertThat(queuedOnceSettled()).map(Job::getSubject).containsExactly("bo");
    assertThat(api.list().get(0).waitingFor()).isEqualTo("a release that can read " + later);
  }

  @Test
  void aPretrainedModelIsRetrainedForEachWearerThatAProfileNames() {
    String pooled = pretrained();
    for (String subject : List.of("ada", "bo", "unnamed")) {
      wear(subject);
      deployments.deploy(subject + "-arm", pooled);
      label(subject, "rest", "rest", "close-hand", "close-hand");
    }
    profiles.change("ada-arm", new Profile("ada", null, null, null));
    profiles.change("bo-arm", new Profile("bo", null, null, null));

    assertThat(queuedOnceSettled()).map(Job::getSubject).containsExactlyInAnyOrder("ada", "bo");
  }

  @Test
  void heldLabelsDoNotCountForTheEventsModelBesideTheirs() {
    String held = wear("ada");
    deployments.install(
        "ada-arm", model("ada", Task.EVENTS, "close-hand", "rest"), Map.of(), false);
    label("ada", "rest", "rest", "close-hand", "close-hand");

    assertThat(queuedOnceSettled()).map(Job::getChallengedModelId).containsExactly(held);
  }
}
