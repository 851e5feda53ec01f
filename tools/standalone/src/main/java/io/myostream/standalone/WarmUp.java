package io.myostream.standalone;

import io.myostream.platform.kafka.Publisher;
import io.smallrye.common.annotation.Blocking;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.TopicExistsException;
import org.eclipse.microprofile.reactive.messaging.Incoming;
import org.eclipse.microprofile.reactive.messaging.Message;

/**
 * Sends empty records round a topic of their own, by the route that windows take. The broker and
 * its clients would otherwise be interpreted code when the first frames come, and hold them up.
 */
@Singleton
public final class WarmUp {
  private static final String TOPIC = "myostream-warm-up";
  private static final int ROUND_TRIPS = 800;
  private static final int IN_FLIGHT = 2;
  private static final Duration LIMIT = Duration.ofMillis(1500);

  private final Publisher publisher;
  private final Semaphore returned = new Semaphore(IN_FLIGHT);

  WarmUp(Publisher publisher) {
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

  void run() throws InterruptedException {
    long deadline = System.nanoTime() + LIMIT.toNanos();
    for (int i = 0; i < ROUND_TRIPS && System.nanoTime() - deadline < 0; i++) {
      // A record sent before the consumer has found its place never comes back.
      returned.tryAcquire(50, TimeUnit.MILLISECONDS);
      publisher.send(new ProducerRecord<>(TOPIC, TOPIC, new byte[0]), (stored, failure) -> {});
    }
  }

  /** Takes the records back, as inference-service takes windows. */
  @Incoming("warm-up")
  @Blocking
  public CompletionStage<Void> consume(Message<ConsumerRecords<String, byte[]>> poll) {
    returned.release(poll.getPayload().count());
    return poll.ack();
  }
}
