package io.myostream.training.label;

import static java.util.Objects.requireNonNull;

import io.myostream.platform.kafka.Cluster;
import io.myostream.platform.kafka.Unavailable;
import io.myostream.platform.wire.WireFormat;
import io.myostream.schemas.EmgFrame;
import io.myostream.schemas.Frames;
import io.myostream.schemas.Refusal;
import io.myostream.schemas.Topic;
import io.myostream.signal.Signal;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jboss.logging.Logger;

/** Finds a session's samples in the frames topic, going back in time no further than need be. */
@Singleton
final class FrameSearch {
  private static final Duration FIRST_STEP = Duration.ofSeconds(15);
  private static final int GROWTH = 4;
  private static final Duration TIMEOUT = Duration.ofSeconds(20);

  private final Cluster cluster;
  private final WireFormat frames;

  FrameSearch(Cluster cluster, WireFormat frames) {
    this.cluster = cluster;
    this.frames = frames;
  }

  /** Offers the excerpts of one session its frames, from this long ago at most. */
  void fill(String deviceId, String sessionId, Collection<Excerpt> excerpts, Duration reach) {
    Map<TopicPartition, Long> starts = cluster.startOffsets(Topic.FRAMES);
    Map<TopicPartition, Long> unreadTo = new HashMap<>(cluster.endOffsets(Topic.FRAMES));
    TopicPartition usual = cluster.partitionOf(Topic.FRAMES, deviceId);
    long now = System.currentTimeMillis();
    try (KafkaConsumer<String, byte[]> consumer =
        cluster.consumer(Map.of(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 2))) {
      for (Duration back = FIRST_STEP; !unreadTo.isEmpty(); back = back.multipliedBy(GROWTH)) {
        // Clients in other languages hash keys otherwise, so the device may be on any partition.
        for (TopicPartition partition :
            unreadTo.keySet().stream()
                .sorted(Comparator.comparing(one -> !one.equals(usual)))
                .toList()) {
          long to = requireNonNull(unreadTo.remove(partition));
          OffsetAndTimestamp found =
              consumer
                  .offsetsForTimes(Map.of(partition, Math.max(0, now - back.toMillis())), TIMEOUT)
                  .get(partition);
          long from = found == null ? to : Math.min(to, found.offset());
          read(
              consumer,
              partition,
              from,
              to,
              record -> {
                if (deviceId.equals(record.key())) {
                  offer(record, sessionId, excerpts);
                }
              });
          if (excerpts.stream().allMatch(Excerpt::hasSeenItsStart)) {
            return;
          }
          if (from > starts.getOrDefault(partition, 0L) && back.compareTo(reach) < 0) {
            unreadTo.put(partition, from);
          }
        }
      }
    } catch (KafkaException e) {
      throw new Unavailable("deliver the labelled frames", e);
    }
  }

  private static void read(
      KafkaConsumer<String, byte[]> consumer,
      TopicPartition partition,
      long from,
      long to,
      Consumer<ConsumerRecord<String, byte[]>> reader) {
    consumer.assign(List.of(partition));
    consumer.seek(partition, from);
    while (consumer.position(partition) < to) {
      ConsumerRecords<String, byte[]> records = consumer.poll(TIMEOUT);
      if (records.nextOffsets().isEmpty()) {
        throw new Unavailable("deliver the labelled frames", null);
      }
      for (ConsumerRecord<String, byte[]> record : records) {
        if (record.offset() < to) {
          reader.accept(record);
        }
      }
    }
  }

  private void offer(
      ConsumerRecord<String, byte[]> record, String sessionId, Collection<Excerpt> excerpts) {
    try {
      EmgFrame frame = frames.frame(record.value());
      if (frame.getSessionId().equals(sessionId) && frame.getDeviceId().equals(record.key())) {
        Signal samples = new Signal(Frames.values(frame));
        excerpts.forEach(excerpt -> excerpt.offer(frame, samples, 1000 * record.timestamp()));
      }
    } catch (Refusal e) {
      if (e.reason() == Refusal.Reason.NO_REGISTRY) {
        throw new Unavailable("deliver frames that can be read", e);
      }
      // window-service has put it among the dead letters. Here it leaves a gap.
      Logger.getLogger(FrameSearch.class).debug(e.getMessage());
    }
  }
}
