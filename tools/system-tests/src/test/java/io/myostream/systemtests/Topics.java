package io.myostream.systemtests;

import static org.assertj.core.api.Assertions.assertThat;

import io.myostream.schemas.Codec;
import io.myostream.schemas.Gesture;
import io.myostream.schemas.Topic;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** Writes and reads the topics of a broker, as a gateway and a robot would. */
class Topics implements AutoCloseable {
  private final Map<String, Object> settings;
  private final KafkaProducer<String, byte[]> producer;

  Topics(Map<String, Object> settings) {
    java.util.logging.Logger.getLogger("").setLevel(java.util.logging.Level.SEVERE);
    this.settings = settings;
    producer = new KafkaProducer<>(settings, new StringSerializer(), new ByteArraySerializer());
  }

  Map<String, Object> settings() {
    return settings;
  }

  String address() {
    return settings.get("bootstrap.servers").toString();
  }

  void publish(Topic topic, String key, byte[] value) {
    Program.unchecked(
        () -> producer.send(new ProducerRecord<>(topic.under("emg"), key, value)).get());
  }

  /** Reads one key's records from the start of a topic, or all for null, until they are enough. */
  List<ConsumerRecord<String, byte[]>> read(
      Topic topic, String key, Predicate<List<ConsumerRecord<String, byte[]>>> enough) {
    return read(topic, key, Function.identity(), enough);
  }

  <T> List<T> read(
      Topic topic,
      String key,
      Function<ConsumerRecord<String, byte[]>, T> decode,
      Predicate<List<T>> enough) {
    List<T> records = new ArrayList<>();
    Map<String, Object> own = new HashMap<>(settings);
    own.putAll(
        Map.of("auto.offset.reset", "earliest", "fetch.max.wait.ms", 50, "max.poll.records", 5000));
    try (KafkaConsumer<String, byte[]> consumer =
        new KafkaConsumer<>(own, new StringDeserializer(), new ByteArrayDeserializer())) {
      consumer.assign(
          consumer.partitionsFor(topic.under("emg")).stream()
              .map(info -> new TopicPartition(info.topic(), info.partition()))
              .toList());
      Instant deadline = Instant.now().plus(Program.TIMEOUT);
      while (!enough.test(records)) {
        assertThat(Instant.now())
            .as("%d records of %s on %s are not enough", records.size(), key, topic)
            .isBefore(deadline);
        for (ConsumerRecord<String, byte[]> record : consumer.poll(Duration.ofMillis(100))) {
          if (key == null || key.equals(record.key())) {
            records.add(decode.apply(record));
          }
        }
      }
    }
    return records;
  }

  /** A device's gestures or their changes, once one meets a condition. */
  List<Gesture> gestures(Topic topic, String device, Predicate<Gesture> awaited) {
    return read(
        topic,
        device,
        record -> Codec.GESTURE.decode(record.value()),
        all -> all.stream().anyMatch(awaited));
  }

  @Override
  public void close() throws Exception {
    producer.close(Duration.ofSeconds(1));
  }
}
