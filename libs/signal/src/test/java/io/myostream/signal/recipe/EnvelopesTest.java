package io.myostream.signal.recipe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.myostream.signal.Signal;
import io.myostream.signal.Window;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EnvelopesTest {
  private static float[] tensor(int steps, float[]... channels) {
    float[] tensor = new float[steps * Envelopes.ROWS * channels.length];
    Representation.parse("envelopes:" + steps)
        .extractor(channels.length, channels[0].length, 200)
        .extract(new Window(new Signal(channels), 0, channels[0].length), tensor, 0);
    return tensor;
  }

  @Test
  void aStepHoldsLogLevelsAndTwoKindsOfCorrelation() {
    float[] tensor = tensor(1, new float[] {2, -2, 2, -2}, new float[] {-1, 1, -1, 1});
    assertThat(tensor)
        .containsExactly(
            new float[] {(float) Math.log(2), 0, -0.75f, -0.75f, -1, -1}, within(1e-3f));
  }

  @ParameterizedTest
  @CsvSource({"2,1", "-1,1", "0,-1", "3,-1"})
  void turningATensorEqualsTurningTheBand(int shift, int direction) {
    Random random = new Random(1);
    float[][] arm = new float[5][40];
    for (float[] channel : arm) {
      for (int i = 0; i < channel.length; i++) {
        channel[i] = (float) random.nextGaussian();
      }
    }
    float[][] heard = new float[5][];
    Arrays.setAll(heard, c -> arm[Math.floorMod(direction * c + shift, 5)]);
    float[] turned = new float[4 * Envelopes.ROWS * 5];
    Envelopes.turn(tensor(4, arm), 5, shift, direction < 0, turned);
    assertThat(turned).containsExactly(tensor(4, heard), within(1e-5f));
  }
}
