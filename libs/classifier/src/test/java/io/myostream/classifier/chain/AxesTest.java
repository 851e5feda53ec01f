package io.myostream.classifier.chain;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.myostream.classifier.ChainModel;
import io.myostream.classifier.Classifier;
import io.myostream.classifier.ModelCard;
import io.myostream.classifier.ModelPart;
import io.myostream.classifier.Task;
import io.myostream.classifier.control.AxisSettings;
import io.myostream.classifier.control.Control;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AxesTest {
  private static final ModelCard AXES = card(Task.AXES, List.of("wrist", "grip"));
  private static final ModelCard GESTURES =
      card(Task.GESTURES, List.of("rest", "wrist-up", "wrist-down", "close", "wrist-down+close"));
  private static final String PAIRS = "axis.wrist=wrist-up - wrist-down;axis.grip=close;";
  private static final String GRIP = "axis.grip.mode=position;";

  private DecisionChain chain = chain(AXES, GRIP);
  private long end = 32;

  /**
   * A window every 40 ms. Full effort is a level of 1, and a model of axes is relaxed under 0.1.
   */
  private static ModelCard card(Task task, List<String> names) {
    String json =
        new ModelCard(
                1,
                "test",
                new ModelCard.RecipeText(1, 200, "none", 1, 40, 8, "samples"),
                names,
                Collections.nCopies(names.size(), 1f),
                Map.of(),
                0,
                0,
                "",
                "",
                Map.of())
            .toJson();
    return ModelCard.fromJson(
        task == Task.AXES
            ? json.replace("GESTURES", "AXES")
                .replace("\"minEffortLevels\":[]", "\"minEffortLevels\":[0.1,0.1]")
            : json);
  }

  private static Map<String, String> settings(String text) {
    return Arrays.stream(text.split(";", -1))
        .filter(one -> !one.isEmpty())
        .map(one -> one.split("=", 2))
        .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
  }

  private static DecisionChain chain(ModelCard card, String settings) {
    return new DecisionChain(new Echo(card), Control.of(settings(settings)));
  }

  /** A model that is sure of the gesture whose value in its input is largest. */
  private record Echo(ModelCard card) implements ChainModel {
    @Override
    public <T> Optional<T> part(ModelPart<T> kind) {
      return Optional.empty();
    }

    @Override
    public float[] run(float[] tensor) {
      float[] outputs = new float[card.gestures().size()];
      outputs[Classifier.top(tensor)] = 1;
      return outputs;
    }
  }

  private Map<String, Float> next(float level, boolean faulty, double ageMs, float... outputs) {
    end += 8;
    Outcome outcome =
        chain.decide(new ScoredWindow("s", end, outputs, outputs, level, faulty, ageMs));
    return requireNonNull(outcome.axes()).values();
  }

  private Map<String, Float> steady(float level, float... outputs) {
    for (int i = 0; i < 60; i++) {
      next(level, false, 0, outputs);
    }
    return next(level, false, 0, outputs);
  }

  @ParameterizedTest
  @CsvSource({
    "silence,false", "backlog,false", "dead electrode,false", "sleep,false", "pause,false",
        "no number,false",
    "silence,true", "backlog,true", "dead electrode,true", "sleep,true", "pause,true",
        "no number,true"
  })
  void everyInterruptionStopsASpeedAtOnceAndFreezesAPosition(String cause, boolean fromGestures) {
    ModelCard card = fromGestures ? GESTURES : AXES;
    String settings = GRIP + "axis-rate-limit=1;" + (fromGestures ? PAIRS : "");
    chain = chain(card, settings);
    Map<String, Float> moving = fromGestures ? steady(0.6f, 0, 0, 0, 0, 1) : steady(1, -0.6f, 0.6f);
    assertThat(moving.get("wrist")).isLessThan(-0.5f);
    assertThat(moving.get("grip")).isCloseTo(0.6f, within(0.01f));

    float[] other = fromGestures ? new float[] {0, 1, 0, 0, 0} : new float[] {1, -1};
    other[0] = cause.equals("no number") ? Float.NaN : other[0];
    chain.setPaused(cause.equals("pause"));
    if (cause.equals("sleep")) {
      chain.follow(ChainModel.of(card), Control.of(settings(settings + "wake=snap")));
    }
    for (int i = 0; i < 20; i++) {
      assertThat(
              next(
                  cause.equals("silence") ? 0 : 1,
                  cause.equals("dead electrode"),
                  cause.equals("backlog") ? 501 : 0,
                  other))
          .isEqualTo(Map.of("wrist", 0f, "grip", moving.get("grip")));
    }
  }

  @Test
  void afterWakingTheAxesWaitUntilTheWakeGestureHasLeftTheHistory() {
    ModelCard card = ModelCard.fromJson(AXES.toJson().replace("\"samples\"", "\"history:80:MAV\""));
    AxisDriver driver = new AxisDriver(ChainModel.of(card), Control.of(settings("wake=snap")));
    ScoredWindow window = new ScoredWindow("s", 40, new float[0], new float[] {1, 1}, 1, false, 0);
    Outcome outcome = new AxesStage(Control.DEFAULTS).decide(window, false);
    driver.drive(window, outcome, true);

    // The history is 80 samples, and so ten hops.
    for (int hop = 0; hop < 10; hop++) {
      assertThat(requireNonNull(driver.drive(window, outcome, false)).values().values())
          .containsOnly(0f);
    }
    assertThat(requireNonNull(driver.drive(window, outcome, false)).values().get("wrist"))
        .isPositive();
  }

  @Test
  void aPositionIsLeftOutUntilTheArmGivesOneAndThenNeverStartsFromRest() {
    assertThat(next(1, true, 0, 0.5f, 0.8f)).isEqualTo(Map.of("wrist", 0f));
    assertThat(next(1, false, 0, 0.5f, 0.8f)).containsEntry("grip", 0.8f);
  }

  @Test
  void aGripFromGesturesDoesNotLoosenWhileEvidenceGathersAfterAGap() {
    chain = chain(GESTURES, PAIRS + GRIP);
    steady(0.8f, 0, 0, 0, 1, 0);
    end += 100;
    for (int i = 0; i < 30; i++) {
      assertThat(next(0.8f, false, 0, 0, 0, 0, 1, 0).get("grip")).isGreaterThan(0.72f);
    }
  }

  @Test
  void afterALossOrASwapAPositionGoesOnFromWhereItWasAtItsRateLimit() {
    steady(1, 0, 1);
    chain.reset();
    chain.follow(ChainModel.of(AXES), Control.of(settings(GRIP + "axis.grip.rate-limit=1")));
    // One width of -1..1 a second is 0.08 a window.
    assertThat(next(1, false, 0, 0, -1).get("grip")).isCloseTo(0.92f, within(1e-4f));
  }

  @Test
  void aHeldPositionOutsideANewRangeIsLeftOutRatherThanMoved() {
    steady(1, 0, 1);
    chain.follow(ChainModel.of(AXES), Control.of(settings(GRIP + "axis.grip.range=0..0.5")));
    assertThat(next(1, true, 0, 0, 1)).doesNotContainKey("grip");
  }

  @ParameterizedTest
  @CsvSource({
    "'',0.09,0",
    "'',0.55,0.5",
    "'',7,1",
    "axis-dead-zone=0.5,0.75,0.5",
    "axis.wrist.gain=-2,0.28,-0.4",
    "axis-gain=90;axis.wrist.range=-30..60,-1,-30"
  })
  void deadZoneGainAndRangeShapeASteadyValue(String settings, float given, float expected) {
    chain = chain(AXES, settings);
    assertThat(steady(1, given, 0).get("wrist")).isCloseTo(expected, within(1e-3f));
  }

  @Test
  void aRelaxedArmStopsASpeedWhateverTheModelRemembers() {
    steady(1, 1, 0);
    next(0.05f, false, 0, 1, 0);
    next(0.05f, false, 0, 1, 0);
    assertThat(next(0.05f, false, 0, 1, 0)).containsEntry("wrist", 0f);
  }

  @Test
  void smoothingHalvesJitterYetFollowsAStepWithinFourWindows() {
    Random random = new Random(1);
    steady(1, 0, 0);
    double squares = 0;
    for (int i = 0; i < 500; i++) {
      squares +=
          Math.pow(
              requireNonNull(
                  next(1, false, 0, 0, (float) random.nextGaussian(0, 0.02)).get("grip")),
              2);
    }
    assertThat(Math.sqrt(squares / 500)).isLessThan(0.01);
    for (int i = 0; i < 3; i++) {
      next(1, false, 0, 0, 1);
    }
    assertThat(next(1, false, 0, 0, 1).get("grip")).isGreaterThan(0.9f);
  }

  @Test
  void noOutputOfAModelGivesAValueThatIsNotFiniteOrOutOfRange() {
    float[] odd = {
      Float.NaN, Float.MAX_VALUE, -Float.MAX_VALUE, Float.POSITIVE_INFINITY, 0, 1e-40f, 3
    };
    Random random = new Random(2);
    chain = chain(AXES, GRIP + "axis-gain=1e9;axis-rate-limit=0;axis-beta=1000");
    for (int i = 0; i < 2000; i++) {
      assertThat(
              next(
                      odd[random.nextInt(odd.length)],
                      false,
                      0,
                      odd[random.nextInt(odd.length)],
                      odd[random.nextInt(odd.length)])
                  .values())
          .allMatch(value -> value >= -1 && value <= 1);
    }
  }

  @Test
  void effortGivesAPairItsSizeAndMoreNeverGivesLess() {
    chain = chain(GESTURES, PAIRS);
    List<Float> speeds = new ArrayList<>();
    for (float level = 0.01f; level < 4; level *= 1.05f) {
      speeds.add(next(level, false, 0, 0, 1, 0, 0, 0).get("wrist"));
    }
    assertThat(speeds).isSorted().startsWith(0f);
    assertThat(speeds.get(speeds.size() - 1)).isGreaterThan(0.99f);
    assertThat(steady(0.55f, 0, 0, 1, 0, 0))
        .hasEntrySatisfying("wrist", speed -> assertThat(speed).isCloseTo(-0.5f, within(1e-3f)))
        .containsEntry("grip", 0f);
    assertThat(steady(0.05f, 1, 0, 0, 0, 0)).isEqualTo(Map.of("wrist", 0f, "grip", 0f));
  }

  @Test
  void aShadowAgreesWithinATenthOfEachRange() {
    steady(1, 0.5f, -0.5f);
    ModelCard swapped = card(Task.AXES, List.of("grip", "wrist"));
    assertThat(chain.agreesWith(swapped, end, new float[] {-0.4f, 0.65f})).contains(true);
    assertThat(chain.agreesWith(swapped, end, new float[] {-0.4f, 0.75f})).contains(false);
    assertThat(chain.agreesWith(GESTURES, end, new float[] {1, 0, 0, 0, 0})).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "false,axis.wrist=wrist-up - sideways,must be one movement",
    "false,axis.wrist=close-close,must be one movement",
    "false,axis.wrist=rest,must be one movement",
    "false,axis-gain=2,this model gives none",
    "false,axis.a=close;axis.b.gain=2,there is no axis 'b'",
    "true,axis.wrist=a-b,axes of its own",
    "true,axis.wrist.gian=2,there is no control setting 'axis.wrist.gian'",
    "true,votes=3,a setting for gestures",
    "true,axis.grip.range=0.2..1,could not stop",
    "true,axis-range=1..1,from a lower number to a higher one"
  })
  void settingsThatDoNotFitTheModelAreRefused(boolean axes, String settings, String reason) {
    AxisSettings.requireFits(settings(GRIP + (axes ? "" : PAIRS)), axes ? AXES : GESTURES);
    assertThatThrownBy(() -> AxisSettings.requireFits(settings(settings), axes ? AXES : GESTURES))
        .hasMessageContaining(reason);
  }
}
