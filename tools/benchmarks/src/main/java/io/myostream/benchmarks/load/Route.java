package io.myostream.benchmarks.load;

import io.myostream.schemas.Topic;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** The three topics of one pipeline. */
public record Route(String kafka, String frames, String windows, String gestures) {
  /** The producer settings that the services have. */
  public static final Map<String, Object> PRODUCER =
      Map.of(
          ProducerConfig.ACKS_CONFIG,
          "all",
          ProducerConfig.LINGER_MS_CONFIG,
          2,
          ProducerConfig.BATCH_SIZE_CONFIG,
          65_536);

  /** The topics under a prefix, such as {@code emg}. */
  public static Route under(String kafka, String prefix) {
    return new Route(
        kafka,
        Topic.FRAMES.under(prefix),
        Topic.WINDOWS.under(prefix),
        Topic.GESTURES.under(prefix));
  }

  /** A producer with the services' settings. The caller closes it. */
  public KafkaProducer<String, byte[]> producer() {
    Map<String, Object> settings = new HashMap<>(PRODUCER);
    settings.put(ProducerConfig.BOOTSTRAP_SERVERS_CONFIG, kafka);
    return new KafkaProducer<>(settings, new StringSerializer(), new ByteArraySerializer());
  }

  /** Writes straight to its topic of frames. The caller closes it. */
  public Sender sender() {
    KafkaProducer<String, byte[]> producer = producer();
    producer.partitionsFor(frames);
    return new Sender() {
      @Override
      @SuppressWarnings("FutureReturnValueIgnored")
      public void send(String deviceId, byte[] frame) {
        producer.send(new ProducerRecord<>(frames, deviceId, frame));
      }

      @Override
      public void close() {
        producer.close();
      }
    };
  }

  /** A consumer at the present end of a topic. The caller closes it. */
  public KafkaConsumer<String, byte[]> tail(String topic) {
    KafkaConsumer<String, byte[]> consumer =
        new KafkaConsumer<>(
            Map.of(ConsumerConfig.BOOTSTRAP_SERVERS_CONFIG, kafka),
            new StringDeserializer(),
            new ByteArrayDeserializer());
    List<TopicPartition> partitions =
        consumer.partitionsFor(topic).stream()
            .map(info -> new TopicPartition(topic, info.partition()))
            .toList();
    consumer.assign(partitions);
    consumer.endOffsets(partitions).forEach(consumer::seek);
    return consumer;
  }
}
