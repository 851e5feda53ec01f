package io.myostream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Arrays;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DeployTest {
  private final FakeServer server = new FakeServer();

  @AfterEach
  void close() {
    server.close();
  }

  private void warnWith(String... codes) {
    String warnings =
        String.join(
            ",",
            Arrays.stream(codes)
                .map(code -> "{`code`: `" + code + "`, `message`: `about " + code + "`}")
                .toList());
    String reply = "{`deviceId`: `arm`, `modelId`: `m1`, `warnings`: [" + warnings + "]}";
    for (String query : new String[] {"", "?dryRun=true"}) {
      server.on("PUT deployments/arm" + query, reply);
      server.on("POST deployments/arm/rollback" + query, reply);
    }
    server.on("GET deployments", "[{`deviceId`: `arm`, `modelId`: `m1`, `warnings`: []}]");
  }

  @Test
  void withNoWarningAPersonIsNotAsked() {
    warnWith();

    Session run = Session.answering("n", server, "deploy m1 --device arm");

    assertThat(run).isEqualTo(new Session(0, "m1 now serves arm.\n", ""));
    assertThat(server.requests).contains("PUT deployments/arm");
  }

  @ParameterizedTest
  @CsvSource({
    "unknown-device, false",
    "signal-mismatch, false",
    "other-wearer, true",
    "no-rest, true"
  })
  void aScriptIsWarnedAndToldOnlyWhatIsTrue(String code, boolean serves) {
    warnWith(code);

    for (String words : new String[] {"deploy m1 --device arm", "rollback arm"}) {
      Session run = Session.of(server, words);

      assertThat(run.exitCode()).isZero();
      assertThat(run.err()).isEqualTo("Warning: about " + code + ".\n");
      assertThat(run.out().contains("serves")).isEqualTo(serves);
    }
  }

  @Test
  void jsonHasTheWarningsAndNothingElseOnStandardOutput() throws IOException {
    warnWith("no-rest");

    assertThat(
            Session.of(server, "deploy m1 --device arm --json")
                .json()
                .at("/0/warnings/0/code")
                .asText())
        .isEqualTo("no-rest");
  }

  @ParameterizedTest
  @ValueSource(strings = {"n", ""})
  void nothingChangesUnlessAPersonSaysYes(String answer) {
    warnWith("other-wearer");

    Session run = Session.answering(answer, server, "deploy m1 --device arm");

    assertThat(run.exitCode()).isOne();
    assertThat(run.err()).contains("about other-wearer", "[y/N]", "nothing was deployed");
    assertThat(server.requests).containsExactly("PUT deployments/arm?dryRun=true");
  }

  @ParameterizedTest
  @CsvSource({"y, deploy m1 --device arm", "n, deploy m1 --device arm --yes"})
  void yesDeploysAndEachWarningShowsOnce(String answer, String words) {
    warnWith("other-wearer");

    assertThat(Session.answering(answer, server, words).err())
        .containsOnlyOnce("about other-wearer");
    assertThat(server.requests).containsOnlyOnce("PUT deployments/arm");
  }

  @Test
  void aServerThatKnowsNoDryRunIsNotRolledBackTwice() {
    server.on("POST deployments/arm/rollback?dryRun=true", "{`modelId`: `m0`}");

    assertThat(Session.answering("y", server, "rollback arm").out())
        .isEqualTo("m0 serves arm again.\n");
    assertThat(server.requests).hasSize(1);
  }
}
