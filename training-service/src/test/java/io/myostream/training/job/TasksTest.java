package io.myostream.training.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.myostream.classifier.ModelCard;
import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.recordings.Recording;
import io.myostream.recordings.simulator.SimulatedArm;
import io.myostream.recordings.simulator.SimulatedDataset;
import io.myostream.recordings.simulator.SimulatedDataset.Content;
import io.myostream.schemas.Deployment;
import io.myostream.schemas.Job;
import io.myostream.schemas.JobState;
import io.myostream.schemas.Label;
import io.myostream.schemas.LabelResult;
import io.myostream.schemas.ModelEntry;
import io.myostream.schemas.Policy;
import io.myostream.signal.Signal;
import io.myostream.training.registry.DeploymentChange;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Jobs for each task, on simulated signal. The subject ada has held gestures already. */
class TasksTest extends JobFixture {
  private static final TrainingOptions LDA = TrainingOptions.of("lda", Map.of());
  private static final TrainingOptions RIDGE = TrainingOptions.of("ridge", Map.of());
  private static final TrainingOptions EVENTS =
      TrainingOptions.of("events", Map.of("steps", "60", "units", "16"));

  private long labelled;

  private List<String> store(String subject, Content content) {
    return simulated(subject, content).stream().map(one -> archive.store(one, null, 0)).toList();
  }

  /** Archives a recording as a label from a device would, and returns the label's id. */
  private String label(String device, Recording recording) {
    String id = "l" + ++labelled;
    Label label =
        new Label(id, recording.info().subject(), device, "one", labelled, labelled + 1, "any");
    labels.put(label);
    resultTable.put(id, new LabelResult(label, archive.store(recording, label, labelled), "", 0f));
    return id;
  }

  private static JobRequest request(String subject, TrainingOptions options, String... background) {
    return new JobRequest(
        subject, options, null, List.of("arm"), null, null, null, List.of(background), null);
  }

  private static JobRequest refresh(String subject, String modelId, String labelId) {
    return new JobRequest(subject, null, null, null, List.of(labelId), null, null, null, modelId);
  }

  private Job run(JobRequest request) {
    return finish(jobs.submit(request).getJobId());
  }

  private Job finish(String id) {
    runner.run(id, () -> true);
    Job job = jobs.get(id);
    assertThat(job.getState()).as(job::getMessage).isEqualTo(JobState.SUCCEEDED);
    return job;
  }

  private ModelCard card(Job job) {
    return ModelCard.fromJson(files.require(job.getModelId()).getCard());
  }

  private Job challenge(String subject, String modelId, List<String> labelIds) {
    policyTable.put(subject, new Policy(subject, 1, 0L, 0.01, 0.3, false, 0L));
    jobs.challenge(subject, files.require(modelId), labels.recordingIds(labelIds, subject));
    return finish(jobs.unfinished().get(0).getJobId());
  }

  private static Recording turned(String subject, int repetitions) {
    SimulatedArm arm = new SimulatedArm(5, 2, CHANNELS, RATE);
    arm.rotate(180);
    return recording(arm, subject, repetitions, "rest", "close-hand", "open-hand");
  }

  @Test
  void eachTaskLearnsOnlyFromItsOwnKindOfRecording() {
    Stream.of(Content.BRIEF, Content.BACKGROUND, Content.TRACKING)
        .forEach(content -> store("ada", content));

    Job held = run(request("ada", LDA));
    Job events = run(request("ada", EVENTS));
    Job axes = run(request("ada", RIDGE));

    assertThat(card(held).gestures()).containsExactly("rest", "close-hand", "open-hand");
    assertThat(card(events).gestures())
        .containsExactlyInAnyOrder("snap", "double-tap", "flick", "rest");
    assertThat(card(axes).gestures()).containsExactly("wrist", "hand");
    assertThat(deploymentTable.get("arm").orElseThrow())
        .returns(axes.getModelId(), Deployment::getModelId)
        .returns(events.getModelId(), Deployment::getEventsModelId);
    assertThat(api.results(events.getJobId()).figures())
        .containsKeys("recall:snap", "falsePerHour");
    assertThat(api.report(axes.getJobId())).contains("<svg", "wrist");
  }

  @Test
  void theDefaultModelSuitsRecordingsThatTeachOnlyAnotherTask() {
    store("bo", Content.TRACKING);
    store("cy", Content.BRIEF);

    assertThat(
            Stream.of("ada", "bo", "cy")
                .map(
                    name ->
                        api.submit(true, request(name, (TrainingOptions) null)).options().model()))
        .containsExactly("best", "best-axes", "events");
  }

  @Test
  void aTrackingWearersLagIsMeasuredAndAllowedFor() {
    simulated("bo", Content.TRACKING).forEach(one -> label("arm", one));
    store("cy", Content.TRACKING);

    Map<String, Double> tracked = run(request("bo", RIDGE)).getFigures();
    Map<String, Double> imported = run(request("cy", RIDGE)).getFigures();

    // The simulated wearer reacts after 0.2 s, and their muscles take 0.08 s more.
    assertThat(tracked.get("lagSeconds")).isBetween(0.2, 0.36);
    assertThat(imported).doesNotContainKey("lagSeconds");
  }

