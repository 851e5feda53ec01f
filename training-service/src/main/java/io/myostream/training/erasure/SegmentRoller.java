package io.myostream.training.erasure;

import io.myostream.platform.kafka.Cluster;
import io.myostream.platform.kafka.Publisher;
import io.myostream.platform.kafka.TopicSettings;
import io.myostream.platform.supervision.BackgroundTasks;
import io.myostream.platform.supervision.Supervisor;
import io.myostream.schemas.Topic;
import io.quarkus.runtime.Startup;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Keeps quiet topics compacting. Kafka compacts only closed segments, and closes one only when a
 * record arrives, so the last records to be erased would otherwise stay on disk for good.
 */
@Startup
@Singleton
final class SegmentRoller {
  private static final String TASK = "segment-roller";

  /** No id may hold a control character, so this tombstone deletes nothing. */
  private static final String KEY = "\tnudge";

  private static final Duration MIN_PAUSE = Duration.ofSeconds(5);
  private static final Duration MAX_PAUSE = Duration.ofHours(1);

  private final BackgroundTasks tasks;

  SegmentRoller(
      Cluster cluster, Publisher publisher, TopicSettings settings, Supervisor supervisor) {
    tasks = supervisor.tasks(TASK);
    // A tombstone that fails is not sent again: the next round makes up for it.
    tasks.every(
        Collections.max(
            List.of(MIN_PAUSE, Collections.min(List.of(settings.erasureLag(), MAX_PAUSE)))),
        () ->
            Arrays.stream(Topic.values())
                .filter(topic -> topic.retention().isEmpty())
                .flatMap(topic -> cluster.endOffsets(topic).keySet().stream())
                .map(
                    partition ->
                        new ProducerRecord<String, byte[]>(
                            partition.topic(), partition.partition(), KEY, null))
                .forEach(
                    record ->
                        publisher.send(
                            record,
                            (stored, failure) -> {
                              if (failure != null) {
                                supervisor.failed(TASK, failure);
                              }
                            })));
  }

  @PreDestroy
  void close() {
    tasks.close();
  }
}
