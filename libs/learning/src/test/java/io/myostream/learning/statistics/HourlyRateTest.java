package io.myostream.learning.statistics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;

class HourlyRateTest {
  @Test
  void theIntervalIsThatOfThePublishedPoissonTables() {
    assertThat(new HourlyRate(0, 1).low()).isZero();
    assertThat(new HourlyRate(0, 1).high()).isCloseTo(3.689, within(0.001));
    assertThat(new HourlyRate(10, 0.5).perHour()).isEqualTo(20);
    assertThat(new HourlyRate(10, 0.5).low()).isCloseTo(2 * 4.795, within(0.002));
    assertThat(new HourlyRate(10, 0.5).high()).isCloseTo(2 * 18.390, within(0.002));
  }

  @Test
  void playingTheSameSignalToMoreModelsDoesNotNarrowIt() {
    assertThat(HourlyRate.mean(List.of(new HourlyRate(4, 0.5), new HourlyRate(16, 0.5))))
        .isEqualTo(new HourlyRate(10, 0.5));
  }
}
