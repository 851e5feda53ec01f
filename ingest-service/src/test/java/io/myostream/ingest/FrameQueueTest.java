package io.myostream.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import io.myostream.platform.supervision.Eventually;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.Map;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.MetricName;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class FrameQueueTest {
  private static final MetricName POLLS =
      new MetricName("select-total", "producer-metrics", "", Map.of());

  private record Polls(MetricName metricName, DoubleSupplier count) implements Metric {
    @Override
    public Object metricValue() {
      return count.getAsDouble();
    }
  }

  @AutoClose private final IngestFixture ingest = new IngestFixture();

  private void checkForOverAMinute() {
    IntStream.rangeClosed(0, FrameQueue.MAX_IDLE_CHECKS).forEach(n -> ingest.queue.checkProducer());
  }

  @Test
  void aProducerInAnErrorStateIsReplaced() {
    ingest.kafka().sendException = new KafkaException("we are in an error state");

    assertThat(ingest.queue.offer("arm", new byte[1], 0)).isCompletedExceptionally();
    Eventually.holds(() -> assertThat(ingest.producers.get(0).closed()).isTrue());
    assertThat(ingest.queue.offer("arm", new byte[1], 0)).isNotDone();
    assertThat(ingest.sentTo("emg.frames")).hasSize(1);
  }

  @Test
  void aProducerWhoseThreadHasStoppedIsReplacedOnceFramesWait() {
    ingest.kafka().setMockMetrics(POLLS, new Polls(POLLS, () -> 7));
    checkForOverAMinute();
    assertThat(ingest.producers).hasSize(1);

    assertThat(ingest.queue.offer("arm", new byte[1], 0)).isNotDone();
    checkForOverAMinute();
    assertThat(ingest.producers).hasSize(2);
    assertThat(ingest.metrics.counter("myostream.loop.restarts", "loop", FrameQueue.NAME).count())
        .isOne();
    assertThat(ingest.metrics.get("myostream.ingest.queue.bytes").gauge().value()).isZero();
  }

  @Test
  void aProducerThatWaitsForKafkaKeepsItsFrames() {
    double[] polls = {0};
    ingest.kafka().setMockMetrics(POLLS, new Polls(POLLS, () -> polls[0]++));
    assertThat(ingest.queue.offer("arm", new byte[1], 0)).isNotDone();
    checkForOverAMinute();

    assertThat(ingest.producers).hasSize(1);
  }

  @Test
  void kafkasRealProducerCountsItsPolls() throws IOException {
    try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      KafkaProducer<byte[], byte[]> producer =
          new KafkaProducer<>(
              Map.of(
                  "bootstrap.servers",
                  "127.0.0.1:" + silent.getLocalPort(),
                  "enable.idempotence",
                  false),
              new ByteArraySerializer(),
              new ByteArraySerializer());
      try {
        Eventually.holds(() -> assertThat(FrameQueue.polls(producer)).isGreaterThan(0).isNotNaN());
      } finally {
        producer.close(Duration.ZERO);
      }
    }
  }
}
