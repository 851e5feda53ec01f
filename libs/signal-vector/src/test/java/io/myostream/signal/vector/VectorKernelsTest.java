package io.myostream.signal.vector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.myostream.signal.Signal;
import io.myostream.signal.Window;
import io.myostream.signal.feature.FeatureExtractor;
import io.myostream.signal.feature.FeatureSet;
import io.myostream.signal.feature.Kernels;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class VectorKernelsTest {
  private static final FeatureSet FEATURES =
      FeatureSet.parse("HTD,LS4,LOGCOV,DLOGCOV,LAGCOV,BANDCOV,BANDPOW,SHAPE,ZC:1,SSC:1,WAMP:2");

  /** The longer runs let the JIT replace the API's plain Java with vector instructions. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 9, 10, 17, 40, 250, 1030})
  void giveTheSameBitsAsTheScalarOnes(int length) {
    assumeTrue(!System.getProperty("os.arch").equals("aarch64"), "needs 256-bit vectors");
    assertThat(Kernels.fastest()).isInstanceOf(VectorKernels.class);
    Random random = new Random(length);
    Signal signal = new Signal(new float[3][length + 2000]);
    for (int i = 0; i < signal.length(); i++) {
      signal.channel(0)[i] = (float) (1e3 * random.nextGaussian());
      signal.channel(1)[i] = (float) Math.rint(random.nextGaussian());
      signal.channel(2)[i] = (float) (1e-5 * random.nextGaussian());
    }
    FeatureExtractor vector = new FeatureExtractor(FEATURES, 3, length, 1000, Kernels.fastest());
    FeatureExtractor scalar = new FeatureExtractor(FEATURES, 3, length, 1000, Kernels.SCALAR);
    float[] actual = new float[FEATURES.columns(3).size()];
    float[] expected = new float[actual.length];
    for (int start = 0; start <= 2000; start++) {
      vector.extract(new Window(signal, start, length), actual, 0);
      scalar.extract(new Window(signal, start, length), expected, 0);
      assertThat(actual).as("from %d", start).isEqualTo(expected);
    }
  }
}
