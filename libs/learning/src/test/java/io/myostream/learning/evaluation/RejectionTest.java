package io.myostream.learning.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.myostream.classifier.Classifier;
import io.myostream.classifier.Decision;
import io.myostream.classifier.chain.DecisionChain;
import io.myostream.classifier.chain.StreamScorer;
import io.myostream.classifier.control.Control;
import io.myostream.classifier.rejection.Rejector;
import io.myostream.learning.Wearers;
import io.myostream.learning.data.Background;
import io.myostream.learning.data.Fold;
import io.myostream.learning.data.Repetition;
import io.myostream.learning.data.Split;
import io.myostream.learning.data.WindowCache;
import io.myostream.learning.report.EvaluationReport;
import io.myostream.learning.statistics.HourlyRate;
import io.myostream.learning.training.Progress;
import io.myostream.recordings.Recording;
import io.myostream.recordings.RecordingInfo;
import io.myostream.recordings.Span;
import io.myostream.recordings.simulator.SimulatedArm;
import io.myostream.signal.Signal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The signal is simulated, so these tests show how the parts work and not how well. */
class RejectionTest {
  private static final Recording WEARER =
      Wearers.recording("a", "1", 8, 6, "rest", "wrist-flexion", "wrist-extension");

  private static Signal doing(String gesture, long wearing, int samples) {
    SimulatedArm arm = new SimulatedArm("a".hashCode(), wearing, 8, 200);
    arm.begin(gesture);
    arm.next(60);
    return arm.next(samples);
  }

  private static Repetition activity(int wearing, int samples, boolean test) {
    Span span = new Span(0, samples, Span.BACKGROUND, 1, test);
    RecordingInfo info =
        new RecordingInfo(
            "a",
            "day" + wearing,
            "day.csv",
            8,
            200,
            "uV",
            0,
            false,
            samples,
            List.of(),
            List.of(span));
    return new Repetition(
        new Recording(info, doing(SimulatedArm.EVERYDAY, wearing, samples)), span);
  }

  private static TrainedModel train(
      String model, Map<String, String> settings, Background background) {
    Fold fold = Split.DEFAULT.lastFold(List.of(WEARER)).with(background);
    return Experiment.run(
        fold, TrainingOptions.of(model, settings), new WindowCache(), Progress.NONE);
  }

  private static List<Decision> decisions(Classifier model, Control control, Signal signal) {
    DecisionChain chain = new DecisionChain(model, control);
    List<Decision> decisions = new ArrayList<>();
    new StreamScorer(model, control, "s")
        .push(signal, window -> decisions.add(chain.decide(window).decision()));
    return decisions.subList(5, decisions.size());
  }

  @ParameterizedTest
  @CsvSource({"lda,", "best,", "ms-cnn,6", "unet-bilstm,1"})
  void withNoBackgroundAFarWindowIsUncertainAndATrainedGestureIsNot(String name, String epochs) {
    byte[] onnx =
        train(name, epochs == null ? Map.of() : Map.of("epochs", epochs), Background.NONE).onnx();
    Signal flexion = doing("wrist-flexion", "1".hashCode(), 400);
    Signal far = flexion.slice(0, 400);
    for (int i = 0; i < far.length(); i++) {
      far.channel(1)[i] *= 20;
      far.channel(6)[i] = 5 * far.channel(0)[i];
    }

    try (Classifier model = Classifier.load(onnx)) {
      Control lenient = Control.of(Map.of("smoothing", "none", "min-confidence", "0"));
      assertThat(decisions(model, lenient, far))
          .containsOnly(Decision.rest(Decision.State.UNCERTAIN));
      assertThat(decisions(model, lenient.withRejection(0), far))
          .extracting(Decision::state)
          .containsOnly(Decision.State.OK);
      assertThat(decisions(model, Control.DEFAULTS, flexion))
          .isEqualTo(decisions(model, Control.DEFAULTS.withRejection(0), flexion));
      Rejector rejector = model.part(Rejector.PART).orElseThrow();
      List<Boolean> accepted = new ArrayList<>();
      new StreamScorer(model, lenient, "s")
          .push(flexion, window -> accepted.add(rejector.accepts(window.tensor(), 0.5)));
      assertThat(accepted).hasSize(46).filteredOn(one -> one).hasSizeGreaterThan(40);
    }
  }

