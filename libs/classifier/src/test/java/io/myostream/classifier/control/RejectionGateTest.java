package io.myostream.classifier.control;

import static org.assertj.core.api.Assertions.assertThat;

import io.myostream.classifier.Decision;
import io.myostream.classifier.ModelCard;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RejectionGateTest {
  /** A window every 40 ms. */
  private static final ModelCard CARD =
      new ModelCard(
          1,
          "test",
          new ModelCard.RecipeText(1, 200, "none", 1, 40, 8, "samples"),
          List.of("rest", "fist", "open"),
          List.of(1f, 1f, 1f),
          Map.of(),
          0,
          0,
          "",
          "",
          Map.of());

  /**
   * The model is sure of every window. They are a clear fist (f), a doubtful one (d), one just
   * short (s), one that is far (x), a clear open hand (o), rest (r), and far from rest (y). A
   * window of n is a fist under a model with no rejector. In the result, ? is UNCERTAIN.
   */
  private static String decide(Decider decider, String windows) {
    StringBuilder decided = new StringBuilder();
    for (char window : windows.toCharArray()) {
      int top = window == 'o' ? 2 : window == 'r' || window == 'y' ? 0 : 1;
      float[] probabilities = new float[3];
      probabilities[top] = 1;
      double margin =
          Map.of('d', 2.0, 's', -5.0, 'x', -50.0, 'y', -50.0).getOrDefault(window, 20.0);
      IntToDoubleFunction margins = gesture -> gesture == top ? margin : -50;
      Decision decision =
          decider.decide(probabilities, 1, false, 0, window == 'n' ? null : margins);
      decided.append(
          decision.state() == Decision.State.UNCERTAIN ? '?' : decision.gesture().charAt(0));
    }
    return decided.toString();
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "a clear gesture starts as early as without rejection, rfff, r??f",
    "which is here, rnnn, r??f",
    "a doubtful one must be held for longer, rddddddddddd, r?????????ff",
    "one that is just short never starts, rssssssssssss, r????????????",
    "but it goes on, rfffssssssssss, r??fffffffffff",
    "rest earns a far window nothing, rrrrrrrrxxxx, rrrrrrrr????",
    "one odd window keeps a grip, fffffxff, ??ffffff",
    "five end it, ffffffxxxxxx, ??ffffffff??",
    "one gesture replaces another with no gap, fffffoooo, ??ffffooo",
    "what is far from rest is not OK, rryyr, rr??r",
    "a grip outlasts a change to a model that rejects, nnnff, ??fff"
  })
  void aMovementNeedsWindowsThatMatchIt(String rule, String windows, String decisions) {
    assertThat(decide(new Decider(CARD, Control.DEFAULTS), windows)).as(rule).isEqualTo(decisions);
  }

  @Test
  void withNoSmoothingEachWindowIsJudgedAlone() {
    Decider decider = new Decider(CARD, Control.of(Map.of("smoothing", "none")));

    assertThat(decide(decider, "fxfxsd")).isEqualTo("f?f??f");
  }

  @Test
  void aFarWindowCountsAsRejectedEvenWhileTheGripHolds() {
    Decider decider = new Decider(CARD, Control.DEFAULTS);
    decide(decider, "fffff");
    assertThat(decider.rejected()).isFalse();

    assertThat(decide(decider, "x")).isEqualTo("f");
    assertThat(decider.rejected()).isTrue();
  }
}
