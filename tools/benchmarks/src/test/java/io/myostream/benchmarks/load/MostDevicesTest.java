package io.myostream.benchmarks.load;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MostDevicesTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 7, 130, 800, 5000, MostDevices.CEILING})
  void findsTheLimitWithinATenthAndNeverAboveIt(int limit) {
    assertThat(MostDevices.find(800, devices -> devices <= limit ? 99 : 100))
        .isBetween((int) Math.ceil(limit / 1.1), limit);
  }

  @Test
  void oneStallDoesNotEndTheSearch() {
    AtomicInteger runs = new AtomicInteger();
    assertThat(
            MostDevices.find(
                800, devices -> runs.incrementAndGet() == 1 || devices > 2000 ? 500 : 20))
        .isBetween(1819, 2000);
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

  @ParameterizedTest
  @ValueSource(ints = {600, 950, 1000, 1400})
  void aLaterRoundFollowsTheLimitEitherWay(int limit) {
    assertThat(MostDevices.findNear(1000, devices -> devices <= limit ? 99 : 100))
        .isBetween((int) Math.ceil(limit / 1.1), limit);
  }
}
