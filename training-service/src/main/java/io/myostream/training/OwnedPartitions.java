package io.myostream.training;

import io.myostream.platform.kafka.Cluster;
import io.myostream.schemas.Topic;
import jakarta.inject.Singleton;
import java.util.Collection;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.common.TopicPartition;

/**
 * The partitions of the jobs and trials topics that this replica owns. They share out all its work.
 */
@Singleton
public final class OwnedPartitions {
  private final Cluster cluster;
  private final AtomicLong version = new AtomicLong();
  private volatile Set<TopicPartition> owned = Set.of();

  OwnedPartitions(Cluster cluster) {
    this.cluster = cluster;
  }

  /** Takes what the consumer group has dealt out. */
  public void set(Collection<TopicPartition> partitions) {
    owned = Set.copyOf(partitions);
    version.incrementAndGet();
  }

  public boolean holds(TopicPartition partition) {
    return owned.contains(partition);
  }

  /** Whether this replica looks after a subject's labels and retraining. */
  public boolean holds(String subject) {
    return holds(cluster.partitionOf(Topic.JOBS, subject));
  }

  /** A number that grows with every change. */
  public long version() {
    return version.get();
  }
}
