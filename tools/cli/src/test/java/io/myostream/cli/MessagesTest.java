package io.myostream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MessagesTest {
  private final FakeServer server = new FakeServer();

  @AfterEach
  void close() {
    server.close();
  }

  @ParameterizedTest
  @CsvSource(
      quoteCharacter = '"',
      value = {
        "evalute data, command 'evalute'; did you mean 'evaluate'?",
        "tial, command 'tial'; did you mean 'tail'?",
        "calib, command 'calib'; did you mean 'calibrate'?",
        "help trian, command 'trian'; did you mean 'train'?",
        "subjects delte ada, command 'delte'; did you mean 'delete'?",
        "tail --duraton=3s, option '--duraton'; did you mean '--duration'?",
        "calibrate ada --devise arm, option '--devise'; did you mean '--device'?",
        "devices -json, option '-json'; did you mean '--json'?"
      })
  void aMisspellingGetsASuggestion(String words, String message) {
    assertThat(Session.of(words))
        .isEqualTo(new Session(2, "", "myostream: there is no " + message + "\n"));
  }

  @Test
  void aWordThatIsLikeNoneGetsTheHelp() {
    assertThat(Session.of("xylophone").err())
        .contains("xylophone", "see 'myostream --help'")
        .doesNotContain("did you mean");
  }

  @Test
  void tailNamesADeviceThatIsUnknownOrHasAProblem() {
    server.on("GET devices", "[{`deviceId`: `left-arm`, `problem`: `no model is deployed`}]");
    server.on(
        "GET outputs?device=left-amr&device=left-arm",
        "data:{`deviceId`: `left-arm`, `gesture`: `fist`}\n\n");

    Session run = Session.of(server, "tail --device left-amr,left-arm --count 1");

    assertThat(run.err())
        .contains(
            "the device 'left-amr' has sent no frame; did you mean 'left-arm'?",
            "'left-arm' has a problem: no model is deployed");
    assertThat(run.out()).contains("fist");
  }

  @Test
  void theCommandAddsItsOwnAdviceToTheServersSentence() {
    server.refuse("GET models/m9", 404, "there is no model 'm9'");

    assertThat(Session.of(server, "models m9"))
        .isEqualTo(
            new Session(
                1, "", "myostream: there is no model 'm9'; 'myostream models' lists the models\n"));
  }

  @Test
  void anErasureNamesTheCopiesThatRemain() {
    server.on(
        "DELETE subjects/ada",
        "{`remaining`: [{`topic`: `emg.frames`, `holds`: `live signal`, `goneBy`:"
            + " `2030-01-08T01:00:00Z`}, {`topic`: `emg.windows`, `holds`: `windows`, `goneBy`:"
            + " null}]}");

    assertThat(Session.of(server, "subjects delete ada").out())
        .contains(
            "Until 2030-01-08, Kafka may keep bytes of theirs in emg.frames.",
            "With no known limit, Kafka may keep bytes of theirs in emg.windows.");
  }
}
