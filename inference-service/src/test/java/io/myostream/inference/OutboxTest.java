package io.myostream.inference;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.myostream.platform.supervision.Supervisor;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.kafka.clients.producer.BufferExhaustedException;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.MockProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;

class OutboxTest {
  @Test
  void aRecordThatExpiresWhileKafkaIsAwayIsDropped() {
    AtomicBoolean away = new AtomicBoolean(true);
    AtomicBoolean expired = new AtomicBoolean();
    MockProducer<String, byte[]> producer =
        new MockProducer<>(true, null, new StringSerializer(), new ByteArraySerializer()) {
          @Override
          public synchronized Future<RecordMetadata> send(
              ProducerRecord<String, byte[]> record, Callback callback) {
            if (!away.get()) {
              return super.send(record, callback);
            }
            callback.onCompletion(null, new BufferExhaustedException("full"));
            return new CompletableFuture<>();
          }
        };
    try (Supervisor supervisor = new Supervisor(new SimpleMeterRegistry(), reason -> {});
        Outbox outbox = new Outbox(producer, supervisor)) {
      outbox.send(new ProducerRecord<>("events", "old", new byte[1]), null, expired::get);
      outbox.send(new ProducerRecord<>("events", "fresh", new byte[1]), null, () -> false);
      assertThat(outbox.hasBacklog()).isTrue();

      expired.set(true);
      away.set(false);
      outbox.retry();

      assertThat(producer.history()).extracting(ProducerRecord::key).containsExactly("fresh");
      assertThat(outbox.hasBacklog()).isFalse();
    }
  }
}
