package io.myostream.training.label;

import static java.util.Objects.requireNonNull;

import io.myostream.platform.kafka.Cluster;
import io.myostream.platform.kafka.Unavailable;
import io.myostream.platform.wire.WireFormat;
import io.myostream.schemas.EmgFrame;
import io.myostream.schemas.Topic;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.TopicPartition;

/** The frames topic, read through one consumer. */
final class KafkaFrameLog implements FrameLog, AutoCloseable {
  private static final Duration TIMEOUT = Duration.ofSeconds(10);
  private static final Duration LOOKUP_WAIT = Duration.ofMillis(250);

  private final Cluster cluster;
  private final WireFormat wire;
  private final KafkaConsumer<String, byte[]> consumer;

  KafkaFrameLog(Cluster cluster, WireFormat wire) {
    this.cluster = cluster;
    this.wire = wire;
    // After a seek, the next fetch waits for the one in flight, so that must be short.
    consumer = cluster.consumer(Map.of(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 2));
  }

  @Override
  public Map<Integer, Range> ranges() {
    Map<TopicPartition, Long> starts = cluster.startOffsets(Topic.FRAMES);
    Map<Integer, Range> ranges = new HashMap<>();
    cluster
        .endOffsets(Topic.FRAMES)
        .forEach(
            (partition, end) ->
                ranges.put(
                    partition.partition(), new Range(starts.getOrDefault(partition, 0L), end)));
    return ranges;
  }

  @Override
  public int defaultPartition(String deviceId) {
    return cluster.partitionOf(Topic.FRAMES, deviceId).partition();
  }

  @Override
  public long offsetAt(int partition, long atMillis) {
    OffsetAndTimestamp found =
        consumer.offsetsForTimes(Map.of(named(partition), atMillis), TIMEOUT).get(named(partition));
    return found == null ? Long.MAX_VALUE : found.offset();
  }

  @Override
  public void read(
      int partition, long from, long to, Consumer<ConsumerRecord<String, byte[]>> reader) {
    consumer.assign(List.of(named(partition)));
    consumer.seek(named(partition), from);
    for (long next = from; next < to; ) {
      ConsumerRecords<String, byte[]> records = consumer.poll(TIMEOUT);
      if (records.nextOffsets().isEmpty()) {
        throw new Unavailable("deliver the labelled frames", null);
      }
      for (ConsumerRecord<String, byte[]> record : records) {
        if (record.offset() < to) {
          reader.accept(record);
        }
      }
      next = requireNonNull(records.nextOffsets().get(named(partition))).offset();
    }
  }

  @Override
  public EmgFrame decode(byte[] value) {
    // A slow registry fails this search for now, rather than holding up the others.
    wire.lookup(value)
        .ifPresent(
            lookup ->
                lookup
                    .handle((known, failure) -> true)
                    .completeOnTimeout(false, LOOKUP_WAIT.toMillis(), TimeUnit.MILLISECONDS)
                    .join());
    return wire.frameWithoutWaiting(value);
  }

  private TopicPartition named(int partition) {
    return new TopicPartition(cluster.name(Topic.FRAMES), partition);
  }

  @Override
  public void close() {
    consumer.close();
  }
}
