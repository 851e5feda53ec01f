package io.myostream.classifier.chain;

import static org.assertj.core.api.Assertions.assertThat;

import io.myostream.classifier.ChainModel;
import io.myostream.classifier.Decision;
import io.myostream.classifier.ModelCard;
import io.myostream.classifier.Task;
import io.myostream.classifier.control.Control;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A model with no rest class is sure of a movement in every window. Only the level says otherwise.
 */
class EffortGateTest {
  private static final float[] POINT = {1, 0};
  private static final ModelCard FITTED = card("point", List.of(20f, 100f), List.of(6f, 15f));

  /** As an earlier release wrote it: with full efforts, and no minimum. */
  private static final ModelCard RELEASED = card("point", List.of(10f, 100f), List.of());

  private static final ModelCard UPLOADED = card("point", List.of(0f, 0f), List.of());

  private long end;

  private static ModelCard card(String first, List<Float> full, List<Float> min) {
    return new ModelCard(
        1,
        "test",
        new ModelCard.RecipeText(1, 200, "none", 1, 40, 8, "samples"),
        List.of(first, "fist"),
        full,
        Map.of(),
        0,
        0,
        "",
        "",
        Map.of(ModelCard.CONFIDENCE, 0.99),
        Task.GESTURES,
        min,
        false);
  }

  private Outcome hold(DecisionChain chain, float[] outputs, float level, int windows) {
    List<Outcome> outcomes = new ArrayList<>();
    for (int i = 0; i < windows; i++) {
      end += 8;
      outcomes.add(
          chain.decide(new ScoredWindow("s", end, new float[0], outputs, level, false, 0)));
    }
    return outcomes.get(windows - 1);
  }

  /** Holds each level for a second, and gives p where that ends in pointing and a dot for rest. */
  private String play(ModelCard card, Map<String, String> settings, String levels) {
    DecisionChain chain = new DecisionChain(ChainModel.of(card), Control.of(settings));
    StringBuilder decided = new StringBuilder();
    for (String level : levels.split(" ")) {
      decided.append(
          hold(chain, POINT, Float.parseFloat(level), 25).decision().gesture().equals("point")
              ? 'p'
              : '.');
    }
    return decided.toString();
  }

  @ParameterizedTest
  @CsvSource({
    "5 5 5, ...",
    "5 20 5, .p.",
    "11 11, pp",
    "5 8 8 8 8 8 8 5, .pppppp.",
    "8 8, ..",
    "1 5, .."
  })
  void onlyAnEffortMovesAndAWeakOneMustHaveRisen(String levels, String decided) {
    for (String smoothing : List.of("evidence", "vote", "none")) {
      assertThat(play(FITTED, Map.of("smoothing", smoothing), levels))
          .as(smoothing)
          .isEqualTo(decided);
      assertThat(play(RELEASED, Map.of("smoothing", smoothing), levels))
          .as(smoothing)
          .isEqualTo(decided);
    }
  }

  @Test
  void tensionLeftOverFromAStrongGripStartsNothing() {
    DecisionChain chain = new DecisionChain(ChainModel.of(FITTED), Control.DEFAULTS);
    hold(chain, POINT, 5, 25);

    assertThat(hold(chain, new float[] {0, 1}, 100, 75).decision().gesture()).isEqualTo("fist");
    assertThat(hold(chain, POINT, 8, 10).decision().gesture()).isEqualTo("rest");
  }

  @Test
  void aModelWithNoKnownLevelsNeedsTheLevelToDouble() {
    assertThat(play(UPLOADED, Map.of(), "500 700 2000 2000 2000 2000 2000 500"))
        .isEqualTo("..ppppp.");
  }

  /** Released robots may take the index of any OK decision for one of the model's gestures. */
  @Test
  void aRelaxedArmIsUncertainAndNoSignOfDrift() {
    Outcome relaxed =
        hold(
            new DecisionChain(ChainModel.of(FITTED), Control.DEFAULTS),
            new float[] {0.6f, 0.4f},
            5,
            1000);

    assertThat(relaxed.decision()).isEqualTo(Decision.rest(Decision.State.UNCERTAIN));
    assertThat(relaxed.topGesture()).isEqualTo("point");
    assertThat(relaxed.drifting()).isFalse();
  }

  @Test
  void aSwapTakesTheNewModelsLevels() {
    DecisionChain chain = new DecisionChain(ChainModel.of(FITTED), Control.DEFAULTS);
    hold(chain, POINT, 20, 5);

    chain.follow(
        ChainModel.of(card("point", List.of(90f, 100f), List.of(30f, 30f))), Control.DEFAULTS);

    assertThat(hold(chain, POINT, 20, 5).decision().gesture()).isEqualTo("rest");
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "0.4"})
  void aDeploymentCanLowerTheMinimum(String scale) {
    assertThat(play(FITTED, Map.of("min-effort", scale), "5 5")).isEqualTo("pp");
  }

  @Test
  void aModelWithARestClassIsNotGated() {
    DecisionChain chain =
        new DecisionChain(
            ChainModel.of(card("rest", List.of(1f, 100f), List.of())), Control.DEFAULTS);

    assertThat(hold(chain, new float[] {0, 1}, 2, 5).decision().gesture()).isEqualTo("fist");
  }

  @ParameterizedTest
  @CsvSource({"25, 1", "25, 6", "0, 1", "0, 6"})
  void aShortDropoutDoesNotMakeARelaxedArmMove(int windowsBefore, int quietWindows) {
    DecisionChain chain = new DecisionChain(ChainModel.of(UPLOADED), Control.DEFAULTS);
    for (int i = 0; i < windowsBefore + quietWindows + 50; i++) {
      boolean quiet = i >= windowsBefore && i < windowsBefore + quietWindows;
      assertThat(hold(chain, POINT, quiet ? 1 : 500, 1).decision().gesture()).isEqualTo("rest");
    }

    assertThat(hold(chain, POINT, 2000, 10).decision().gesture()).isEqualTo("point");
  }

  @Test
  void aGestureWithNoLevelLeavesTheOthersTheirs() {
    assertThat(play(card("point", List.of(10f, 0f), List.of()), Map.of(), "11 1 5"))
        .isEqualTo("p..");
    assertThat(play(card("point", List.of(0f, 10f), List.of()), Map.of(), "50 70 200"))
        .isEqualTo("..p");
  }
}
