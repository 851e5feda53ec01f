package io.myostream.learning.fit;

import static io.myostream.learning.fit.Played.accuracy;
import static io.myostream.learning.fit.Played.windows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.myostream.classifier.ChainModel;
import io.myostream.classifier.Classifier;
import io.myostream.classifier.Decision;
import io.myostream.classifier.chain.DecisionChain;
import io.myostream.classifier.chain.ScoredWindow;
import io.myostream.classifier.control.Control;
import io.myostream.classifier.fit.FitBasis;
import io.myostream.classifier.fit.FitStatus;
import io.myostream.classifier.fit.FitStatus.State;
import io.myostream.learning.evaluation.Experiment;
import io.myostream.learning.evaluation.Refresh;
import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.fit.Played.Labelled;
import io.myostream.learning.fit.Played.Result;
import io.myostream.learning.onnx.BaseModel;
import io.myostream.learning.training.Progress;
import io.myostream.recordings.Recording;
import io.myostream.signal.ring.Turn;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rules of self-fitting, on simulated signal. */
class SelfFittingTest {
  private static final Control ON = Control.of(Map.of("self-fit", "on"));
  private static final Control OFF = Control.of(Map.of("self-fit", "off"));
  private static final Recording TRAINING = new Band(2, 0, 8).record(3);
  private static final byte[] FILE = Band.train("best", Map.of(), TRAINING);
  private static final Classifier MODEL = Classifier.load(FILE);
  private static final List<Labelled> TURNED = wearing(100, false);

  @AfterAll
  static void close() {
    MODEL.close();
  }

  private static List<Labelled> wearing(double degrees, boolean mirrored) {
    return windows(MODEL, new Band(2, 1, 8).turned(degrees, mirrored).record(2));
  }

  private static List<Result> secondHalf(List<Result> results) {
    return results.subList(results.size() / 2, results.size());
  }

  @ParameterizedTest
  @CsvSource({"35,false", "-110,false", "180,false", "0,true"})
  void itFindsHowTheBandSits(double degrees, boolean mirrored) {
    List<Labelled> windows = wearing(degrees, mirrored);
    Played device = new Played(MODEL, Control.DEFAULTS);

    assertThat(accuracy(secondHalf(device.play(windows)))).isGreaterThan(0.9);
    FitStatus fit = device.chain.fit();
    assertThat(fit.state()).isEqualTo(State.SETTLED);
    assertThat(fit.mirrored()).isEqualTo(mirrored);
    assertThat(Math.IEEEremainder(fit.degrees() - degrees, 360)).isCloseTo(0, within(12.0));
  }

  @ParameterizedTest
  @CsvSource({"lda,5", "cov-lda,20", "ms-cnn,8"})
  void itServesOtherModelsAndOtherNumbersOfChannels(String name, int channels) {
    Map<String, String> settings = name.equals("ms-cnn") ? Map.of("epochs", "6") : Map.of();
    try (Classifier model =
        Classifier.load(Band.train(name, settings, new Band(2, 0, channels).record(2)))) {
      List<Labelled> windows =
          windows(model, new Band(2, 1, channels).turned(720.0 / channels, false).record(2));

      double fixed = accuracy(secondHalf(new Played(model, OFF).play(windows)));
      double fitted = accuracy(secondHalf(new Played(model, ON).play(windows)));
      double unturned =
          accuracy(
              secondHalf(
                  new Played(model, OFF).play(windows(model, new Band(2, 1, channels).record(2)))));

      assertThat(fitted).isGreaterThan(unturned - 0.15).isGreaterThan(fixed + 0.1);
    }
  }

  @Test
  void onTheSignalOfTrainingItChangesNoTopGesture() {
    List<Labelled> held =
        windows(MODEL, TRAINING).stream().filter(one -> !one.gesture().isEmpty()).toList();
    Played device = new Played(MODEL, ON);

    assertThat(accuracy(device.play(held))).isEqualTo(accuracy(new Played(MODEL, OFF).play(held)));
    assertThat(device.chain.fit()).isEqualTo(new FitStatus(State.SETTLED, Turn.NONE, 0));
  }

  private static List<Map<String, Float>> probabilities(List<Result> results) {
    return results.stream().map(result -> result.outcome().probabilities()).toList();
  }

  @Test
  void theDeviceRestsWhileItSearches() {
    List<Result> searching =
        new Played(MODEL, Control.of(Map.of("rejection", "0")))
            .play(TURNED).stream().filter(one -> one.fit().state() == State.SEARCHING).toList();

    assertThat(searching)
        .isNotEmpty()
        .allMatch(one -> one.outcome().decision().equals(Decision.rest(Decision.State.UNCERTAIN)));
  }

  @Test
  void aBandThatTurnsInMidSessionIsFoundThoughTheFixedModelRejectsIt() {
    Control cautious = Control.of(Map.of("rejection", "0.7"));
    Played device = new Played(MODEL, cautious);
    device.play(wearing(0, false));
    assertThat(device.chain.fit().state()).isEqualTo(State.SETTLED);
    List<Labelled> windows = wearing(70, false);
    Played fixed = new Played(MODEL, Control.of(Map.of("rejection", "0.7", "self-fit", "off")));

    assertThat(rightMovements(fixed.play(windows))).isLessThan(0.3);
    assertThat(rightMovements(secondHalf(device.play(windows)))).isGreaterThan(0.8);
    assertThat(device.chain.fit().degrees()).isCloseTo(70, within(12.0));
  }

