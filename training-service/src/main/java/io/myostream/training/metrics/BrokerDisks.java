package io.myostream.training.metrics;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import io.myostream.platform.supervision.BackgroundTasks;
import io.myostream.platform.supervision.Supervisor;
import io.quarkus.runtime.Startup;
import io.smallrye.common.annotation.Identifier;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.admin.LogDirDescription;
import org.apache.kafka.common.Node;
import org.jboss.logging.Logger;

/** Asks the brokers how full their disks are, since a full one stops every device. */
@Startup
@Singleton
final class BrokerDisks {
  private static final Logger LOG = Logger.getLogger(BrokerDisks.class);
  private static final Duration INTERVAL = Duration.ofSeconds(30);
  private static final int TIMEOUT_MS = 10_000;

  private final Admin admin;
  private final MultiGauge gauge;
  private final BackgroundTasks tasks;
  private boolean warned;

  BrokerDisks(
      @Identifier("default-kafka-broker") Map<String, Object> kafka,
      Supervisor supervisor,
      MeterRegistry metrics) {
    Map<String, Object> config = new HashMap<>(kafka);
    config.put(AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG, TIMEOUT_MS);
    config.put(AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, TIMEOUT_MS);
    admin = Admin.create(config);
    gauge = gauge(metrics);
    tasks = supervisor.tasks("broker-disks");
    tasks.once(this::measure);
    tasks.every(INTERVAL, this::measure);
  }

  static MultiGauge gauge(MeterRegistry metrics) {
    return MultiGauge.builder("myostream.kafka.disk.used.ratio").register(metrics);
  }

  private void measure() {
    Map<Integer, Map<String, LogDirDescription>> answers = new HashMap<>();
    try {
      List<Integer> brokers = admin.describeCluster().nodes().get().stream().map(Node::id).toList();
      for (Map.Entry<Integer, ? extends Future<Map<String, LogDirDescription>>> answer :
          admin.describeLogDirs(brokers).descriptions().entrySet()) {
        try {
          answers.put(answer.getKey(), answer.getValue().get());
        } catch (ExecutionException e) {
          warnOnce(e);
        }
      }
      warned = warned && answers.size() < brokers.size();
    } catch (ExecutionException e) {
      warnOnce(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    report(gauge, answers);
  }

  private void warnOnce(ExecutionException failure) {
    if (!warned) {
      LOG.warnf(
          "Cannot tell how full a broker's disk is, which needs the right to describe the cluster:"
              + " %s",
          failure.getCause());
    }
    warned = true;
  }

  /**
   * Gives each broker's fullest disk. One that did not answer has no value, rather than an old one.
   */
  static void report(MultiGauge gauge, Map<Integer, Map<String, LogDirDescription>> answers) {
    gauge.register(
        answers.entrySet().stream()
            .<MultiGauge.Row<?>>flatMap(
                broker ->
                    broker.getValue().values().stream()
                        .filter(disk -> disk.totalBytes().orElse(0) > 0)
                        .map(BrokerDisks::usedRatio)
                        .max(Double::compare)
                        .map(
                            used ->
                                MultiGauge.Row.of(
                                    Tags.of("broker", broker.getKey().toString()), used))
                        .stream())
            .toList(),
        true);
  }

  private static double usedRatio(LogDirDescription disk) {
    return 1 - (double) disk.usableBytes().orElse(0) / (double) disk.totalBytes().orElseThrow();
  }

  @PreDestroy
  void close() {
    admin.close(Duration.ZERO);
    tasks.close();
  }
}
