package io.myostream.classifier.chain;

import static org.assertj.core.api.Assertions.assertThat;

import io.myostream.classifier.ChainModel;
import io.myostream.classifier.ModelCard;
import io.myostream.classifier.control.Control;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DecisionChainTest {
  private static final float[] FIST = {0, 1};

  private final DecisionChain chain = new DecisionChain(ChainModel.of(card(1)), Control.DEFAULTS);

  /** A window every 8 samples, which is 40 ms. */
  private static ModelCard card(long seed) {
    return new ModelCard(
        1,
        "test",
        new ModelCard.RecipeText(1, 200, "none", 1, 40, 8, "samples"),
        List.of("rest", "fist"),
        List.of(1f, 1f),
        Map.of(),
        seed,
        0,
        "",
        "",
        Map.of());
  }

  private String decide(String session, long end) {
    return chain
        .decide(new ScoredWindow(session, end, new float[0], FIST, 1, false, 0))
        .decision()
        .gesture();
  }

  private void grip() {
    assertThat(List.of(decide("s", 40), decide("s", 48), decide("s", 56)))
        .containsExactly("rest", "rest", "fist");
  }

  @ParameterizedTest
  @CsvSource({"s,64,fist", "s,72,rest", "s,56,rest", "other,64,rest"})
  void aGripHoldsOnlyThroughConsecutiveWindowsOfOneSession(
      String session, long end, String gesture) {
    grip();
    assertThat(decide(session, end)).isEqualTo(gesture);
  }

  @Test
  void aRetrainedModelKeepsTheGripButOtherSettingsDoNot() {
    grip();
    chain.follow(ChainModel.of(card(2)), Control.of(Map.of()));
    assertThat(decide("s", 64)).isEqualTo("fist");
    chain.follow(ChainModel.of(card(2)), Control.of(Map.of("min-confidence", "0.9")));
    assertThat(decide("s", 72)).isEqualTo("rest");
  }

  @Test
  void silenceCountsOnlyAfterTwoHops() {
    chain.follow(ChainModel.of(card(1)), Control.of(Map.of("silence", "10ms")));
    assertThat(List.of(chain.isLostAfter(80), chain.isLostAfter(81))).containsExactly(false, true);
  }

  @Test
  void itRecognisesARepeatedWindowAndComparesAShadow() {
    assertThat(chain.agreesWith(card(2), 50, FIST)).isEmpty();
    grip();
    assertThat(
            List.of(
                chain.hasDecided("s", 48), chain.hasDecided("s", 64), chain.hasDecided("t", 48)))
        .containsExactly(true, false, false);
    assertThat(chain.agreesWith(card(2), 50, FIST)).contains(true);
    assertThat(chain.agreesWith(card(2), 50, new float[] {1, 0})).contains(false);
  }
}
