package io.myostream.benchmarks.load;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MostDevicesTest {
  private static double meanAfterApproach(IntToDoubleFunction p99Ms) {
    MostDevices search = new MostDevices(800);
    IntStream.range(0, 12).forEach(i -> search.step(p99Ms));
    return IntStream.range(0, 12).mapToDouble(i -> search.step(p99Ms)).average().orElseThrow();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 130, 800, 5000, MostDevices.CEILING})
  void settlesJustUnderTheLimit(int limit) {
    assertThat(meanAfterApproach(devices -> devices <= limit ? 99 : 100))
        .isBetween(limit / 1.15, limit + 0.5);
  }

  @Test
  void oneStallHardlyMovesTheResult() {
    AtomicInteger runs = new AtomicInteger();
    assertThat(
            meanAfterApproach(devices -> runs.incrementAndGet() == 15 || devices > 2000 ? 500 : 20))
        .isBetween(1700.0, 2000.0);
  }

  @Test
  void aGestureThatNeverCameCountsAgainstThePercentile() {
    Latencies latencies = new Latencies();
    IntStream.range(0, 98).forEach(i -> latencies.add(2000));
    latencies.expect(100);
    assertThat(latencies.summary().p50Ms()).isEqualTo(2);
    assertThat(latencies.summary().missing()).isEqualTo(2);
    assertThat(latencies.summary().p99Ms()).isGreaterThan(MostDevices.LIMIT_MS);
  }
}
