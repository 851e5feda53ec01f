package io.myostream.platform.metrics;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.List;
import java.util.stream.LongStream;

/** Histograms of time, with the same buckets at every stage. */
public final class Latency {
  private static final List<Duration> BUCKETS =
      LongStream.of(1, 2, 5, 10, 15, 25, 50, 100, 250, 500, 1000, 5000)
          .mapToObj(Duration::ofMillis)
          .toList();

  private Latency() {}

  /** The histogram of this name and these tags. */
  public static Timer timer(MeterRegistry metrics, String name, String... tags) {
    return Timer.builder(name)
        .tags(tags)
        .serviceLevelObjectives(BUCKETS.toArray(Duration[]::new))
        .register(metrics);
  }
}
