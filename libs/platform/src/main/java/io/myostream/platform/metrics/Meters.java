package io.myostream.platform.metrics;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.myostream.schemas.Refusal;
import io.myostream.schemas.Topic;
import io.quarkus.runtime.Startup;
import jakarta.inject.Singleton;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.MetricName;

/** Meters that several services have. */
@Startup
@Singleton
public final class Meters {
  Meters(MeterRegistry metrics) {
    metrics.gauge(
        "myostream.heap.used.ratio",
        Runtime.getRuntime(),
        jvm -> (double) (jvm.totalMemory() - jvm.freeMemory()) / (double) jvm.maxMemory());
    fromZero(
        metrics,
        "myostream.dead.letters",
        "reason",
        Arrays.stream(Refusal.Reason.values())
            .filter(reason -> reason != Refusal.Reason.FORBIDDEN)
            .map(Refusal.Reason::code));
  }

  /**
   * Starts a counter's series at 0, since a rate misses the first count of one that appears at 1.
   */
  public static void fromZero(MeterRegistry metrics, String name, String tag, Stream<?> values) {
    values.forEach(value -> metrics.counter(name, tag, value.toString()));
  }

  /**
   * Reports how many records of a topic wait for this replica, from its Kafka client's own figures.
   */
  public static void lag(
      MeterRegistry metrics, Topic topic, Supplier<Map<MetricName, ? extends Metric>> client) {
    Gauge.builder("myostream.consumer.lag.records", () -> lag(topic, client.get()))
        .tag("topic", topic.shortName())
        .register(metrics);
  }

  /** Kafka lists a partition's lag twice, with a dot and with an underscore in its topic's name. */
  private static double lag(Topic topic, Map<MetricName, ? extends Metric> figures) {
    Map<String, Double> byPartition = new HashMap<>();
    figures.forEach(
        (name, metric) -> {
          if (name.name().equals("records-lag")
              && name.tags().getOrDefault("topic", "").endsWith(topic.shortName())
              && metric.metricValue() instanceof Double lag
              && Double.isFinite(lag)) {
            byPartition.merge(name.tags().getOrDefault("partition", ""), lag, Math::max);
          }
        });
    return byPartition.values().stream().mapToDouble(Double::doubleValue).sum();
  }
}
