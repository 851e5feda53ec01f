package io.myostream.systemtests;

import static io.myostream.systemtests.SharedSystem.HTTP;
import static io.myostream.systemtests.SharedSystem.SYSTEM;
import static io.myostream.systemtests.SharedSystem.TOPICS;
import static org.assertj.core.api.Assertions.assertThat;

import io.myostream.classifier.Decision;
import io.myostream.schemas.Codec;
import io.myostream.schemas.Gesture;
import io.myostream.schemas.GestureState;
import io.myostream.schemas.Topic;
import io.myostream.signal.Signal;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A model with no rest class holds still in the pauses of a real recording. */
@Tag("thorough")
class RelaxedArmIT {
  private static final String DEVICE = "relaxed-arm";
  private static final int RATE = 2000;
  private static final int WINDOW = RATE / 5;

  /** The file is contractions and pauses in turn, each this long. */
  private static final int PHASE = 3 * RATE;

  @Test
  void thePausesHoldStillAndTheContractionsMove() {
    Path file = Program.data("biopatrec").resolve("1.mat");
    SYSTEM.json("import", file, "--as", "no-rest");
    String model = SharedSystem.train("no-rest", "{}");
    deploy(model);

    long samples =
        SYSTEM.json("replay", file, "--device", DEVICE, "--speed", "max").path("samples").asLong();

    List<Gesture> all =
        TOPICS.gestures(Topic.GESTURES, DEVICE, last -> last.getEndSample() == samples);
    double inContractions = movingShare(all, 0);
    double inPauses = movingShare(all, 1);
    System.out.printf(
        "moving: %.4f of the pauses, %.4f of the contractions%n", inPauses, inContractions);
    assertThat(inPauses).isLessThan(0.05);
    assertThat(inContractions).isGreaterThanOrEqualTo(0.85);
  }

  /** With no time limits, since a stale or lost window would hold still for another reason. */
  private static void deploy(String model) {
    HTTP.ok(
        "PUT",
        "deployments/" + DEVICE,
        Map.of("modelId", model, "control", Map.of("max-age", "3600s", "silence", "3600s")));
    Signal probe = new Signal(new float[4][WINDOW]);
    TOPICS.read(
        Topic.GESTURES,
        DEVICE,
        record -> Codec.GESTURE.decode(record.value()).getModelId(),
        models -> {
          TOPICS.publish(
              Topic.FRAMES,
              DEVICE,
              Armband.frame(DEVICE, UUID.randomUUID().toString(), 0, probe, RATE, 0));
          return models.contains(model);
        });
  }

  /** Of the windows that lie in the middle half of the even or the odd phases. */
  private static double movingShare(List<Gesture> all, int parity) {
    List<Gesture> inside =
        all.stream()
            .filter(one -> one.getEndSample() / PHASE % 2 == parity)
            .filter(one -> one.getEndSample() % PHASE - WINDOW >= PHASE / 4)
            .filter(one -> one.getEndSample() % PHASE <= 3 * PHASE / 4)
            .toList();
    assertThat(inside)
        .hasSizeGreaterThan(900)
        .noneMatch(one -> one.getState() == GestureState.STALE);
    return (double) inside.stream().filter(one -> !Decision.isRest(one.getGesture())).count()
        / inside.size();
  }
}
