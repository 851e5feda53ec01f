package io.myostream.classifier.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.myostream.classifier.Decision;
import io.myostream.classifier.Decision.State;
import io.myostream.classifier.ModelCard;
import io.myostream.signal.recipe.Recipe;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeciderTest {
  private static final Map<Character, float[]> WINDOWS =
      Map.of(
          '.', new float[] {1, 0, 0},
          'f', new float[] {0, 1, 0},
          'o', new float[] {0, 0, 1},
          '?', new float[] {0.34f, 0.33f, 0.33f},
          'n', new float[] {Float.NaN, 1, 0},
          'x', new float[] {0, 1, 0},
          'z', new float[] {0, 1, 0});

  private static ModelCard card(Map<String, Double> scores, String... gestures) {
    return new ModelCard(
        1,
        "lda",
        ModelCard.RecipeText.of(Recipe.defaultFor(8, 200)),
        List.of(gestures),
        List.of(1f, 40f, 40f),
        Map.of(),
        0,
        1,
        "",
        "manifest",
        scores);
  }

  private static final ModelCard CARD = card(Map.of(), "Rest", "fist", "open");

  /** A letter per window: x is a fist on a faulty channel, and z one that is too old. */
  private static String run(Decider decider, String windows) {
    StringBuilder decided = new StringBuilder();
    for (char window : windows.toCharArray()) {
      Decision decision =
          decider.decide(WINDOWS.get(window), 10, window == 'x', window == 'z' ? 501 : 500);
      decided.append(
          decision.state() != State.OK
              ? decision.state().name().charAt(0)
              : decision.gesture().equals("rest") ? '.' : decision.gesture().charAt(0));
    }
    return decided.toString();
  }

  @ParameterizedTest
  @CsvSource({
    "evidence, ..ff...., ..UU....",
    "evidence, .ffff.fff..., .UUfffffff..",
    "evidence, fffffofffooo, UUffffffffoo",
    "evidence, ffffxffff, UUffBUUff",
    "evidence, ffffzfffn, UUffSUUfB",
    "vote, ...fff.f..., UU...ffff..",
    "vote, fff???, UUfffU",
    "none, .f?o, .fUo"
  })
  void aMovementNeedsSeveralSoundWindows(String smoothing, String windows, String decisions) {
    assertThat(run(new Decider(CARD, Control.of(Map.of("smoothing", smoothing))), windows))
        .isEqualTo(decisions);
  }

  @Test
  void aModelWithoutRestStillStartsStill() {
    assertThat(run(new Decider(card(Map.of(), "grip", "fist", "open"), Control.DEFAULTS), "ffff"))
        .isEqualTo("UUff");
  }

  @Test
  void aSwapOfModelsKeepsTheGripUnlessTheGesturesDiffer() {
    Decider decider = new Decider(CARD, Control.DEFAULTS);
    run(decider, "ffff");
    assertThat(
            run(
                decider.switchTo(
                    card(Map.of("accuracy", 1.0), "Rest", "fist", "open"), Control.DEFAULTS),
                "f"))
        .isEqualTo("f");
    assertThat(run(decider.switchTo(card(Map.of(), "Rest", "flex", "open"), Control.DEFAULTS), "f"))
        .isEqualTo("U");
  }

  @ParameterizedTest
  @CsvSource({"10, 1, 0.25", "20, 1, 0.5", "80, 1, 1", "10, 2, 0.5"})
  void intensityFollowsTheEffort(float level, String gain, float intensity) {
    Decider decider = new Decider(CARD, Control.of(Map.of("intensity-gain", gain)));
    List<Float> all =
        IntStream.range(0, 50)
            .mapToObj(i -> decider.decide(WINDOWS.get('f'), level, false, 0).intensity())
            .toList();
    assertThat(all).isSorted();
    assertThat(all.get(49)).isCloseTo(intensity, within(1e-3f));
  }

  @Test
  void onlyALastingFallInConfidenceIsDrift() {
    Drift drift =
        new Drift(
            card(Map.of(ModelCard.CONFIDENCE, 0.95), "Rest", "fist", "open"), Control.DEFAULTS);
    BiConsumer<Integer, Float> seconds =
        (count, confidence) -> IntStream.range(0, 25 * count).forEach(i -> drift.add(confidence));
    seconds.accept(30, 0.95f);
    seconds.accept(3, 0.5f);
    assertThat(drift.isDrifting()).isFalse();
    seconds.accept(30, 0.7f);
    assertThat(drift.isDrifting()).isTrue();
    seconds.accept(60, 0.95f);
    assertThat(drift.isDrifting()).isFalse();
  }

  @ParameterizedTest
  @CsvSource({
    "max-age, 500, must be a time",
    "min-confidence, 2, must be 0 to 1",
    "vote, 3, no control setting 'vote'"
  })
  void aBadSettingIsRefusedByName(String name, String value, String said) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Control.of(Map.of(name, value)))
        .withMessageContaining(said);
  }
}
