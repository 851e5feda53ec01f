package io.myostream.training;

import io.myostream.platform.kafka.Cluster;
import io.myostream.schemas.Topic;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Collection;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.common.TopicPartition;

/**
 * The partitions of the jobs and trials topics that are assigned to this replica. Each job, trial
 * and subject maps to one partition, and the replica that holds it does the work.
 *
 * <p>The scheduler's thread sets them, and any thread may ask.
 */
@Singleton
public final class OwnedPartitions {
  /** Maps work to partitions, as {@link Cluster#partitionAfter} does. */
  @FunctionalInterface
  public interface Partitioner {
    TopicPartition partitionAfter(Topic topic, String key, int steps);
  }

  private final Partitioner partitioner;
  private final AtomicLong version = new AtomicLong();
  private volatile Set<TopicPartition> owned = Set.of();

  @Inject
  OwnedPartitions(Cluster cluster) {
    this(cluster::partitionAfter);
  }

  public OwnedPartitions(Partitioner partitioner) {
    this.partitioner = partitioner;
  }

  /** Takes the consumer group's latest assignment. */
  public void set(Collection<TopicPartition> partitions) {
    owned = Set.copyOf(partitions);
    version.incrementAndGet();
  }

  /** Whether this replica runs the job with this id, or looks after the subject of this name. */
  public boolean holds(String key) {
    return owned.contains(partitioner.partitionAfter(Topic.JOBS, key, 0));
  }

  /** Whether this replica runs a trial. A job's trials take the partitions in turn. */
  public boolean holdsTrial(String jobId, int number) {
    return owned.contains(partitioner.partitionAfter(Topic.TRIALS, jobId, number));
  }

  /** A number that grows with every change. */
  public long version() {
    return version.get();
  }
}
