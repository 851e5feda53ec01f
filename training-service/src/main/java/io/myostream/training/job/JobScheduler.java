package io.myostream.training.job;

import io.micrometer.core.instrument.MeterRegistry;
import io.myostream.platform.kafka.Cluster;
import io.myostream.platform.kafka.Unavailable;
import io.myostream.schemas.Job;
import io.myostream.schemas.JobState;
import io.myostream.schemas.Topic;
import io.myostream.schemas.TrialEntry;
import io.myostream.training.OwnedPartitions;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.Startup;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.RoundRobinAssignor;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jboss.logging.Logger;

/**
 * Starts the unfinished jobs and trials whose partitions this replica owns.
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

  private final Cluster cluster;
  private final Jobs jobs;
  private final Trials trials;
  private final JobRunner runner;
  private final TrialWorker worker;
  private final int slots;
  private final ExecutorService threads =
      Executors.newCachedThreadPool(work -> new Thread(work, "training"));
  private final Set<String> training = ConcurrentHashMap.newKeySet();

  /** A search has slots of its own: it mostly waits, for trials that need the others. */
  private final Set<String> searching = ConcurrentHashMap.newKeySet();

  private final OwnedPartitions owned;
  private volatile boolean stopping;

  /** Whether the last owner of a partition may have finished work that the tables do not show. */
  private boolean behind;

  JobScheduler(
      Cluster cluster,
      Jobs jobs,
      Trials trials,
      JobRunner runner,
      TrialWorker worker,
      OwnedPartitions owned,
      TrainingSettings settings,
      MeterRegistry metrics) {
    this.owned = owned;
    this.cluster = cluster;
    this.jobs = jobs;
    this.trials = trials;
    this.runner = runner;
    this.worker = worker;
    slots = settings.workers();
    metrics.gauge("myostream.training.jobs.running", training, Set::size);
    threads.execute(this::schedule);
  }

  private void schedule() {
    Map<String, Object> group =
        Map.of(
            ConsumerConfig.GROUP_ID_CONFIG,
            cluster.group("training-service"),
            ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG,
            6000,
            ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG,
            1000,
            // Trials take the partitions in turn, so this assignor spreads them evenly.
            ConsumerConfig.PARTITION_ASSIGNMENT_STRATEGY_CONFIG,
            List.of(RoundRobinAssignor.class));
    try (KafkaConsumer<String, byte[]> member = cluster.consumer(group)) {
      member.subscribe(
          List.of(cluster.name(Topic.JOBS), cluster.name(Topic.TRIALS)), new Ownership());
      while (!stopping) {
        try {
          member.poll(TICK);
          member.pause(member.assignment());
          if (behind) {
            jobs.catchUp();
            trials.catchUp();
            behind = false;
          }
          if (!member.assignment().isEmpty()) {
            startOwnWork();
          }
          worker.evictEndedSearches();
        } catch (KafkaException | Unavailable | RejectedExecutionException e) {
          LOG.warnf("Cannot schedule jobs: %s", e.getMessage());
          LockSupport.parkNanos(TICK.toNanos());
        }
      }
    }
  }

  /** Plain jobs go first, so that a wearer does not wait behind a search. */
  private void startOwnWork() {
    // Taken first: work that ends meanwhile is then in one of the two, and is not run again.
    Set<String> busy =
        Stream.concat(training.stream(), searching.stream()).collect(Collectors.toSet());
    List<Job> unfinished = jobs.unfinished();
    for (Job job : unfinished) {
      if (!busy.contains(job.getJobId())) {
        start(
            job.getSearch().isEmpty() ? training : searching,
            job.getJobId(),
            () -> owned.holds(job.getJobId()),
            own -> runner.run(job, own));
      }
    }
    for (Job job : unfinished) {
      if (job.getSearch().isEmpty() || job.getState() == JobState.QUEUED) {
        continue;
      }
      for (TrialEntry trial : trials.open(job)) {
        if (!busy.contains(Trials.key(trial))) {
          start(
              training,
              Trials.key(trial),
              () -> owned.holdsTrial(job.getJobId(), trial.getNumber()),
              own -> worker.run(job, trial, own));
        }
      }
    }
  }

  private void start(
      Set<String> running, String key, BooleanSupplier isOwned, Consumer<BooleanSupplier> work) {
    if (running.size() < slots && isOwned.getAsBoolean()) {
      running.add(key);
      threads.execute(
          () -> {
            try {
              work.accept(() -> !stopping && isOwned.getAsBoolean());
            } finally {
              running.remove(key);
            }
          });
    }
  }

  /** Waits for the workers: libtorch crashes a JVM that exits under it. */
  void stop(@Observes ShutdownEvent event) throws InterruptedException {
    stopping = true;
    threads.shutdown();
    if (!threads.awaitTermination(20, TimeUnit.SECONDS)) {
      LOG.warn("A training job did not stop in time");
    }
  }

  /** Work goes on through a rebalance, and stops only if its partition has gone elsewhere. */
  private final class Ownership implements ConsumerRebalanceListener {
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
