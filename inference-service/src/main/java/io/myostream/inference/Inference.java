package io.myostream.inference;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.myostream.classifier.Classifier;
import io.myostream.platform.kafka.Cluster;
import io.myostream.platform.kafka.ModelFiles;
import io.myostream.platform.kafka.Table;
import io.myostream.platform.metrics.Latency;
import io.myostream.platform.metrics.Meters;
import io.myostream.platform.supervision.Loop;
import io.myostream.platform.supervision.Supervisor;
import io.myostream.platform.wire.WireFormat;
import io.myostream.schemas.Deployment;
import io.myostream.schemas.DeviceOverride;
import io.myostream.schemas.DeviceProfile;
import io.myostream.schemas.Micros;
import io.myostream.schemas.Topic;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.Startup;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.CooperativeStickyAssignor;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.MetricName;
import org.jboss.logging.Logger;

/** Puts inference-service's parts together, and runs its loops. */
@Startup
@Singleton
public final class Inference {
  static final String LOST_LOOP = "lost-devices";

  private static final Duration LOST_INTERVAL = Duration.ofMillis(20);
  private static final Duration STOP_TIMEOUT = Duration.ofSeconds(5);

  private final Outbox outbox;
  private final LoadedModels models;
  private final DeployedModels deployed;
  private final Loop polling;
  private final Loop watching;
  private volatile Supplier<Map<MetricName, ? extends Metric>> consumerMetrics = Map::of;

  Inference(
      Cluster cluster,
      WireFormat wire,
      MqttGestures mqtt,
      ModelFiles files,
      Table<Deployment> deployments,
      Table<DeviceProfile> profiles,
      Table<DeviceOverride> overrides,
      InferenceSettings settings,
      Supervisor supervisor,
      MeterRegistry metrics) {
    Producer<String, byte[]> producer = cluster.producer(Outbox.PRODUCER_CONFIG);
    Stream.of(
            Topic.GESTURES,
            Topic.GESTURE_CHANGES,
            Topic.EVENTS,
            Topic.MOTION,
            Topic.CONTROL_STATUS,
            Topic.DEAD_LETTERS)
        .forEach(topic -> requestMetadata(producer, cluster.name(topic)));
    outbox = new Outbox(producer, supervisor);
    GestureOutlet outlet = new GestureOutlet(cluster, outbox, wire, mqtt, metrics);
    Classifier.startRuntime();
    JitWarmUp.run();
    models =
        new LoadedModels(
            id ->
                files.read(
                    files
                        .find(id)
                        .orElseThrow(
                            () -> new IllegalArgumentException("it has not been published"))),
            settings.modelIdleTime(),
            settings.modelBytes(),
            Clock.systemUTC(),
            supervisor);
    deployed =
        new DeployedModels(
            models, deployments, device -> cluster.partitionOf(Topic.WINDOWS, device).partition());
    Decisions decisions =
        new Decisions(
            new DeviceTables(deployments::get, profiles::get, overrides::get), outlet, Micros::now);
    WindowConsumer.Pipeline pipeline =
        new WindowConsumer.Pipeline(
            cluster.name(Topic.WINDOWS),
            deployed,
            new WindowBatcher(
                models, decisions, outlet, Runtime.getRuntime().maxMemory() / 4, supervisor),
            decisions,
            outlet,
            outbox,
            supervisor,
            Latency.timer(metrics, "myostream.stage", "stage", "classify"));
    measure(metrics, decisions);
    watching = watchForSilence(supervisor, decisions, outbox);
    polling =
        supervisor.loop(
            WindowConsumer.LOOP,
            WindowConsumer.STALL_TIMEOUT,
            () -> new WindowConsumer(join(cluster), pipeline));
  }

  /** Starts the lookup of a topic's partitions, so that the first record need not wait for it. */
  private static void requestMetadata(Producer<String, byte[]> producer, String topic) {
    try {
      producer.partitionsFor(topic);
    } catch (KafkaException notYet) {
      Logger.getLogger(Inference.class).debugf("Looking up %s", topic);
    }
  }

  static Loop watchForSilence(Supervisor supervisor, Decisions decisions, Outbox outbox) {
    // Longer than the wait for a stalled decision, which holds the same lock.
    return supervisor.loop(
        LOST_LOOP,
        WindowBatcher.STALL_TIMEOUT.multipliedBy(2),
        () ->
            () -> {
              Thread.sleep(LOST_INTERVAL.toMillis());
              decisions.watch();
              outbox.retry();
            });
  }

  private Consumer<String, byte[]> join(Cluster cluster) {
    // With this assignor, replicas that come or go disturb only the partitions that move.
    Consumer<String, byte[]> consumer =
        cluster.consumer(
            cluster.withSessionTimeout(
                Map.of(
                    ConsumerConfig.GROUP_ID_CONFIG, cluster.group("inference-service"),
                    ConsumerConfig.PARTITION_ASSIGNMENT_STRATEGY_CONFIG,
                        CooperativeStickyAssignor.class.getName())));
    consumerMetrics = consumer::metrics;
    return consumer;
  }

  private void measure(MeterRegistry metrics, Decisions decisions) {
    Meters.lag(metrics, Topic.WINDOWS, () -> consumerMetrics.get());
    Gauge.builder("myostream.inference.models", models::size).register(metrics);
    DeviceGauges.register(metrics, decisions);
  }

  /** Whether this replica has joined its group, and has been given partitions. */
  public boolean hasPartitions() {
    return deployed.hasPartitions();
  }

  /** Leaves every device at rest, while the MQTT link is still open. */
  void stop(@Observes ShutdownEvent event) {
    polling.finish(STOP_TIMEOUT);
    watching.close();
    models.close();
    outbox.close();
  }
}
