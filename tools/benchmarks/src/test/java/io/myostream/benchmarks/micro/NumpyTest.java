package io.myostream.benchmarks.micro;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.myostream.signal.Window;
import io.myostream.signal.feature.FeatureSet;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class NumpyTest {
  static List<String> models() {
    return SignalBenchmark.MODELS;
  }

  @ParameterizedTest
  @MethodSource("models")
  void computesWhatWeDo(String model) {
    String features = SignalBenchmark.featuresOf(model);
    Optional<Numpy.Outcome> numpy = Numpy.run(features, false);
    assumeTrue(numpy.isPresent(), "needs NumPy");
    List<String> columns = FeatureSet.parse(features).columns(SignalBenchmark.CHANNELS);
    float[] ours = new float[columns.size()];
    SignalBenchmark.extractor(features)
        .extract(new Window(SignalBenchmark.signal(), 0, SignalBenchmark.LENGTH), ours, 0);
    assertThat(numpy.get().vector()).hasSameSizeAs(columns);
    for (int i = 0; i < ours.length; i++) {
      double expected = numpy.get().vector().get(i);
      assertThat((double) ours[i])
          .as(columns.get(i))
          .isCloseTo(expected, within(1e-4 + 1e-6 * Math.abs(expected)));
    }
  }
}
