package io.myostream.classifier.chain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.myostream.classifier.ModelCard;
import io.myostream.signal.Signal;
import io.myostream.signal.Window;
import io.myostream.signal.recipe.Recipe;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TensorGainTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "samples",
        "features:MAV,MFL,MSR,VAR,ZC,LOGCOV,DLOGCOV,BANDPOW,SHAPE,LAGCOV,BANDCOV"
      })
  void aScaledTensorIsThatOfTheScaledSamples(String representation) {
    Recipe recipe = new ModelCard.RecipeText(3, 1000, "none", 1, 200, 40, representation).parse();

    float[] scaled = new TensorGain(recipe, 5).apply(tensor(recipe, 10), 0.3);

    assertThat(scaled).containsExactly(tensor(recipe, 3), within(0.01f));
  }

  private static float[] tensor(Recipe recipe, double gain) {
    Random random = new Random(7);
    float[][] samples = new float[3][200];
    for (int c = 0; c < samples.length; c++) {
      for (int i = 0; i < samples[c].length; i++) {
        samples[c][i] = (float) (gain * (c + 1) * random.nextGaussian());
      }
    }
    float[] tensor = new float[recipe.tensorSize()];
    recipe.extractor().extract(new Window(new Signal(samples), 0, 200), tensor, 0);
    return tensor;
  }
}
