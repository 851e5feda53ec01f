package io.myostream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class CalibrateTest {
  private static final String WORDS = "calibrate ada --device arm --gestures fist";
  private static final String DEPLOY = "POST calibrations/c1/deploy";
  private static final String WEAK =
      "{`code`: `weak-gesture`, `message`: `fist was recognised only 47 % of the time`}";
  private static final String REPETITIONS =
      """
      `repetitions`: [
        {`number`: 1, `gesture`: `rest`, `labelId`: `c1-1`, `quality`: `GOOD`, `problem`: ``},
        {`number`: 2, `gesture`: `fist`, `labelId`: `c1-2`, `quality`: `POOR`, `problem`: `it was not held`}]
      """;

  private final FakeServer server = new FakeServer();

  @AfterEach
  void close() {
    server.close();
  }

  @BeforeEach
  void recordAndTrain() {
    server.on("POST calibrations", "{`id`: `c1`}");
    server.on(
        "POST calibrations/c1/next",
        "{`prompt`: {`number`: 1, `gesture`: `rest`, `seconds`: 0.001, `nextGesture`: `fist`,"
            + " `movementsLeft`: 1}}",
        "{`prompt`: {`number`: 2, `gesture`: `fist`, `seconds`: 0.001}}",
        "{`state`: `CHECKING`, `prompt`: null}",
        "{`state`: `RECORDED`, `prompt`: null, " + REPETITIONS + "}");
    server.on("POST calibrations/c1/train", "{`training`: {`jobId`: `j1`}}");
    server.on("GET jobs/j1", "{`state`: `SUCCEEDED`, `modelId`: `m1`}");
    server.on("GET models/m1", "{`card`: {`split`: `repetition`, `scores`: {`accuracy`: 0.89}}}");
  }

  private void judge(boolean deployable, String warnings) {
    String reply =
        "{`id`: `c1`, `subject`: `ada`, `training`: {`modelId`: `m1`}, `verdict`: {`deployable`: %s}, `warnings`: [%s], %s}"
            .formatted(deployable, warnings, REPETITIONS);
    server.on("GET calibrations/c1", reply);
    server.on(DEPLOY, reply);
  }

  @Test
  void itShowsTheServersPromptsAndKeepsTheReleasedKeys() throws IOException {
    judge(true, "");

    Session run = Session.of(server, WORDS + " --json");

    assertThat(run.err())
        .containsSubsequence(
            "Rest; next is fist, with 1 to go",
            "NOW: fist, and hold it",
            "A repetition of fist was poor");
    assertThat(String.join("", server.bodies))
        .containsSubsequence("\"redoPoor\":true", "\"shown\":1", "\"shown\":2");
    assertThat(run.json().toString().replace('"', '`'))
        .startsWith(
            "{`subject`:`ada`,`device`:`arm`,`simulated`:false,`modelId`:`m1`,`accuracy`:0.89,"
                + "`labelIds`:[`c1-1`],`poorRepetitions`:[`fist: it was not held`]");
  }

  @Test
  void aWeakGestureIsAQuestionForAPerson() {
    judge(true, WEAK);

    Session run = Session.answering("n", server, WORDS);

    assertThat(run.err()).contains("only 47 %", "[y/N]", "nothing was deployed");
    assertThat(server.requests).doesNotContain(DEPLOY);
  }

  @Test
  void aWeakGestureIsAWarningForAScript() {
    judge(true, WEAK);

    Session run = Session.of(server, WORDS);

    assertThat(run.err()).containsOnlyOnce("Warning: fist was recognised only 47 %");
    assertThat(run.out()).contains("m1 now serves arm, 89.00 %");
  }

  @Test
  void anUnusableModelIsNotOffered() {
    judge(false, WEAK);
    server.refuse(DEPLOY, 400, "m1 was not deployed");

    Session run = Session.answering("y", server, WORDS);

    assertThat(run.exitCode()).isOne();
    assertThat(run.err()).isEqualTo("myostream: m1 was not deployed\n");
  }

  @Test
  void itWaitsForADeviceThatIsJustStarting() {
    judge(true, "");
    server.on(
        "POST calibrations/c1/next",
        () -> {
          recordAndTrain();
          return new FakeServer.Reply(409, "{`detail`: `the device has sent no frame`}");
        });

    assertThat(Session.of(server, WORDS).exitCode()).isZero();
  }

  @Test
  void ctrlCStopsItAndDeploysNothing() {
    judge(true, "");
    server.on("GET jobs/j1", Session.interrupting(server, "GET jobs/j1", "{`state`: `RUNNING`}"));
    server.on("POST calibrations/c1/stop", "{`state`: `RECORDED`}");

    assertThat(Session.of(server, WORDS).err())
        .contains("Nothing is running, and nothing was deployed");
    assertThat(server.requests).endsWith("POST calibrations/c1/stop").doesNotContain(DEPLOY);
  }

  @Test
  void redoTakesUpTheLatestCalibrationAndAdviceNamesTheOption() {
    judge(true, "");
    server.on("GET calibrations?subject=ada&device=arm", "[{`id`: `old`}, {`id`: `c1`}]");
    server.on("POST calibrations/c1/redo", "{`id`: `c1`}");
    server.on(
        "GET calibrations/c1",
        "{`coaching`: [{`gestures`: [`fist`, `point`], `message`: `they are alike`}]}");

    Session run = Session.of(server, WORDS + " --redo fist");

    assertThat(server.requests).doesNotContain("POST calibrations").contains(DEPLOY);
    assertThat(server.bodies).contains("{\"gestures\":[\"fist\"]}");
    assertThat(run.err()).contains("Advice: they are alike. --redo 'fist,point'");
  }

  @Test
  void aRefusedModelEndsTheDevicesPause() {
    judge(false, WEAK);
    server.refuse(DEPLOY, 400, "m1 was not deployed");

    Session.of(server, WORDS);

    assertThat(server.requests).endsWith("POST calibrations/c1/stop");
  }

  @Test
  void modesThatExcludeEachOtherStartNothing() {
    assertThat(Session.of(server, WORDS + " --refresh --track wrist").err())
        .contains("only one of");
    assertThat(server.requests).isEmpty();
  }
}