  @Test
  void otherPeoplesBackgroundIsLearnedAndKeptByARefresh() {
    List<String> activity = store("daily-1", Content.BACKGROUND);
    store("daily-2", Content.GESTURES);
    Job first = run(request("ada", LDA, "daily-*"));

    Job refreshed = run(refresh("ada", first.getModelId(), label("arm", turned("ada", 1))));

    assertThat(first.getBackgroundIds()).containsExactlyInAnyOrderElementsOf(activity);
    assertThat(List.of(first, refreshed))
        .allMatch(job -> job.getFigures().get("backgroundMinutes") == 2);
    assertThat(refreshed.getRecordingIds()).hasSize(2).containsAll(first.getRecordingIds());
  }

  @Test
  void whatCannotWorkIsRefusedBeforeItIsQueued() {
    store("bo", Content.GESTURES);
    new SimulatedDataset(1, CHANNELS, 2 * RATE)
        .of(Content.BACKGROUND)
        .sources("simulated-1")
        .forEach(one -> archive.store(one, null, 0));
    String bos = run(request("bo", LDA)).getModelId();
    String label = label("arm", turned("ada", 1));

    Map.of(
            request("ada", LDA, "bo"), "no everyday activity of 'bo'",
            request("ada", LDA, "simulated-1"), "400 Hz",
            request("ada", RIDGE, "simulated-1"), "does not learn from background",
            refresh("ada", bos, label), "is a model of 'bo'",
            refresh("ada", model("ada"), label), "lacks the recordings")
        .forEach(
            (request, words) ->
                assertThatIllegalArgumentException()
                    .isThrownBy(() -> jobs.submit(request))
                    .withMessageContaining(words));
  }

  @Test
  void aStrangersCandidateReplacesAPretrainedModelOnTheirOwnDeviceAlone() {
    String pooled =
        run(new JobRequest(
                "all", LDA, null, List.of("arm", "others"), null, null, List.of("ada"), null, null))
            .getModelId();

    Job job = challenge("cy", pooled, List.of(label("arm", turned("cy", 6))));

    assertThat(job.getMessage()).startsWith("PROMOTED");
    assertThat(files.require(modelOf("arm")))
        .returns("cy", ModelEntry::getSubject)
        .returns(pooled, ModelEntry::getBaseModelId);
    assertThat(modelOf("others")).isEqualTo(pooled);
  }

  @Test
  @Tag("thorough")
  void aModelOfAxesIsRetrainedAfterTheBandHasTurned() {
    store("bo", Content.TRACKING);
    String first = run(request("bo", RIDGE)).getModelId();
    Recording round =
        new SimulatedDataset(1, CHANNELS, RATE).of(Content.TRACKING).sources("simulated-1").get(0);
    Signal turned =
        new Signal(
            IntStream.range(0, CHANNELS)
                .mapToObj(c -> round.signal().channel((c + 2) % CHANNELS))
                .toArray(float[][]::new));

    Job job =
        challenge(
            "bo",
            first,
            List.of(
                label(
                    "arm",
                    new Recording(
                        round.info().withSubject("bo"), turned, round.targets().orElseThrow()))));

    assertThat(job.getMessage()).startsWith("PROMOTED");
    assertThat(modelOf("arm")).isEqualTo(job.getModelId());
  }

  @Test
  @Tag("thorough")
  void aBetterEventsModelTakesItsPlaceBesideTheDevicesOwn() {
    String own = run(request("ada", LDA)).getModelId();
    List<Recording> brief = simulated("ada", Content.BRIEF);
    archive.store(brief.get(1), null, 0);
    Job untrained = run(request("ada", EVENTS.with(Map.of("rate", "1e-9")).splitBy("none")));
    ModelEntry entry = files.require(untrained.getModelId());
    modelTable.put(
        entry.getModelId(),
        ModelEntry.newBuilder(entry)
            .setCard(
                entry
                    .getCard()
                    .replaceFirst("\"rate\":\"[^\"]*\"", "\"rate\":\"0.01\"")
                    .replace("\"60\"", "\"200\""))
            .build());

    Job job = challenge("ada", entry.getModelId(), List.of(label("arm", brief.get(0))));

    assertThat(job.getMessage()).startsWith("PROMOTED");
    assertThat(deploymentTable.get("arm").orElseThrow())
        .returns(own, Deployment::getModelId)
        .returns(job.getModelId(), Deployment::getEventsModelId);
  }

  @Test
  void aDeviceWhoseSettingsRefuseTheCandidateHoldsUpNoOther() {
    archive.store(recording("ada", 3, "rest", "close-hand", "open-hand", "pinch-grip"), null, 0);
    String first = run(request("ada", LDA)).getModelId();
    deployments.change(
        "a-paired",
        new DeploymentChange(first, null, Map.of("axis.grip", "pinch-grip"), null),
        false);

    Job job = challenge("ada", first, List.of(label("arm", turned("ada", 6))));

    assertThat(promotionTable.get(job.getJobId()).orElseThrow().getDeviceIds())
        .containsExactly("arm");
    assertThat(job.getMessage()).contains("'a-paired' keeps its model");
    assertThat(modelOf("a-paired")).isEqualTo(first);
  }
}
