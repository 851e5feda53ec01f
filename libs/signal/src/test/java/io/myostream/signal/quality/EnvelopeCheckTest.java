package io.myostream.signal.quality;

import static org.assertj.core.api.Assertions.assertThat;

import io.myostream.signal.Signal;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;

class EnvelopeCheckTest {
  private final Random random = new Random(3);

  private static boolean isEnvelope(IntToDoubleFunction signal) {
    float[] values = new float[4000];
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) signal.applyAsDouble(i);
    }
    EnvelopeCheck check = new EnvelopeCheck(1, 1000);
    check.accept(new Signal(values).slice(0, 1500));
    check.accept(new Signal(values).slice(1500, 4000));
    return check.isEnvelope();
  }

  private double bursts(int i) {
    return random.nextGaussian() * (i / 1000 % 2 == 0 ? 8 : 100);
  }

  @Test
  void aRectifiedOrSmoothedSignalIsNoticed() {
    double[] level = {0};

    assertThat(isEnvelope(i -> Math.abs(bursts(i)))).isTrue();
    assertThat(isEnvelope(i -> Math.abs(random.nextGaussian()))).isTrue();
    assertThat(isEnvelope(i -> 30 + (level[0] += 0.02 * (Math.abs(bursts(i)) - level[0]))))
        .isTrue();
  }

  @Test
  void anOffsetADriftOrHumDoesNotMakeRawSignalAnEnvelope() {
    assertThat(isEnvelope(this::bursts)).isFalse();
    assertThat(isEnvelope(i -> 512 + bursts(i))).isFalse();
    assertThat(isEnvelope(i -> 60_000 + i + bursts(i))).isFalse();
    assertThat(isEnvelope(i -> 512 + 400 * Math.sin(Math.PI * i / 10))).isFalse();
    assertThat(isEnvelope(i -> 0)).isFalse();
  }
}
