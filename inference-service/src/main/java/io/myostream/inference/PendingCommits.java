package io.myostream.inference;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/**
 * Says how far each partition may be committed.
 *
 * <p>The invariant: an offset is committed only when every window before it has its gesture or dead
 * letter in Kafka. Polls finish in any order, since a device may wait for its model:
 *
 * <pre>
 * poll A, offsets 0-9: one window waits | poll B, 10-19: stored, no commit | A stored: commit 20
 * </pre>
 *
 * Only the polling thread may call this class; the producer's thread releases the acks.
 */
final class PendingCommits {
  private record Poll(OffsetAndMetadata next, PendingAck ack) {}

  private final Map<TopicPartition, Deque<Poll>> polls = new HashMap<>();

  /** The ack for a partition's records before this offset. The caller releases it once. */
  PendingAck add(TopicPartition partition, long nextOffset) {
    PendingAck ack = new PendingAck();
    polls
        .computeIfAbsent(partition, first -> new ArrayDeque<>())
        .addLast(new Poll(new OffsetAndMetadata(nextOffset), ack));
    return ack;
  }

  /** The offsets that have become safe since the last call. */
  Map<TopicPartition, OffsetAndMetadata> takeDone() {
    Map<TopicPartition, OffsetAndMetadata> done = new HashMap<>();
    polls.forEach(
        (partition, queue) -> {
          while (!queue.isEmpty() && queue.getFirst().ack().isDone()) {
            done.put(partition, queue.removeFirst().next());
          }
        });
    return done;
  }

  void forget(Collection<TopicPartition> partitions) {
    partitions.forEach(polls::remove);
  }
}
