package io.myostream.window;

import io.myostream.platform.kafka.Cluster;
import io.myostream.platform.kafka.FailoverAdmin;
import io.myostream.platform.supervision.Supervisor;
import io.myostream.platform.supervision.Watch;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.KafkaClientSupplier;

/** Makes the Kafka clients that Streams uses. All are plain but the consumer of frames. */
@Singleton
final class StreamsClients implements KafkaClientSupplier {
  /** Longer than Kafka's own timeouts for a flush and a commit, which an outage may use up. */
  private static final Duration STALL_TIMEOUT = Duration.ofMinutes(4);

  private final Cluster cluster;
  private final Supervisor supervisor;
  private final CommitLimits limits;

  StreamsClients(Cluster cluster, Supervisor supervisor, CommitLimits limits) {
    this.cluster = cluster;
    this.supervisor = supervisor;
    this.limits = limits;
  }

  /**
   * Notices a stream thread that stops polling, holds commits back, and leaves its group on close.
   */
  private final class FrameConsumer extends KafkaConsumer<byte[], byte[]> {
    private final Watch watch = supervisor.watch(StreamThreads.NAME, STALL_TIMEOUT, () -> {});

    FrameConsumer(Map<String, Object> config) {
      super(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    }

    @Override
    public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
      watch.enter();
      return super.poll(timeout);
    }

    @Override
    public void commitSync(Map<TopicPartition, OffsetAndMetadata> offsets) {
      super.commitSync(limits.apply(offsets));
    }

    @Override
    public void close() {
      leave();
      super.close();
    }

    @Override
    public void close(CloseOptions options) {
      leave();
      super.close(options);
    }

    /** Streams would stay in the group, and its devices would wait for the session timeout. */
    private void leave() {
      watch.leave();
      watch.close();
      supervisor.guard(StreamThreads.NAME, this::unsubscribe);
    }
  }

  @Override
  public Consumer<byte[], byte[]> getConsumer(Map<String, Object> config) {
    return new FrameConsumer(cluster.withSessionTimeout(config));
  }

  @Override
  public Consumer<byte[], byte[]> getRestoreConsumer(Map<String, Object> config) {
    return new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }

  @Override
  public Consumer<byte[], byte[]> getGlobalConsumer(Map<String, Object> config) {
    return getRestoreConsumer(config);
  }

  @Override
  public Producer<byte[], byte[]> getProducer(Map<String, Object> config) {
    return new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer());
  }

  @Override
  public Admin getAdmin(Map<String, Object> config) {
    return FailoverAdmin.tryingOnce(config);
  }
}
