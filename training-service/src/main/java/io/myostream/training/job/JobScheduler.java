package io.myostream.training.job;

import io.micrometer.core.instrument.MeterRegistry;
import io.myostream.platform.kafka.Cluster;
import io.myostream.platform.supervision.Loop;
import io.myostream.platform.supervision.Supervisor;
import io.myostream.schemas.Topic;
import io.myostream.training.OwnedPartitions;
import io.myostream.training.TrainingSettings;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.Startup;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.RoundRobinAssignor;
import org.apache.kafka.common.TopicPartition;
import org.jboss.logging.Logger;

/**
 * Shares the jobs and trials among the replicas, and has this one's started.
 *
 * <p><b>Invariant.</b> Every unfinished job and open trial maps to one partition, and the consumer
 * group assigns that partition to one replica. No record is consumed through the group and no
 * offset is committed: the work is read from the tables, so it stays due until its outcome is
 * stored. Work therefore runs at least once, and for a while it may run twice.
 *
 * <p><b>Threads.</b> One thread polls the group and starts work. Each job or trial runs on a thread
 * of its own, so training never delays a poll. At every report of progress it checks that its
 * partition is still owned, and otherwise stops without storing an outcome.
 *
 * <p><b>Timeline.</b>
 *
 * <pre>
 * 0 s   A owns partition 3, and starts job J: RUNNING, attempt 1.
 * 4 s   A is cut off from Kafka, and goes on training.
 * 10 s  A's session expires, and B is assigned partition 3. B first catches up with the tables,
 *       since A may have finished J. It has not, so B starts J: attempt 2.
 * 12 s  A is back, learns that it has lost partition 3, and stops at its next report.
 * </pre>
 */
@Startup
@Singleton
final class JobScheduler {
  private static final Logger LOG = Logger.getLogger(JobScheduler.class);
  private static final Duration TICK = Duration.ofMillis(100);

  /** Longer than two tables may take to catch up. */
  private static final Duration STALL_TIMEOUT = Duration.ofMinutes(3);

  private final Cluster cluster;
  private final Jobs jobs;
  private final Trials trials;
  private final OwnedPartitions owned;
  private final ExecutorService threads =
      Executors.newCachedThreadPool(work -> new Thread(work, WorkDispatcher.TASK));
  private final WorkDispatcher dispatcher;
  private final Loop loop;

  JobScheduler(
      Cluster cluster,
      Jobs jobs,
      Trials trials,
      JobRunner runner,
      TrialWorker worker,
      OwnedPartitions owned,
      TrainingSettings settings,
      Supervisor supervisor,
      MeterRegistry metrics) {
    this.owned = owned;
    this.cluster = cluster;
    this.jobs = jobs;
    this.trials = trials;
    dispatcher =
        new WorkDispatcher(
            jobs,
            trials,
            runner,
            worker,
            owned,
            settings.workers(),
            threads,
            supervisor,
            System::nanoTime);
    metrics.gauge("myostream.training.jobs.running", dispatcher, WorkDispatcher::running);
    loop = supervisor.loop("job-scheduler", STALL_TIMEOUT, Member::new);
  }

  private KafkaConsumer<String, byte[]> newConsumer() {
    return cluster.consumer(
        Map.of(
            ConsumerConfig.GROUP_ID_CONFIG,
            cluster.group("training-service"),
            ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG,
            6000,
            ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG,
            1000,
            // Trials take the partitions in turn, so this assignor spreads them evenly.
            ConsumerConfig.PARTITION_ASSIGNMENT_STRATEGY_CONFIG,
            List.of(RoundRobinAssignor.class)));
  }

  /** Waits for the workers: libtorch crashes a JVM that exits under it. */
  void stop(@Observes ShutdownEvent event) throws InterruptedException {
    dispatcher.stop();
    loop.finish(Duration.ofSeconds(2));
    loop.close();
    threads.shutdown();
    if (!threads.awaitTermination(20, TimeUnit.SECONDS)) {
      LOG.warn("A training job did not stop in time");
    }
  }

  /**
   * One membership of the group. Work goes on through a rebalance, and stops only if its partition
   * has gone elsewhere.
   */
  private final class Member implements Loop.Step, ConsumerRebalanceListener {
    private final KafkaConsumer<String, byte[]> consumer = newConsumer();

    /** Whether the last owner of a partition may have finished work that the tables do not show. */
    private boolean behind;

    Member() {
      consumer.subscribe(List.of(cluster.name(Topic.JOBS), cluster.name(Topic.TRIALS)), this);
    }

    @Override
    public void run() {
      consumer.poll(TICK);
      consumer.pause(consumer.assignment());
      if (behind) {
        jobs.catchUp();
        trials.catchUp();
        behind = false;
      }
      if (!consumer.assignment().isEmpty()) {
        dispatcher.dispatch();
      }
    }

    @Override
    public void close() {
      owned.set(Set.of());
      consumer.close();
    }

    @Override
    public void onPartitionsRevoked(Collection<TopicPartition> partitions) {}

    @Override
    public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
      owned.set(partitions);
      behind = true;
    }

    @Override
    public void onPartitionsLost(Collection<TopicPartition> partitions) {
      owned.set(Set.of());
    }
  }
}
