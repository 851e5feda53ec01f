package io.myostream.learning.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.myostream.classifier.Classifier;
import io.myostream.classifier.Task;
import io.myostream.classifier.control.Control;
import io.myostream.learning.data.Background;
import io.myostream.learning.data.Fold;
import io.myostream.learning.data.Repetition;
import io.myostream.learning.data.WindowCache;
import io.myostream.learning.events.EventRun;
import io.myostream.learning.events.EventScores;
import io.myostream.learning.report.EventReport;
import io.myostream.recordings.Span;
import io.myostream.recordings.simulator.SimulatedArm;
import io.myostream.recordings.simulator.SimulatedDataset;
import io.myostream.recordings.simulator.SimulatedDataset.Content;
import io.myostream.signal.Signal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EventExperimentTest {
  private static final String WEARER = "simulated-1";
  private static final SimulatedDataset DATA =
      new SimulatedDataset(1, 8, 200, Content.BRIEF, 0, false);
  private static final List<Repetition> TRAINING =
      Repetition.allOf(DATA.sources(WEARER).subList(0, 1));
  private static final Fold FOLD =
      new Fold(
              "manifest",
              TRAINING,
              Repetition.allOf(DATA.sources(WEARER).subList(1, 2)),
              Fold.Sharing.NOTHING)
          .with(Background.of(DATA.of(Content.BACKGROUND)));
  private static final TrainedModel MODEL = train(FOLD, 240);

  private static TrainedModel train(Fold fold, int steps) {
    return Experiment.run(fold, options(steps), new WindowCache(), (done, what) -> {});
  }

  private static TrainingOptions options(int steps) {
    return TrainingOptions.of("events", Map.of("steps", String.valueOf(steps)));
  }

  private static Fold trainingOn(List<Repetition> training) {
    return new Fold("none", training, List.of(), Fold.Sharing.NOTHING);
  }

  /** The first repetition, which is of rest, under another name. */
  private static Repetition emptyOne(String gesture) {
    Span rest = TRAINING.get(0).span();
    return new Repetition(
        TRAINING.get(0).recording(), new Span(rest.start(), rest.end(), gesture, 99, false));
  }

  private static List<String> play(
      SimulatedArm arm, List<String> gestures, Map<String, String> settings) {
    List<Signal> parts = new ArrayList<>(List.of(arm.next(400)));
    for (String gesture : gestures) {
      arm.begin(gesture);
      parts.add(arm.next(300));
    }
    try (Classifier model = Classifier.load(MODEL.onnx())) {
      return new EventRun(model, Control.of(settings))
          .play(Signal.join(parts)).stream().map(EventRun.Found::gesture).toList();
    }
  }

  @Test
  void eachGestureGivesOneTimelyEventAndRestGivesNone() {
    EventScores scores = MODEL.events().orElseThrow().scores();
    assertThat(scores.recall().total()).isEqualTo(12);
    assertThat(scores.recall().fraction()).isEqualTo(1);
    assertThat(scores.timely().fraction()).isEqualTo(1);
    assertThat(scores.atRest().fraction()).isZero();
    assertThat(scores.falseEvents().hours()).isEqualTo(1 / 60.0);
    assertThat(scores.falseEvents().count()).isLessThanOrEqualTo(1);
    assertThat(MODEL.card().task()).isEqualTo(Task.EVENTS);
    assertThat(MODEL.card().scores()).containsEntry("recall:snap", 1.0);
    assertThat(EventReport.ofJob(WEARER, options(240), MODEL))
        .contains("recall 100.0 % (75.8 to 100.0) of 12");
  }

  @Test
  void onlyTheWakeGestureMovesTheGate() {
    assertThat(
            play(
                new SimulatedArm(1, 5, 8, 200),
                List.of("snap", "flick", "double-tap", "snap"),
                Map.of("wake", "snap")))
        .containsExactly("snap", "snap");
  }

  @ParameterizedTest
  @CsvSource({"90,false", "200,false", "135,true"})
  void aTurnedBandIsRecoveredFromBriefGesturesAlone(double degrees, boolean mirrored) {
    List<String> script =
        IntStream.range(0, 15).mapToObj(i -> SimulatedArm.BRIEF_GESTURES.get(i % 3)).toList();
    List<List<String>> found = new ArrayList<>();
    for (String selfFit : List.of("auto", "off")) {
      SimulatedArm arm = new SimulatedArm(1, 5, 8, 200);
      arm.rotate(degrees);
      if (mirrored) {
        arm.mirror();
      }
      found.add(play(arm, script, Map.of("self-fit", selfFit)));
    }
    assertThat(found.get(0)).endsWith(script.subList(6, 15).toArray(String[]::new));
    assertThat(Collections.indexOfSubList(found.get(1), script.subList(0, 3))).isNegative();
  }

  @Test
  void aRepetitionWithNoGestureIsNamedAndLeftOutWithOrWithoutBackground() {
    List<Repetition> training =
        Stream.concat(TRAINING.stream(), Stream.of(emptyOne("snap"))).toList();
    TrainedModel model = train(trainingOn(training), 8);
    assertThat(model.events().orElseThrow().warnings())
        .singleElement()
        .asString()
        .startsWith(
            "training left out the snap of simulated-brief-train at 0 s, in which no brief gesture"
                + " can be found");
    assertThat(model.card().scores()).isEmpty();
    assertThat(train(trainingOn(training), 8).onnx()).isEqualTo(model.onnx());
  }

  @Test
  void aGestureThatIsInNoneOfItsRepetitionsIsRefused() {
    assertThatThrownBy(() -> train(trainingOn(List.of(TRAINING.get(1), emptyOne("clap"))), 8))
        .hasMessageStartingWith("in every repetition of clap, no brief gesture can be found");
  }

  @Test
  void anUnknownWakeGestureIsRefused() {
    assertThatThrownBy(
            () ->
                EventEvaluation.run(
                    DATA,
                    List.of(WEARER),
                    options(8),
                    Map.of("wake", "clap"),
                    Background.NONE,
                    (done, what) -> {}))
        .hasMessageContaining(
            "unknown wake gesture 'clap'; the brief gestures are snap, double-tap, flick");
  }
}
