package io.myostream.standalone;

import io.myostream.platform.kafka.Cluster;
import io.myostream.platform.kafka.Publisher;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.TopicExistsException;

/**
 * Sends empty records round a topic of their own, by the route that windows take. The broker and
 * its clients would otherwise be interpreted code when the first frames come, and hold them up.
 */
@Singleton
public final class WarmUp {
  private static final String TOPIC = "myostream-warm-up";
  private static final int ROUND_TRIPS = 800;

  private static final Duration LIMIT = Duration.ofMillis(1500);

  private final Cluster cluster;
  private final Publisher publisher;

  WarmUp(Cluster cluster, Publisher publisher) {
    this.cluster = cluster;
    this.publisher = publisher;
  }

  /** Creates the topic unless it is there. The services must find it when they start. */
  static void prepare(String broker) throws ExecutionException, InterruptedException {
    try (Admin admin = Admin.create(Map.of(AdminClientConfig.BOOTSTRAP_SERVERS_CONFIG, broker))) {
      admin
          .createTopics(
              List.of(
                  new NewTopic(TOPIC, 1, (short) 1)
                      .configs(Map.of(TopicConfig.RETENTION_MS_CONFIG, "60000"))))
          .all()
          .get();
    } catch (ExecutionException e) {
      if (!(e.getCause() instanceof TopicExistsException)) {
        throw e;
      }
    }
  }

  void run() {
    long deadline = System.nanoTime() + LIMIT.toNanos();
    try (KafkaConsumer<String, byte[]> consumer = cluster.consumer(Map.of())) {
      consumer.assign(List.of(new TopicPartition(TOPIC, 0)));
      consumer.seekToEnd(consumer.assignment());
      for (int i = 0; i < ROUND_TRIPS && System.nanoTime() - deadline < 0; i++) {
        publisher.send(new ProducerRecord<>(TOPIC, TOPIC, new byte[0]), (stored, failure) -> {});
        consumer.poll(Duration.ofMillis(50));
      }
      // Closing waits for the fetch in flight, which one more record ends.
      publisher.send(new ProducerRecord<>(TOPIC, TOPIC, new byte[0]), (stored, failure) -> {});
    }
  }
}
