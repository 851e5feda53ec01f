package io.myostream.benchmarks.baseline;

import static java.util.Objects.requireNonNull;

import io.myostream.benchmarks.load.Route;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;

/**
 * A pipeline of two Streams applications, with the partitions and client settings of ours. It runs
 * until its process ends.
 */
final class Baseline {
  private static final Duration TIMEOUT = Duration.ofSeconds(60);

  private Baseline() {}

  /**
   * Creates the route's topics, and returns once both steps run. Their state goes in the folder.
   */
  static void start(Route route, Path folder, Topology cut, Topology classify) {
    createTopics(route, Route.under(route.kafka(), "emg"));
    List<KafkaStreams> applications =
        List.of(
            step(route, route.frames(), folder, cut),
            step(route, route.windows(), folder, classify));
    Instant deadline = Instant.now().plus(TIMEOUT);
    while (!applications.stream()
        .allMatch(streams -> streams.state() == KafkaStreams.State.RUNNING)) {
      if (Instant.now().isAfter(deadline)) {
        throw new IllegalStateException("the baseline on " + route.frames() + " did not start");
      }
      LockSupport.parkNanos(Duration.ofMillis(50).toNanos());
    }
  }

  private static void createTopics(Route route, Route ours) {
    try (Admin admin =
        Admin.create(Map.of(AdminClientConfig.BOOTSTRAP_SERVERS_CONFIG, route.kafka()))) {
      int partitions =
          requireNonNull(
                  admin
                      .describeTopics(List.of(ours.frames()))
                      .allTopicNames()
                      .toCompletionStage()
                      .toCompletableFuture()
                      .join()
                      .get(ours.frames()))
              .partitions()
              .size();
      List<NewTopic> topics =
          Stream.of(route.frames(), route.windows(), route.gestures())
              .map(
                  name ->
                      new NewTopic(name, partitions, (short) 1)
                          .configs(
                              Map.of(
                                  TopicConfig.RETENTION_MS_CONFIG,
                                  "60000",
                                  TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG,
                                  name.equals(route.frames()) ? "LogAppendTime" : "CreateTime")))
              .toList();
      admin.createTopics(topics).all().toCompletionStage().toCompletableFuture().join();
    }
  }

  private static KafkaStreams step(Route route, String source, Path folder, Topology topology) {
    Properties settings = new Properties();
    settings.put(StreamsConfig.APPLICATION_ID_CONFIG, source + ".reader");
    settings.put(StreamsConfig.BOOTSTRAP_SERVERS_CONFIG, route.kafka());
    settings.put(StreamsConfig.STATE_DIR_CONFIG, folder.toString());
    settings.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, 1000);
    Route.PRODUCER.forEach(
        (name, value) -> settings.put(StreamsConfig.producerPrefix(name), value));
    KafkaStreams streams = new KafkaStreams(topology, settings);
    streams.start();
    return streams;
  }
}
