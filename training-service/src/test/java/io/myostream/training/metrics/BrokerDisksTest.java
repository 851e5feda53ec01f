package io.myostream.training.metrics;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.Map;
import org.apache.kafka.clients.admin.LogDirDescription;
import org.junit.jupiter.api.Test;

class BrokerDisksTest {
  private final MeterRegistry metrics = new SimpleMeterRegistry();
  private final MultiGauge gauge = BrokerDisks.gauge(metrics);

  private static LogDirDescription disk(long totalBytes, long usableBytes) {
    return new LogDirDescription(null, Map.of(), totalBytes, usableBytes);
  }

  private Map<String, Double> reported() {
    return metrics.find("myostream.kafka.disk.used.ratio").gauges().stream()
        .collect(toMap(one -> one.getId().getTag("broker"), Gauge::value));
  }

  @Test
  void aBrokerIsAsFullAsItsFullestDiskOfKnownSize() {
    BrokerDisks.report(
        gauge,
        Map.of(1, Map.of("a", disk(100, 50), "b", disk(400, 100)), 2, Map.of("a", disk(-1, -1))));

    assertThat(reported()).isEqualTo(Map.of("1", 0.75));
  }

  @Test
  void aBrokerThatStopsAnsweringKeepsNoOldValue() {
    BrokerDisks.report(gauge, Map.of(1, Map.of("a", disk(4, 3)), 2, Map.of("a", disk(4, 3))));
    BrokerDisks.report(gauge, Map.of(2, Map.of("a", disk(4, 2))));

    assertThat(reported()).isEqualTo(Map.of("2", 0.5));
  }
}
