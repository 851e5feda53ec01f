package io.myostream.systemtests;

import static io.myostream.systemtests.SharedSystem.HTTP;
import static io.myostream.systemtests.SharedSystem.SYSTEM;
import static io.myostream.systemtests.SharedSystem.TOPICS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.myostream.schemas.Codec;
import io.myostream.schemas.Label;
import io.myostream.schemas.Topic;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** From live signal to a better deployed model. The signal is simulated. */
class LearningLoopIT {
  private static JsonNode verdict(String subject, int number) {
    return await()
        .until(
            () -> HTTP.get("/api/v1/promotions?subject=" + subject).json(),
            all -> all.size() >= number)
        .get(number - 1);
  }

  private static JsonNode deployment(String device) {
    return HTTP.ok("PUT", "deployments/" + device, Map.of("control", Map.of()));
  }

  private static void publish(Label label) {
    TOPICS.publish(Topic.LABELS, label.getLabelId(), Codec.LABEL.encode(label));
  }

  @Test
  void aRotatedArmbandGetsABetterModelByItselfButNotFromShuffledLabels() {
    SharedSystem.importAs("ada");
    String first = SharedSystem.train("ada", "{}");
    SharedSystem.deploy("slipping", first, Map.of("self-fit", "off"));
    SYSTEM.json("policy", "ada", "--new-labels", 24);
    Armband band = new Armband(TOPICS, "slipping");
    assertThat(band.accuracy(band.perform("ada", 1))).isGreaterThan(0.85);

    band.arm.rotate(90);
    List<Label> wrong = band.perform("ada", 4);
    assertThat(band.accuracy(wrong)).isLessThan(0.6);
    List<String> names = new ArrayList<>(wrong.stream().map(Label::getGesture).toList());
    Collections.shuffle(names, new Random(1));
    wrong.forEach(label -> publish(Label.newBuilder(label).setGesture(names.remove(0)).build()));
    assertThat(verdict("ada", 1).path("verdict").asText()).isEqualTo("REFUSED");
    assertThat(deployment("slipping").path("modelId").asText()).isEqualTo(first);

    band.perform("ada", 4).forEach(label -> HTTP.ok("POST", "labels", label));
    JsonNode promoted = verdict("ada", 2);
    assertThat(promoted.path("verdict").asText()).as(promoted::toString).isEqualTo("PROMOTED");
    assertThat(promoted.path("candidateScore").asDouble())
        .isGreaterThan(promoted.path("currentScore").asDouble() + 0.2);
    String second = promoted.path("candidateModelId").asText();
    TOPICS.read(
        Topic.GESTURES,
        band.device,
        record -> Codec.GESTURE.decode(record.value()).getModelId(),
        models -> {
          band.send(200, 0);
          return models.contains(second);
        });
    assertThat(band.accuracy(band.perform("ada", 2))).isGreaterThan(0.85);

    assertThat(SYSTEM.json("rollback", "slipping").at("/0/modelId").asText()).isEqualTo(first);
    HTTP.ok("PUT", "deployments/slipping", Map.of("shadowModelId", second));
    await()
        .untilAsserted(
            () -> {
              band.perform("ada", 1);
              assertThat(HTTP.get("/q/metrics").body())
                  .containsPattern("shadow_windows_total\\{agreed=\"false\"} [1-9]")
                  .containsPattern("shadow_windows_total\\{agreed=\"true\"} [1-9]");
            });
  }

  @Test
  void aLabelSaysWhyItsRepetitionIsPoorOrMissing() {
    Armband band = new Armband(TOPICS, "patchy");
    band.send(2000, 0);
    band.arm.begin("close-hand");
    band.send(1000, 0);
    band.arm.begin("rest");
    band.send(2000, 0);
    band.sent += 100;
    band.send(1000, 0);
    Stream.of(
            new Label("a", "bo", "patchy", "main", 0L, 1000L, "rest"),
            new Label("b", "bo", "patchy", "main", 1000L, 2000L, "open-hand"),
            new Label("c", "bo", "patchy", "main", 2200L, 4500L, "close-hand"),
            new Label("d", "bo", "patchy", "main", 2300L, 2400L, "close-hand"),
            new Label("e", "bo", "patchy", "main", 4600L, 6000L, "rest"),
            new Label("f", "bo", "patchy", "main", 6000L, 5L, "rest"))
        .forEach(LearningLoopIT::publish);

    JsonNode labels =
        await()
            .until(
                () -> HTTP.get("/api/v1/labels?subject=bo").json(),
                all -> !all.findValuesAsText("state").contains("PENDING"));
    assertThat(labels.findValuesAsText("problem"))
        .containsExactly(
            "",
            "the gesture was barely stronger than rest",
            "the gesture was not held all the way through",
            "it overlaps the label c",
            "some of its samples never arrived",
            "a label must cover 1 to 1048576 samples, got startSample 6000 and endSample 5");
    HTTP.ok("DELETE", "labels/c", "");
    await().until(() -> HTTP.get("/api/v1/recordings?subject=bo").json().size() == 2);
  }

  @Test
  void aWearerIsCalibratedFromAPretrainedModelAndThenErased(@TempDir Path folder) {
    SYSTEM.json("import", "--simulated", "--subjects", "simulated-2,simulated-3");
    String base =
        SYSTEM
            .json("train", "simulated-2", "simulated-3", "--pretrain", "everyone")
            .at("/jobs/0/modelId")
            .asText();
    JsonNode result =
        SYSTEM.json(
            "calibrate",
            "cy",
            "--device",
            "fitted",
            "--simulate",
            "--from",
            base,
            "--gestures",
            "wrist-flexion,wrist-extension",
            "--repetitions",
            2,
            "--hold",
            "1.5s",
            "--rest",
            "1.2s");
    String model = result.path("modelId").asText();
    assertThat(result.path("accuracy").asDouble()).isGreaterThan(0.9);
    assertThat(deployment("fitted").path("modelId").asText()).isEqualTo(model);

    Path file = folder.resolve("model.onnx");
    SYSTEM.json("models", model, "--save", file);
    String uploaded = SYSTEM.json("models", "upload", file, "--subject", "cy").path("id").asText();
    SharedSystem.deploy("borrowed", uploaded);
    assertThat(
            HTTP.send(
                    "POST",
                    "models?subject=cy&gestures=a,b&channels=8&rate=1000&window=200",
                    Program.unchecked(() -> Files.readAllBytes(file)))
                .body())
        .contains("takes the shape");
    assertThat(HTTP.send("POST", "models?subject=cy", new byte[] {1, 2, 3}).body())
        .contains("corrupt");
    List<String> ids =
        new ArrayList<>(HTTP.get("/api/v1/recordings?subject=cy").json().findValuesAsText("id"));

    assertThat(SYSTEM.json("subjects", "delete", "cy").path("devicesLeftWithoutModel"))
        .map(JsonNode::asText)
        .containsExactly("borrowed", "fitted");
    for (String list :
        List.of("subjects", "labels", "models", "jobs", "recordings", "calibrations")) {
      assertThat(HTTP.get("/api/v1/" + list).json().findValuesAsText("subject"))
          .doesNotContain("cy");
    }
    assertThat(ids).isNotEmpty();
    Map.of(Topic.ARCHIVE, ids, Topic.MODELS, List.of(model, uploaded))
        .forEach(
            (topic, erased) ->
                TOPICS.read(
                    topic,
                    null,
                    record -> record.value() == null ? record.key() : "",
                    tombstones -> erased.stream().allMatch(id -> tombstones.contains(id + "/0"))));
  }
}
