package io.myostream.inference;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.myostream.classifier.Classifier;
import io.myostream.platform.BackgroundTasks;
import io.myostream.platform.kafka.ModelFiles;
import io.myostream.platform.kafka.Table;
import io.myostream.platform.metrics.Latency;
import io.myostream.platform.metrics.Meters;
import io.myostream.schemas.Codec;
import io.myostream.schemas.Deployment;
import io.myostream.schemas.Gesture;
import io.myostream.schemas.GestureState;
import io.myostream.schemas.Micros;
import io.myostream.schemas.Refusal;
import io.myostream.schemas.Topic;
import io.quarkus.runtime.Startup;
import io.smallrye.common.annotation.Identifier;
import io.smallrye.reactive.messaging.annotations.Blocking;
import io.smallrye.reactive.messaging.kafka.KafkaClientService;
import io.smallrye.reactive.messaging.kafka.KafkaConsumerRebalanceListener;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import jakarta.ws.rs.Produces;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.eclipse.microprofile.reactive.messaging.Incoming;
import org.eclipse.microprofile.reactive.messaging.Message;

/** Takes windows from Kafka a poll at a time, and commits a poll once its gestures are stored. */
@Startup
@Singleton
public final class WindowConsumer {
  private static final Duration WATCH_INTERVAL = Duration.ofMillis(20);
  private static final Duration SWEEP_INTERVAL = Duration.ofSeconds(2);

  private static final int PREFETCHED_MODELS = 100;
  private static final Duration PREFETCH_TIMEOUT = Duration.ofSeconds(2);

  private final Timer stage;
  private final GestureOutlet outlet;
  private final LoadedModels models;
  private final Decisions decisions;
  private final WindowBatcher batch;
  private final BackgroundTasks tasks = new BackgroundTasks("inference", 3);

  WindowConsumer(
      GestureOutlet outlet,
      ModelFiles files,
      Table<Deployment> deployments,
      InferenceSettings settings,
      KafkaClientService clients,
      MeterRegistry metrics) {
    stage = Latency.timer(metrics, "myostream.stage", "stage", "classify");
    Meters.lag(
        metrics,
        Topic.WINDOWS,
        () ->
            clients.getConsumers("windows").isEmpty()
                ? Map.of()
                : clients.getConsumer("windows").unwrap().metrics());
    this.outlet = outlet;
    models =
        new LoadedModels(
            id ->
                files.read(
                    files
                        .find(id)
                        .orElseThrow(
                            () -> new IllegalArgumentException("it has not been published"))),
            settings.modelIdleTime(),
            Clock.systemUTC(),
            () -> tasks.once(this::resume));
    decisions = new Decisions(deployments::get, outlet, Micros::now);
    batch =
        new WindowBatcher(
            models,
            decisions,
            (arrival, refusal) ->
                outlet.deadLetter(
                    arrival.window().getDeviceId(),
                    Codec.WINDOW.encode(arrival.window()),
                    refusal,
                    arrival.ack()));
    deployments.onChange(deployment -> modelsOf(deployment).forEach(models::prefetch));
    warmUp(deployments);
    tasks.every(WATCH_INTERVAL, decisions::watch);
    tasks.every(
        SWEEP_INTERVAL,
        () ->
            batch.sweep(
                deployments
                    .values()
                    .flatMap(WindowConsumer::modelsOf)
                    .collect(Collectors.toSet())));
    metrics.gauge("myostream.inference.models", models, LoadedModels::size);
    metrics.gauge(
        "myostream.inference.drifting.devices",
        decisions,
        all -> (double) all.count(Gesture::getDrift));
    for (GestureState state : GestureState.values()) {
      Gauge.builder(
              "myostream.inference.devices",
              decisions,
              all -> (double) all.count(last -> last.getState() == state))
          .tag("state", state.name())
          .register(metrics);
    }
  }

  /** Loads the latest deployments' models, and runs the code that the first windows will need. */
  private void warmUp(Table<Deployment> deployments) {
    Classifier.startRuntime();
    deployments
        .values()
        .sorted(Comparator.comparingLong(Deployment::getDeployedAtMicros).reversed())
        .flatMap(WindowConsumer::modelsOf)
        .distinct()
        .limit(PREFETCHED_MODELS)
        .forEach(models::prefetch);
    JitWarmUp.run();
    models.awaitLoads(PREFETCH_TIMEOUT);
  }

  private static Stream<String> modelsOf(Deployment deployment) {
    return Stream.of(deployment.getModelId(), deployment.getShadowModelId())
        .filter(id -> !id.isEmpty());
  }

  private void resume() {
    batch.resume();
  }

  /** Returns as soon as the gestures are on their way, so that the next poll need not wait. */
  @Incoming("windows")
  @Blocking
  public CompletionStage<Void> consume(Message<ConsumerRecords<String, byte[]>> poll) {
    long started = System.nanoTime();
    PendingAck ack =
        new PendingAck(
            failure -> {
              if (failure == null) {
                poll.ack();
              } else {
                poll.nack(failure);
              }
            });
    List<Arrival> arrivals = new ArrayList<>(poll.getPayload().count());
    for (ConsumerRecord<String, byte[]> record : poll.getPayload()) {
      try {
        arrivals.add(
            new Arrival(Codec.WINDOW.decode(record.value()), record.partition(), ack.hold()));
      } catch (Refusal refusal) {
        outlet.deadLetter(record.key(), record.value(), refusal, ack);
      }
    }
    batch.classify(arrivals);
    ack.release();
    stage.record(System.nanoTime() - started, TimeUnit.NANOSECONDS);
    return CompletableFuture.completedStage(null);
  }

  @Produces
  @Singleton
  @Identifier("window-partitions")
  KafkaConsumerRebalanceListener partitions() {
    return new KafkaConsumerRebalanceListener() {
      @Override
      public void onPartitionsAssigned(
          Consumer<?, ?> consumer, Collection<TopicPartition> partitions) {
        decisions.takeOver(numbers(partitions));
      }

      @Override
      public void onPartitionsRevoked(
          Consumer<?, ?> consumer, Collection<TopicPartition> partitions) {
        decisions.handOver(numbers(partitions));
      }

      @Override
      public void onPartitionsLost(Consumer<?, ?> consumer, Collection<TopicPartition> partitions) {
        decisions.forget(numbers(partitions));
      }
    };
  }

  private static Set<Integer> numbers(Collection<TopicPartition> partitions) {
    return partitions.stream().map(TopicPartition::partition).collect(Collectors.toSet());
  }

  @PreDestroy
  void close() {
    tasks.close();
    models.close();
  }
}
