package io.myostream.cli;

import static io.myostream.cli.SimulatedFiles.column;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PredictTest {
  @TempDir static Path folder;
  private static Path table;
  private static Path model;

  @BeforeAll
  static void train() throws IOException {
    table =
        SimulatedFiles.table(
            folder.resolve("a.csv"), 4, 4, "rest", "wrist-flexion", "rest", "wrist-extension");
    model = SimulatedFiles.saved(folder.resolve("held"), table + " --model lda --unit uV");
    SimulatedFiles.table(folder.resolve("three.csv"), 3, 2, "rest");
  }

  private static String predict(Path saved, String arguments) {
    Session session = Session.of("predict " + saved + " " + arguments);
    assertThat(session.exitCode()).as(session.err()).isZero();
    return session.out();
  }

  /** The cell of the last window of each of the first so many periods of two seconds. */
  private static List<String> atEnds(String csv, String name, int periods) {
    List<String> ends = column(csv, "endSample");
    List<String> cells = column(csv, name);
    return IntStream.rangeClosed(1, periods)
        .mapToObj(p -> cells.get(ends.indexOf(String.valueOf(400 * p))))
        .toList();
  }

  @Test
  void thereIsARowForEachWindowWithItsDecision() {
    String csv = predict(model, table + " --labels --probabilities");

    assertThat(csv)
        .startsWith(
            "endSample,topGesture,confidence,decision,state,intensity,p:rest,p:wrist-flexion,p:wrist-extension,label\n"
                + "40,");
    assertThat(column(csv, "endSample")).hasSize((6400 - 40) / 8 + 1).endsWith("6400");
    assertThat(atEnds(csv, "decision", 16))
        .isEqualTo(atEnds(csv, "label", 16))
        .contains("wrist-flexion");
    assertThat(column(csv, "decision")).isNotEqualTo(column(csv, "topGesture"));
  }

  @Test
  void pairedGesturesGiveAnAxis() {
    String csv = predict(model, table + " --control-set axis.wrist=wrist-extension-wrist-flexion");

    assertThat(atEnds(csv, "axis:wrist", 4))
        .extracting(value -> Math.signum(Double.parseDouble(value)))
        .containsExactly(0.0, -1.0, 0.0, 1.0);
  }

  @Test
  void aModelOfAxesGivesItsValues() throws IOException {
    Path axes =
        SimulatedFiles.saved(folder.resolve("axes"), table + " --targets emg4 --model ridge");

    assertThat(column(predict(axes, table + " --ignore-columns emg4"), "axis:emg4"))
        .hasSize(796)
        .last()
        .asString()
        .matches("-?\\d.*");
  }

  @Test
  @Tag("thorough")
  void aWakeGestureOpensTheGateOfTheModelBesideIt() throws IOException {
    Path brief =
        SimulatedFiles.table(
            folder.resolve("brief.csv"), 4, 8, "rest", "snap", "rest", "double-tap");
    Path events =
        SimulatedFiles.saved(folder.resolve("events"), brief + " --events --background " + table);
    Path day =
        SimulatedFiles.table(
            folder.resolve("day.csv"),
            4,
            1,
            "rest",
            "wrist-flexion",
            "rest",
            "rest",
            "snap",
            "rest",
            "wrist-flexion",
            "rest",
            "double-tap",
            "rest");

    String both = predict(model, day + " --events-model " + events + " --control-set wake=snap");

    assertThat(atEnds(both, "gate", 7))
        .containsExactly("ASLEEP", "ASLEEP", "ASLEEP", "ASLEEP", "AWAKE", "AWAKE", "AWAKE");
    assertThat(atEnds(both, "decision", 7))
        .containsExactly("rest", "rest", "rest", "rest", "rest", "rest", "wrist-flexion");
    assertThat(column(both, "event"))
        .filteredOn(cell -> !cell.isEmpty())
        .containsExactly("double-tap");
    assertThat(column(predict(events, day.toString()), "event"))
        .filteredOn(cell -> !cell.isEmpty())
        .containsExactly("snap", "double-tap");
  }

  @Test
  void anotherUnitIsAWarning() {
    assertThat(Session.of("predict " + model + " " + table + " --unit mV").err())
        .contains("is in mV, but the model was trained on uV");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "predict MODEL DIR/three.csv | has 3 channels at 200 Hz, but the model needs 4 channels at"
            + " 200 Hz",
        "predict MODEL DIR/a.csv --rate 500 | has 4 channels at 500 Hz, but the model needs",
        "predict DIR/a.csv MODEL | a.csv is no model",
        "predict MODEL DIR/a.csv --control-set wake=snap | needs a model of brief gestures",
        "predict MODEL DIR/a.csv --events-model MODEL | takes a model of brief gestures",
        "predict MODEL DIR/a.csv --control-set rejection=2 | rejection must be",
        "evaluate DIR/a.csv --background DIR/three.csv | the background three.csv has 3 channels at"
            + " 200 Hz, but the gestures have 4 channels",
        "evaluate DIR/a.csv --rate 250 --background DIR/a.csv | has 4 channels at 200 Hz, but the"
            + " gestures have 4 channels at 250 Hz"
      })
  void whatDoesNotFitIsRefusedBeforeAnyRow(String words, String message) {
    Session session =
        Session.of(words.replace("MODEL", model.toString()).replace("DIR", folder.toString()));

    assertThat(session.exitCode()).isOne();
    assertThat(session.out()).isEmpty();
    assertThat(session.err()).contains(message);
  }

  @Test
  void theControlTestGivesTheBackgroundsRateWithItsInterval() throws IOException {
    // The gestures themselves are the background here, so each of them is a false activation.
    JsonNode control =
        Session.of(
                "evaluate "
                    + table
                    + " --model lda --control --json --background-test-only --background "
                    + table)
            .json()
            .path("control");

    assertThat(control.at("/decided/heldFraction").asDouble()).isGreaterThan(0.9);
    assertThat(control.at("/background/hours").asDouble() * 3600).isBetween(7.99, 8.01);
    assertThat(control.at("/background/falseActivationsPerHour").asDouble())
        .isBetween(899.0, 1351.0);
    assertThat(control.at("/background/falseActivationsPerHourHigh").asDouble())
        .isGreaterThan(3000);
  }
}
