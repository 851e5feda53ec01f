package io.myostream.signal.ring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.myostream.signal.Signal;
import io.myostream.signal.Window;
import io.myostream.signal.recipe.Recipe;
import io.myostream.signal.recipe.Representation;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RingTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          samples | 8
          stft:16/8 | 5
          history:4,8:MAV,AR | 6
          features:HTD,LOGCOV,DLOGCOV,BANDPOW,SHAPE,LAGCOV,BANDCOV | 8
          features:MAV,LOGCOV,LAGCOV | 3
          """)
  void undoingAWholeTurnGivesTheTensorOfTheUnturnedBand(String representation, int channels) {
    Recipe recipe = Recipe.defaultFor(channels, 200).with(Representation.parse(representation));
    Random random = new Random(1);
    float[][] arm = new float[channels][60];
    for (int c = 0; c < channels; c++) {
      for (int t = 0; t < 60; t++) {
        arm[c][t] = (float) ((1 + c) * random.nextGaussian());
      }
    }
    Ring ring = Ring.of(recipe);
    float[] restored = new float[recipe.tensorSize()];
    for (int by = -channels; by <= channels; by++) {
      for (int sign : new int[] {1, -1}) {
        float[][] heard = new float[channels][];
        for (int c = 0; c < channels; c++) {
          heard[c] = arm[Math.floorMod(sign * c + by, channels)];
        }
        ring.restore(tensor(recipe, heard), new Turn(by, sign < 0), restored);
        assertThat(restored).containsExactly(tensor(recipe, arm), within(1e-3f));
      }
    }
    assertThat(ring.movesAll()).isTrue();
  }

  @Test
  void featuresAreInterpolatedBetweenWholeTurns() {
    float[] restored = new float[4];
    Ring.ofColumns(List.of("MAV_1", "MAV_2", "MAV_3", "MAV_4"), 4)
        .restore(new float[] {8, 0, 0, 0}, new Turn(1.25, false), restored);
    assertThat(restored).containsExactly(0, 6, 2, 0);
  }

  @Test
  void aCovarianceInBlocksMovesOnlyItsDiagonal() {
    Representation.Features features =
        (Representation.Features) Representation.parse("features:LOGCOV");
    List<String> columns = features.set().columns(20);
    Ring ring = Ring.ofColumns(columns, 20);
    assertThat(IntStream.range(0, columns.size()).filter(ring::moves).mapToObj(columns::get))
        .hasSize(20)
        .allMatch(name -> name.matches("LOGCOV_(\\d+)_\\1"));
  }

  @Test
  void aTurnIsGivenInDegreesTheShortWayRound() {
    assertThat(new Turn(7, false).degrees(8)).isEqualTo(-45);
    assertThat(new Turn(-0.0, false)).isEqualTo(Turn.NONE);
  }

  private static float[] tensor(Recipe recipe, float[][] channels) {
    float[] tensor = new float[recipe.tensorSize()];
    recipe.extractor().extract(new Window(new Signal(channels), 20, 40), tensor, 0);
    return tensor;
  }
}
