package io.myostream.training.erasure;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.myostream.platform.kafka.InMemoryTable;
import io.myostream.schemas.Calibration;
import io.myostream.schemas.Label;
import io.myostream.schemas.LabelResult;
import io.myostream.schemas.ModelEntry;
import io.myostream.schemas.Policy;
import io.myostream.schemas.Promotion;
import io.myostream.schemas.Topic;
import io.myostream.schemas.TrialEntry;
import io.myostream.schemas.Verdict;
import io.myostream.schemas.WearerHistory;
import io.myostream.training.InMemoryService;
import io.myostream.training.device.Profile;
import io.myostream.training.job.JobRequest;
import io.myostream.training.wearer.WearerHistories;
import jakarta.ws.rs.NotFoundException;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ErasureTest extends InMemoryService {
  private static final String DAY = "86400000";

  private final RemainingCopies remaining =
      new RemainingCopies(
          "emg",
          topics ->
              Map.of(
                  "emg.frames",
                  Map.of(
                      "cleanup.policy", "delete", "retention.ms", "604800000", "segment.ms", DAY),
                  "emg.gestures",
                  Map.of("cleanup.policy", "delete", "retention.ms", "-1", "segment.ms", DAY),
                  "emg.archive",
                  Map.of(
                      "cleanup.policy",
                      "compact",
                      "max.compaction.lag.ms",
                      DAY,
                      "segment.ms",
                      "604800000"),
                  "emg.models",
                  Map.of(
                      "cleanup.policy",
                      "compact",
                      "max.compaction.lag.ms",
                      "9223372036854775807",
                      "retention.ms",
                      DAY,
                      "segment.ms",
                      DAY)));
  private final InMemoryTable<Calibration> calibrationTable = new InMemoryTable<>();
  private final InMemoryTable<WearerHistory> historyTable = new InMemoryTable<>();
  private final Erasure erasure =
      new Erasure(
          archive,
          labels,
          jobs,
          files,
          deployments,
          policyTable,
          promotionTable,
          calibrationTable,
          profiles,
          new WearerHistories(historyTable),
          remaining);

  @Test
  void aHistoryGoesWithItsWearerAlone() {
    for (String subject : List.of("ada", "bo")) {
      historyTable.put(subject, new WearerHistory(subject, List.of(), List.of(), List.of(), 0L));
    }

    erasure.erase("ada");

    assertThat(historyTable.view()).containsOnlyKeys("bo");
  }

  private void storeEverythingOf(String subject) {
    archive.store(recording(subject, 1, "rest", "close-hand"), null, 0);
    Label label = new Label(subject, subject, subject + "-arm", "one", 0L, 1L, "rest");
    labels.put(label);
    profiles.change(subject + "-arm", new Profile(subject, null, null, null));
    archive.store(tracked(subject), null, 0);
    resultTable.put(subject, new LabelResult(label, "", "", 0f));
    deployments.deploy(subject + "-arm", model(subject));
    String job =
        jobs.submit(new JobRequest(subject, null, null, null, null, null, null, null, null))
            .getJobId();
    trialTable.put(job + "/1", new TrialEntry(job, 1, "", "", "", 0, 0L));
    calibrationTable.put(
        job, new Calibration(job, subject, "arm", "{}", List.of(), 0, null, job, false, 0L, 0L));
    policyTable.put(subject, new Policy(subject, 1, 0L, 0.0, 0.0, false, 0L));
    promotionTable.put(
        job, new Promotion(job, subject, "", "", 0.0, 0.0, 0, Verdict.REFUSED, "", List.of(), 0L));
  }

  private List<Object> everything() {
    return Stream.<Object>concat(
            Stream.of(
                    recordingTable,
                    modelTable,
                    deploymentTable,
                    jobTable,
                    trialTable,
                    labelTable,
                    resultTable,
                    calibrationTable,
                    profileTable,
                    policyTable,
                    promotionTable)
                .map(table -> Map.copyOf(table.view())),
            Stream.of(chunks.keys(Topic.ARCHIVE), chunks.keys(Topic.MODELS)))
        .toList();
  }

  @Test
  void erasureLeavesExactlyWhatOthersHadStored() {
    storeEverythingOf("bo");
    List<Object> before = everything();
    storeEverythingOf("ada");
    String unlisted = model("ada");
    modelTable.put(unlisted, null);

    Erasure.Erased erased = erasure.erase("ada");

    assertThat(everything()).isEqualTo(before);
    assertThat(erased.models()).isEqualTo(2);
    assertThat(erased.devicesLeftWithoutModel()).containsExactly("ada-arm");
    assertThatExceptionOfType(NotFoundException.class).isThrownBy(() -> erasure.erase("ada"));
  }

  @Test
  void recordsOfALaterReleaseAreCountedSinceTheyMayBeThePersons() {
    recordingTable.markUnreadable("whose");

    assertThat(erasure.erase("ada").unreadableRecords()).isEqualTo(1);
  }

  @Test
  void eachCopysDateFollowsFromItsTopicsOwnSettings() {
    Map<String, String> goneBy =
        remaining.after(Instant.parse("2026-01-01T00:00:00Z")).stream()
            .collect(toMap(RemainingCopies.Copy::topic, copy -> String.valueOf(copy.goneBy())));

    assertThat(goneBy)
        .containsEntry("emg.frames", "2026-01-09T01:00:00Z")
        .containsEntry("emg.archive", "2026-01-03T01:00:00Z")
        .containsEntry("emg.gestures", "null")
        .containsEntry("emg.models", "null")
        .containsEntry("emg.window-service-sessions-changelog", "null");
  }

  /** A new topic must be added to the list, or here if it holds nothing of a person. */
  @Test
  void everyTopicButTheDevicesStatusIsAccountedFor() {
    assertThat(remaining.after(Instant.EPOCH))
        .map(RemainingCopies.Copy::topic)
        .containsAll(
            Arrays.stream(Topic.values())
                .filter(
                    topic ->
                        !List.of(Topic.DEVICE_STATUS, Topic.OVERRIDES, Topic.CONTROL_STATUS)
                            .contains(topic))
                .map(topic -> topic.under("emg"))
                .toList());
  }

  @Test
  void anothersModelThatLearnedFromThePersonsActivityIsNamed() {
    String activity = archive.store(recording("ada", 1, "rest"), null, 0);
    String bos = model("bo");
    modelTable.put(
        bos, ModelEntry.newBuilder(files.require(bos)).setRecordingIds(List.of(activity)).build());
    model("cy");

    assertThat(erasure.erase("ada").pretrainedModelsKept()).containsExactly(bos);
  }
}