  @Test
  void learnedBackgroundMovesLessAndTheSettingTradesThatAgainstHolding() {
    Background background =
        new Background(List.of(activity(1, 12_000, false)), List.of(activity(2, 12_000, true)));
    Evaluation evaluation =
        Evaluation.run(
            Wearers.dataset(WEARER),
            List.of("a"),
            TrainingOptions.of("cov-lda", Map.of()),
            new Evaluation.Extras(
                List.of(), Control.DEFAULTS, null, background, ControlRun.CURVE, null),
            Progress.NONE);
    ControlRun.Result result = evaluation.control();
    ControlRun.Point off = result.curve().get(0);

    assertThat(off.falseActivations().count()).isGreaterThan(5);
    assertThat(result.background().falseActivations().count())
        .isLessThan(off.falseActivations().count() / 3);
    assertThat(result.decided().missedFraction()).isZero();
    assertThat(result.curve())
        .extracting(point -> point.background().movingFraction())
        .isSortedAccordingTo(Comparator.reverseOrder());
    assertThat(result.curve())
        .extracting(point -> point.decided().heldFraction())
        .isSortedAccordingTo(Comparator.reverseOrder());
    assertThat(evaluation.card().scores())
        .containsKeys("accepted:wrist-flexion")
        .hasEntrySatisfying(
            "backgroundMinutes", minutes -> assertThat(minutes).isCloseTo(1, within(1e-9)));
    assertThat(EvaluationReport.of("d", List.of(evaluation), List.of()))
        .contains("False activations an hour, on the background");
  }

  @Test
  void theBackgroundsTestSideDoesNotReachTheModel() {
    List<Repetition> training = List.of(activity(1, 2000, false));

    assertThat(
            train("lda", Map.of(), new Background(training, List.of(activity(2, 2000, true))))
                .onnx())
        .isEqualTo(train("lda", Map.of(), new Background(training, List.of())).onnx());
  }

  @Test
  void aMomentOfBackgroundIsRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                train("lda", Map.of(), new Background(List.of(activity(1, 200, false)), List.of())))
        .withMessageContaining("only 21 windows");
  }

  @Test
  void scoresThatDoNotFitTheirCardAreRefused() {
    TrainedModel model = train("lda", Map.of(), Background.NONE);
    try (Classifier classifier = Classifier.load(model.onnx())) {
      String text = classifier.part(Rejector.PART).orElseThrow().toText();
      for (String damaged : List.of("", "?", text.substring(0, 400), "AAAA" + text)) {
        assertThatIllegalArgumentException()
            .isThrownBy(() -> Rejector.PART.parser().apply(model.card(), damaged))
            .withMessageContaining("rejection scores are damaged");
      }
    }
  }

  @Test
  void eachChangeToAMovementCountsAndPlayingAgainAddsNoHours() {
    Repetition minute = activity(1, 12_000, true);
    BackgroundTally three =
        ControlRun.tally(outputs("fist", "fist", "rest", "fist", "open"), minute);
    BackgroundTally none = ControlRun.tally(outputs("rest"), minute);

    assertThat(three.falseActivations()).isEqualTo(new HourlyRate(3, 1 / 60.0));
    assertThat(three.plus(none).falseActivations()).isEqualTo(new HourlyRate(1.5, 1 / 60.0));
    assertThat(three.plus(none).movingFraction()).isCloseTo(0.4, within(1e-9));
    assertThat(
            three
                .plus(ControlRun.tally(outputs("rest"), activity(2, 12_000, true)))
                .falseActivations())
        .isEqualTo(new HourlyRate(3, 2 / 60.0));
  }

  private static List<ControlRun.Output> outputs(String... gestures) {
    return Stream.of(gestures).map(gesture -> new ControlRun.Output(0, gesture)).toList();
  }
}