  private static double rightMovements(List<Result> results) {
    return results.stream()
        .filter(one -> !List.of("", "rest").contains(one.input().gesture()))
        .mapToInt(one -> one.outcome().decision().gesture().equals(one.input().gesture()) ? 1 : 0)
        .average()
        .orElseThrow();
  }

  @ParameterizedTest
  @CsvSource({"true,0", "false,900"})
  void itLearnsNothingFromBadOrStaleWindows(boolean faulty, double ageMs) {
    Played device = new Played(MODEL, ON);
    UnaryOperator<ScoredWindow> spoil =
        one ->
            new ScoredWindow(
                "s", one.endSample(), one.tensor(), one.outputs(), one.level(), faulty, ageMs);
    device.play(wearing(-90, false), spoil);

    assertThat(device.chain.fit()).isEqualTo(new FitStatus(State.SETTLING, Turn.NONE, 0));
    assertThat(probabilities(device.play(TURNED)))
        .isEqualTo(probabilities(new Played(MODEL, ON).play(TURNED)));
  }

  @Test
  void aResetStartsAfresh() {
    Played device = new Played(MODEL, ON);
    device.play(wearing(-90, true));
    device.chain.resetFit();

    assertThat(probabilities(device.play(TURNED)))
        .isEqualTo(probabilities(new Played(MODEL, ON).play(TURNED)));
  }

  @Test
  void withoutARingItFollowsTheGainAndTriesNoTurn() {
    Recording flat = new Recording(TRAINING.info().withRing(false), TRAINING.signal());
    try (Classifier model = Band.load("lda", flat)) {
      List<Labelled> weak = windows(model, Band.scaled(new Band(2, 1, 8).record(3), 0.4f));
      Played device = new Played(model, ON);
      List<Result> fitted = device.play(weak);

      assertThat(new Played(model, Control.DEFAULTS).chain.fit()).isEqualTo(FitStatus.OFF);
      assertThat(fitted).allMatch(one -> one.fit().turn().isNone());
      List<Labelled> usual = windows(model, new Band(2, 1, 8).record(3));

      assertThat(accuracy(secondHalf(fitted)))
          .isGreaterThan(accuracy(secondHalf(new Played(model, OFF).play(usual))) - 0.1)
          .isGreaterThan(accuracy(new Played(model, OFF).play(weak)) + 0.05);
    }
  }

  @Test
  void aModelWithNothingToFitBySaysSo() {
    assertThat(new DecisionChain(ChainModel.of(MODEL.card()), ON).fit())
        .isEqualTo(FitStatus.UNSUPPORTED);
  }

  @Test
  void aDamagedPartIsRefused() {
    String text = new BaseModel(FILE).metadata(FitBasis.PART.metadataKey()).orElseThrow();

    assertThatThrownBy(() -> FitBasis.PART.parser().apply(MODEL.card(), text.substring(0, 400)))
        .hasMessageContaining("train it again");
  }

  @Test
  void aModelOfPeopleWhoWoreTheBandEveryWayFitsItselfToAStranger() {
    List<Recording> people =
        List.of(
            new Band(1, 0, 8).record(2),
            new Band(3, 0, 8).turned(130, false).record(2),
            Band.scaled(new Band(4, 0, 8).turned(-60, true).record(2), 3),
            new Band(5, 0, 8).turned(220, false).record(2));
    TrainingOptions options = TrainingOptions.of("cov-lda", Map.of());
    try (Classifier model =
        Classifier.load(Experiment.pretrain(people, options, Progress.NONE).onnx())) {
      List<Labelled> stranger = windows(model, new Band(6, 0, 8).turned(90, true).record(3));

      assertThat(model.card().scores()).containsEntry("pooledSubjects", 4.0);
      assertThat(rightMovements(secondHalf(new Played(model, Control.DEFAULTS).play(stranger))))
          .isGreaterThan(0.8);
    }
  }

  @Test
  void aRefreshMovesTheModelToHowTheBandSitsToday() {
    Band today = new Band(2, 2, 8).turned(100, false);
    byte[] refreshed =
        Refresh.train(
                new BaseModel(FILE), List.of(TRAINING), List.of(today.record(1)), Progress.NONE)
            .onnx();
    Recording later = today.record(1);
    try (Classifier model = Classifier.load(refreshed)) {
      assertThat(accuracy(new Played(MODEL, OFF).play(windows(MODEL, later)))).isLessThan(0.6);
      assertThat(accuracy(new Played(model, OFF).play(windows(model, later)))).isGreaterThan(0.8);
      // The training day was turned to match, and not kept as a second way to make each gesture.
      assertThat(accuracy(new Played(model, OFF).play(windows(model, TRAINING)))).isLessThan(0.6);
    }
  }

  @Test
  void aPostureThatGoesOnLeavesNothingBehind() {
    List<Labelled> fist =
        wearing(-90, false).stream()
            .filter(one -> one.gesture().equals("wrist-flexion"))
            .limit(30)
            .toList();
    Played device = new Played(MODEL, ON);
    device.repeat(fist, 100);
    assertThat(device.chain.fit().turn().isNone()).isFalse();
    device.repeat(fist, 400);
    assertThat(accuracy(device.play(TURNED)))
        .isGreaterThan(accuracy(new Played(MODEL, ON).play(TURNED)) - 0.02);
  }
}
