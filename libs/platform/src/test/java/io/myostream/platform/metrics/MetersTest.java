package io.myostream.platform.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.myostream.schemas.Topic;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.MetricName;
import org.junit.jupiter.api.Test;

class MetersTest {
  private record Lag(MetricName metricName, Object metricValue) implements Metric {
    Lag(String topic, int partition, double records) {
      this(
          new MetricName(
              "records-lag",
              "fetch",
              "",
              Map.of("topic", topic, "partition", String.valueOf(partition))),
          records);
    }
  }

  @Test
  void lagCountsEachPartitionOnceThoughKafkaListsItUnderTwoNames() {
    MeterRegistry metrics = new SimpleMeterRegistry();
    Map<MetricName, Lag> figures =
        Stream.of(
                new Lag("emg.windows", 0, 5),
                new Lag("emg_windows", 0, 5),
                new Lag("emg.windows", 1, 7),
                new Lag("emg_windows", 1, 7),
                new Lag("emg.windows", 2, Double.NaN),
                new Lag("emg.frames", 0, 100))
            .collect(Collectors.toMap(Lag::metricName, lag -> lag));

    Meters.lag(metrics, Topic.WINDOWS, () -> figures);

    assertThat(metrics.get("myostream.consumer.lag.records").gauge().value()).isEqualTo(12);
  }
}
