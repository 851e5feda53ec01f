package io.myostream.signal.quality;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.myostream.signal.Signal;
import java.util.Random;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BurstTest {
  /** Two seconds of noise at 1 kHz on an offset, ten times as strong where it is active. */
  private static Signal noise(IntPredicate active) {
    Random random = new Random(1);
    float[][] channels = new float[4][2000];
    for (float[] channel : channels) {
      for (int i = 0; i < channel.length; i++) {
        channel[i] = (float) (500 + (active.test(i) ? 10 : 1) * random.nextGaussian());
      }
    }
    return new Signal(channels);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 700, 1700})
  void aGestureIsFoundWhereverItLies(int start) {
    Burst burst = Burst.findIn(noise(i -> i >= start && i < start + 300), 1000).orElseThrow();
    assertThat(burst.start()).isCloseTo(start, within(40));
    assertThat(burst.end()).isCloseTo(start + 300, within(40));
  }

  @Test
  void twoTapsAreOneGesture() {
    Burst burst = Burst.findIn(noise(i -> i / 100 == 5 || i / 100 == 8), 1000).orElseThrow();
    assertThat(burst.start()).isCloseTo(500, within(40));
    assertThat(burst.end()).isCloseTo(900, within(40));
  }

  @Test
  void restASteadyEffortSilenceAndAScrapHoldNone() {
    assertThat(Burst.findIn(noise(i -> false), 1000)).isEmpty();
    assertThat(Burst.findIn(noise(i -> true), 1000)).isEmpty();
    assertThat(Burst.findIn(new Signal(new float[4][2000]), 1000)).isEmpty();
    assertThat(Burst.findIn(noise(i -> i > 50).slice(0, 100), 1000)).isEmpty();
  }
}
