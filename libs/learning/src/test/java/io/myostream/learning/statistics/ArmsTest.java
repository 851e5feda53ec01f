package io.myostream.learning.statistics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ArmsTest {
  /** Student's sleep data, for which R's paired t.test gives these figures. */
  @Test
  void aGainIsAPairedTestOverPeople() {
    double[] one = {0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0.0, 2.0};
    double[] other = {1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4};
    Arms arms = new Arms();
    for (int p = 0; p < one.length; p++) {
      arms.add("one", Map.of("p" + p, one[p]));
      // Two seeds are averaged, and are not two people.
      arms.add("other", Map.of("p" + p, other[p] + 1));
      arms.add("other", Map.of("p" + p, other[p] - 1));
    }
    Estimate gain = arms.gain("other", "one");
    assertThat(new double[] {gain.mean(), gain.low(), gain.high(), gain.p()})
        .containsExactly(new double[] {1.58, 0.70011, 2.45989, 0.002833}, within(1e-5));
  }

  @Test
  void onePersonGivesNoInterval() {
    assertThat(Estimate.of(List.of(0.5)).words()).isEqualTo("50.0");
  }
}
