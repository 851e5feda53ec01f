package io.myostream.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.myostream.platform.http.FakeServer;
import io.myostream.platform.supervision.Supervisor;
import io.myostream.platform.wire.TestSettings;
import io.myostream.platform.wire.WireFormat;
import io.myostream.schemas.EmgFrame;
import io.myostream.schemas.access.Grant;
import io.myostream.schemas.access.Role;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.MockProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** The service's parts, around a Kafka that stores a record only when a test says so. */
final class IngestFixture implements AutoCloseable {
  static final Grant GATEWAY = new Grant("ward", Role.GATEWAY, List.of("arm*"));

  /** A frame whose parsing runs {@link #onPoison}. */
  static final byte[] POISON = "{poison".getBytes(UTF_8);

  record Settings(int queueBytes, Duration patience, int maxSockets) implements IngestSettings {}

  final MeterRegistry metrics = new SimpleMeterRegistry();
  final List<String> exits = new CopyOnWriteArrayList<>();
  final Supervisor supervisor = new Supervisor(metrics, exits::add);
  final FakeServer registry =
      new FakeServer()
          .answer("/schemas/ids/1", 200, Map.of("schema", EmgFrame.getClassSchema().toString()));
  final List<MockProducer<String, byte[]>> producers = new CopyOnWriteArrayList<>();
  final Settings settings;
  final FrameQueue queue;
  final FrameWriter writer;
  final FrameParser parser;
  final FrameSequences sequences;
  volatile Runnable onPoison = () -> {};
  volatile Runnable onSend = () -> {};

  IngestFixture() {
    this(1 << 20, Duration.ofMinutes(1));
  }

  IngestFixture(int queueBytes, Duration patience) {
    settings = new Settings(queueBytes, patience, 1);
    queue =
        new FrameQueue(
            this::newProducer, topic -> topic.under("emg"), settings, supervisor, metrics);
    writer = new FrameWriter(queue, settings, metrics);
    parser = new FrameParser(new WireFormat(TestSettings.REGISTRY, () -> registry), new Json());
    sequences = new FrameSequences(parser, writer, supervisor, Runnable::run);
  }

  private final class Json extends ObjectMapper {
    @Override
    public <T> T readValue(byte[] bytes, Class<T> type) throws IOException {
      if (Arrays.equals(bytes, POISON)) {
        onPoison.run();
      }
      return super.readValue(bytes, type);
    }
  }

  private Producer<String, byte[]> newProducer() {
    MockProducer<String, byte[]> producer =
        new MockProducer<>(false, null, new StringSerializer(), new ByteArraySerializer()) {
          @Override
          public Future<RecordMetadata> send(
              ProducerRecord<String, byte[]> record, Callback callback) {
            onSend.run();
            return super.send(record, callback);
          }
        };
    producers.add(producer);
    return producer;
  }

  MockProducer<String, byte[]> kafka() {
    return producers.get(producers.size() - 1);
  }

  /** Lets Kafka store all that waits. */
  void storeAll() {
    kafka().flush();
  }

  List<ProducerRecord<String, byte[]>> sentTo(String topic) {
    return kafka().history().stream().filter(record -> record.topic().equals(topic)).toList();
  }

  double errors(String loop) {
    return metrics.counter("myostream.loop.errors", "loop", loop).count();
  }

  @Override
  public void close() {
    queue.close();
    supervisor.close();
  }
}
