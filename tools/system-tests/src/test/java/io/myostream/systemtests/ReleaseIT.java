package io.myostream.systemtests;

import static io.myostream.systemtests.ReleaseFolder.DEVICE;
import static io.myostream.systemtests.ReleaseFolder.SESSION;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.myostream.schemas.Gesture;
import io.myostream.schemas.GestureState;
import io.myostream.schemas.Topic;
import io.myostream.signal.Sha256;
import io.myostream.signal.Signal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The two promises: what a release stored opens whole, and no name that it offered has gone. The
 * tests share one system for each release, so those that only read come first.
 */
@SideBySide
@ParameterizedClass
@MethodSource("io.myostream.systemtests.ReleaseFolder#archives")
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ReleaseIT {
  /** Processors differ in the last digits of a float. */
  private static final double TOLERANCE = 1e-4;

  private static ReleaseFolder system;

  @Parameter Path archive;

  @TempDir static Path folders;

  @BeforeParameterizedClassInvocation
  static void open(Path archive) throws IOException {
    system = ReleaseFolder.open(archive, Files.createTempDirectory(folders, "release"));
  }

  @AfterParameterizedClassInvocation
  static void close() throws Exception {
    if (system != null) {
      system.close();
    }
  }

  /** Today's answer may have further keys, but none less and no other value. */
  private static void assertHolds(String where, JsonNode today, JsonNode then) {
    if (then.isObject()) {
      then.forEachEntry((key, value) -> assertHolds(where + "." + key, today.path(key), value));
    } else if (then.isArray()) {
      assertThat(today.size()).as("the length of %s", where).isEqualTo(then.size());
      for (int i = 0; i < then.size(); i++) {
        assertHolds(where + "[" + i + "]", today.path(i), then.get(i));
      }
    } else if (then.isFloatingPointNumber() && today.isNumber()) {
      assertThat(today.asDouble()).as(where).isCloseTo(then.asDouble(), within(TOLERANCE));
    } else {
      assertThat(today).as(where).isEqualTo(then);
    }
  }

  @Test
  @Order(1)
  void everythingStoredIsListedAsItWas() {
    system
        .expected("/answers")
        .forEachEntry(
            (path, then) -> assertHolds(path, system.http().get("/api/v1/" + path).json(), then));
    assertThat(system.expected("/answers/recordings"))
        .isNotEmpty()
        .allSatisfy(
            one ->
                assertThat(
                        Sha256.of(
                            system.download("recordings/" + one.path("id").asText() + "/samples")))
                    .isEqualTo(one.path("sha256").asText()));
  }

  @Test
  @Order(1)
  void everyModelFileGivesTheProbabilitiesThatItGave() {
    JsonNode models = system.expected("/probabilities");

    assertThat(models).isNotEmpty();
    models.forEachEntry(
        (id, then) -> assertHolds(id, Program.JSON.valueToTree(system.probabilities(id)), then));
  }

  @Test
  @Order(1)
  void theTokensKeepTheirRoles() {
    Http gateway = system.http().as(system.expected("/gatewayToken").asText());

    assertThat(gateway.get("/api/v1/models").status()).isEqualTo(403);
    assertThat(gateway.as("unknown").get("/api/v1/models").status()).isEqualTo(401);
  }

  @Test
  @Order(1)
  void theManifestIsReadAsItWasAndASearchResumesFromTheJournal() throws IOException {
    assertHolds(
        "inspect",
        Command.json("inspect", system.file("dataset")),
        system.expected("/inspection").<ObjectNode>deepCopy().without("warnings"));
    List<String> released = Files.readAllLines(system.file("journal.trials"));

    JsonNode trials = system.searchWithJournal().path("trials");

    // The defaults now come first, and the released outcomes serve as each trial's first fold.
    assertThat(trials.path(1).path("settings"))
        .isEqualTo(system.expected("/journalTrials/0/settings"));
    assertThat(trials.path(1).path("delayMs"))
        .as("a time that was measured then")
        .isEqualTo(system.expected("/journalTrials/0/delayMs"));
    assertThat(Files.readAllLines(system.file("journal.trials"))).containsSequence(released);
  }

  /** Without its snapshot the session would lose its first windows, and its filters would ring. */
  @Test
  @Order(2)
  void aSessionGoesOnFromItsSnapshotAsIfNothingHadStopped() {
    Signal probe = system.probe();
    int half = probe.length() / 2;
    ObjectNode then =
        system.expected("/probabilities/" + system.expected("/network").asText()).deepCopy();
    then.properties().removeIf(window -> Long.parseLong(window.getKey()) <= half);

    system.send(SESSION, probe, half, probe.length());

    ObjectNode served = Program.JSON.createObjectNode();
    for (Gesture gesture :
        system
            .topics()
            .gestures(Topic.GESTURES, DEVICE, one -> one.getEndSample() == probe.length())) {
      if (gesture.getState() != GestureState.LOST) {
        served.set(
            String.valueOf(gesture.getEndSample()),
            Program.JSON.valueToTree(gesture.getProbabilities()));
      }
    }
    assertThat(then).isNotEmpty();
    assertHolds("the window that ends at", served, then);
  }

  @Test
  @Order(3)
  void aRollbackFollowsTheStoredHistory() {
    assertThat(
            system
                .http()
                .ok("POST", "deployments/" + DEVICE + "/rollback", Map.of())
                .path("modelId"))
        .isEqualTo(system.expected("/answers/deployments/0/previousModelIds/0"));
  }

  @Test
  @Order(3)
  void newModelsLearnFromTheStoredRecordingsLabelsAndModels() {
    Map<String, Object> fromLabels =
        Map.of(
            "subject",
            "ada",
            "labelIds",
            system.expected("/answers/labels").findValuesAsText("labelId"));
    List<JsonNode> models = new ArrayList<>();
    models.add(
        system.json(
            "models", system.http().train(Program.JSON.valueToTree(fromLabels).toString())));
    for (String base : List.of("/pooledModel", "/network")) {
      models.add(
          system.json("train ada --from", system.expected(base).asText()).at("/jobs/0/model"));
    }

    // Chance is a third, and always answering rest gets a half.
    assertThat(models)
        .allSatisfy(
            model ->
                assertThat(model.at("/card/scores/accuracy").asDouble())
                    .as(model.path("id").asText())
                    .isGreaterThan(0.7));
  }

  @ParameterizedTest
  @EnumSource
  @Order(4)
  void noReleasedNameHasGone(Surface kind) throws IOException {
    List<Path> all = ReleaseFolder.archives();
    assumeTrue(archive.equals(all.get(all.size() - 1)), "the lists cover all releases at once");
    List<String> gone = new ArrayList<>(kind.released());
    assertThat(gone).isNotEmpty();

    gone.removeAll(kind.today(system));

    assertThat(gone)
        .withFailMessage(
            "These lines of %s were released, and are gone. Bring them back, deprecated if need"
                + " be:%n%s",
            kind.file().getFileName(), String.join("\n", gone))
        .isEmpty();
  }
}
