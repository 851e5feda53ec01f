package io.myostream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("thorough")
class EvaluateEventsTest {
  @TempDir static Path folder;

  @BeforeAll
  static void simulate() {
    write("brief", "brief --channels 4");
    write("everyday", "background --channels 4");
    write("narrow", "background --channels 1");
  }

  private static void write(String name, String content) {
    Session run =
        Session.of("simulate --rate 200 --write " + folder.resolve(name) + " --content " + content);
    assertThat(run.exitCode()).as(run.err()).isZero();
  }

  private static Session evaluate(String options) {
    return Session.of(
        "evaluate "
            + folder.resolve("brief")
            + " --events --subject simulated-1 --set steps=80 "
            + options.replace("~", folder + "/"));
  }

  @Test
  void eachRateComesWithItsInterval() throws IOException {
    JsonNode result =
        evaluate("--background ~everyday --wake snap --report ~report.html --json").json();

    for (String key :
        new String[] {
          "/events/recall",
          "/events/wrongFraction",
          "/events/falsePerHour",
          "/wake/recall",
          "/wake/falsePerHour"
        }) {
      assertThat(result.at(key).isNumber()).as(key).isTrue();
      assertThat(result.at(key).asDouble())
          .isBetween(result.at(key + "Low").asDouble(-1), result.at(key + "High").asDouble(-1));
    }
    assertThat(result.at("/events/repetitions").asInt()).isEqualTo(12);
    assertThat(result.at("/wake/repetitions").asInt()).isEqualTo(4);
    assertThat(result.at("/events/backgroundHours").asDouble()).isEqualTo(3 / 60.0);
    assertThat(folder.resolve("report.html")).content().contains("Wake (snap): recall");
  }

  @Test
  void withNoBackgroundFalseEventsAreUnknownRatherThanZero() throws IOException {
    Session run = evaluate("--json");

    assertThat(run.json().at("/events/falsePerHour").isNull()).isTrue();
    assertThat(run.err()).contains("false events are unknown");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--wake clap | unknown wake gesture 'clap'; the brief gestures are ",
        "--background ~narrow | has 1 channel at 200 Hz, but the gestures have 4 channels",
        "--model lda | the model lda cannot detect brief gestures",
        "--control | --control does not apply to brief gestures",
        "--split random-windows | cannot be split by windows",
        "--window 50ms | too short for envelopes"
      })
  void whatCannotWorkIsRefusedInASentence(String options, String message) {
    Session run = evaluate(options);

    assertThat(run.exitCode()).isNotZero();
    assertThat(run.err()).contains(message).doesNotContain("Exception");
  }
}
