package io.myostream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrainTest {
  private static final String WARNING =
      "{`code`: `unknown-device`, `message`: `arm has sent no frame`}";

  private final FakeServer server = new FakeServer();

  @AfterEach
  void close() {
    server.close();
  }

  private static String job(String state, String deployTo, String warnings) {
    return "{`id`: `j1`, `subject`: `ada`, `state`: `%s`, `modelId`: `m1`, `deployTo`: [%s], `warnings`: [%s]}"
        .formatted(state, deployTo, warnings);
  }

  private void interruptWhileRunning(String deployTo) {
    server.on("POST jobs", job("QUEUED", deployTo, ""));
    server.on(
        "GET jobs/j1", Session.interrupting(server, "GET jobs/j1", job("RUNNING", deployTo, "")));
  }

  @Test
  void ctrlCCancelsAJobThatWouldDeploy() {
    interruptWhileRunning("`arm`");
    server.on("POST jobs/j1/cancel", job("CANCELLED", "`arm`", ""));

    assertThat(Session.of(server, "train ada --deploy arm").err())
        .contains("The job j1 is cancelled, so nothing is deployed to arm.");
  }

  @Test
  void ctrlCSaysWhenItCameTooLate() {
    interruptWhileRunning("`arm`");
    server.refuse("POST jobs/j1/cancel", 400, "the job j1 is already deploying its model");

    assertThat(Session.of(server, "train ada --deploy arm").err())
        .contains("already deploying", "will deploy its model to arm")
        .doesNotContain("nothing is deployed");
  }

  @Test
  void ctrlCThatCannotReachTheServerSaysWhatMayStillHappen() {
    interruptWhileRunning("`arm`");
    server.on(
        "POST jobs/j1/cancel",
        () -> {
          throw new IllegalStateException("drops the connection");
        });

    assertThat(Session.of(server, "train ada --deploy arm").err())
        .contains("would deploy its model to arm", "myostream jobs --cancel j1");
  }

  @ParameterizedTest
  @CsvSource({"train ada, ''", "jobs --watch j1, `arm`"})
  void ctrlCLeavesOtherJobsRunningAndSaysSo(String words, String deployTo) {
    interruptWhileRunning(deployTo);

    String said = Session.of(server, words).err();

    assertThat(said).contains("The job j1 goes on", "myostream jobs --cancel j1");
    assertThat(said.contains("will deploy its model to arm")).isEqualTo(!deployTo.isEmpty());
    assertThat(server.requests).doesNotContain("POST jobs/j1/cancel");
  }

  @Test
  void aPersonIsAskedBeforeAnythingIsQueued() {
    server.on("POST jobs?dryRun=true", "{`id`: ``, `warnings`: [" + WARNING + "]}");

    assertThat(Session.answering("n", server, "train ada --deploy arm").exitCode()).isOne();
    assertThat(server.requests).containsExactly("POST jobs?dryRun=true");
  }

  @Test
  void aScriptIsWarnedAndNotToldThatTheModelServes() {
    server.on("POST jobs", job("QUEUED", "`arm`", WARNING));
    server.on("GET jobs/j1", job("SUCCEEDED", "`arm`", WARNING));
    server.on("GET models/m1", "{`card`: {}}");

    Session run = Session.of(server, "train ada --deploy arm");

    assertThat(run.exitCode()).isZero();
    assertThat(run.err()).containsOnlyOnce("Warning: arm has sent no frame.");
    assertThat(run.out()).contains("It is deployed to arm, but").doesNotContain("serves");
  }
}
