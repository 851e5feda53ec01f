package io.myostream.platform.kafka;

import io.myostream.schemas.Topic;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** The service's one producer. It waits for all replicas, and keeps the order of each key. */
@Singleton
public final class Publisher {
  private final Cluster cluster;
  private final KafkaProducer<String, byte[]> producer;

  Publisher(Cluster cluster) {
    this.cluster = cluster;
    producer = cluster.producer(Map.of(ProducerConfig.MAX_BLOCK_MS_CONFIG, 5000));
  }

  /** Sends a record. The result completes, on the producer's own thread, once Kafka has it. */
  public CompletableFuture<RecordMetadata> send(ProducerRecord<String, byte[]> record) {
    CompletableFuture<RecordMetadata> stored = new CompletableFuture<>();
    send(
        record,
        (where, failure) -> {
          if (failure == null) {
            stored.complete(where);
          } else {
            stored.completeExceptionally(failure);
          }
        });
    return stored;
  }

  /** Sends a record, and calls back on the producer's own thread. */
  @SuppressWarnings("FutureReturnValueIgnored") // The callback gets the same outcome.
  public void send(ProducerRecord<String, byte[]> record, Callback done) {
    // An Error in a callback would end the producer's thread, and nothing would be sent again.
    producer.send(
        record,
        (stored, failure) ->
            cluster
                .supervisor()
                .guard("producer-callbacks", () -> done.onCompletion(stored, failure)));
  }

  /** Returns once Kafka has the record, or throws {@link Unavailable}. A null value deletes. */
  public RecordMetadata store(Topic topic, String key, byte @Nullable [] value) {
    return store(new ProducerRecord<>(cluster.name(topic), key, value));
  }

  RecordMetadata store(ProducerRecord<String, byte[]> record) {
    return Unavailable.await(send(record), "store a record");
  }

  /** Returns once Kafka has all these tombstones. */
  void delete(List<ProducerRecord<String, byte[]>> tombstones) {
    tombstones.stream()
        .map(this::send)
        .toList()
        .forEach(sent -> Unavailable.await(sent, "delete a record"));
  }

  @PreDestroy
  void close() {
    producer.close(Duration.ofSeconds(5));
  }
}
