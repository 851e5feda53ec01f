package io.myostream.inference;

import io.micrometer.core.instrument.Timer;
import io.myostream.platform.kafka.DeadLetters;
import io.myostream.platform.supervision.Loop;
import io.myostream.platform.supervision.Supervisor;
import io.myostream.schemas.Codec;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * One consumer's life in the group: it takes windows a poll at a time, and commits those whose
 * gestures are stored. If it fails, the next one starts from the last commit, with its devices at
 * rest.
 */
final class WindowConsumer implements Loop.Step, ConsumerRebalanceListener {
  static final String LOOP = "windows";
  static final Duration STALL_TIMEOUT = Duration.ofSeconds(30);

  private static final Logger LOG = Logger.getLogger(WindowConsumer.class);
  private static final Duration IDLE_POLL = Duration.ofMillis(100);
  private static final Duration WAITING_POLL = Duration.ofMillis(5);
  private static final Duration COMMIT_INTERVAL = Duration.ofSeconds(1);
  private static final Duration HAND_OVER_TIMEOUT = Duration.ofSeconds(1);

  /** What outlives a consumer. */
  record Pipeline(
      String topic,
      DeployedModels models,
      WindowBatcher batcher,
      Decisions decisions,
      DeadLetterSink deadLetters,
      Outbox outbox,
      Supervisor supervisor,
      Timer stage) {}

  private final Consumer<String, byte[]> consumer;
  private final Pipeline pipeline;
  private final PendingCommits commits = new PendingCommits();
  private final Set<TopicPartition> owned = new HashSet<>();
  private long committedAtNanos = System.nanoTime();
  private boolean paused;

  WindowConsumer(Consumer<String, byte[]> consumer, Pipeline pipeline) {
    this.consumer = consumer;
    this.pipeline = pipeline;
    consumer.subscribe(List.of(pipeline.topic()), this);
  }

  @Override
  public void run() {
    Outbox outbox = pipeline.outbox();
    outbox.check();
    outbox.retry();
    // It goes on polling while paused, so that it stays in the group through an outage of any
    // length.
    if (outbox.isFull()) {
      consumer.pause(consumer.assignment());
      paused = true;
    } else if (paused) {
      consumer.resume(consumer.assignment());
      paused = false;
    }
    ConsumerRecords<String, byte[]> records =
        consumer.poll(
            paused || outbox.hasBacklog() || pipeline.batcher().hasWaiting()
                ? WAITING_POLL
                : IDLE_POLL);
    long started = System.nanoTime();
    pipeline.batcher().classify(decode(records));
    if (!records.isEmpty()) {
      pipeline.stage().record(System.nanoTime() - started, TimeUnit.NANOSECONDS);
    }
    if (started - committedAtNanos > COMMIT_INTERVAL.toNanos()) {
      committedAtNanos = started;
      Map<TopicPartition, OffsetAndMetadata> done = commits.takeDone();
      if (!done.isEmpty()) {
        consumer.commitAsync(done, (offsets, failure) -> notCommitted(failure));
      }
      pipeline.models().sweep();
    }
  }

  private List<Arrival> decode(ConsumerRecords<String, byte[]> records) {
    List<Arrival> arrivals = new ArrayList<>(records.count());
    for (TopicPartition partition : records.partitions()) {
      List<ConsumerRecord<String, byte[]>> own = records.records(partition);
      PendingAck ack = commits.add(partition, own.get(own.size() - 1).offset() + 1);
      for (ConsumerRecord<String, byte[]> record : own) {
        try {
          arrivals.add(
              new Arrival(Codec.WINDOW.decode(record.value()), record.partition(), ack.hold()));
        } catch (Throwable failure) {
          pipeline
              .deadLetters()
              .deadLetter(
                  record.key(),
                  record.value(),
                  DeadLetters.refusalFor(failure, pipeline.supervisor(), LOOP),
                  ack);
        }
      }
      ack.release();
    }
    return arrivals;
  }

  /** A later commit covers it. At worst, a second of windows is decided twice. */
  private static void notCommitted(@Nullable Exception failure) {
    if (failure != null) {
      LOG.infof("A commit failed: %s", failure.getMessage());
    }
  }

  @Override
  public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
    owned.addAll(partitions);
    pipeline.models().assigned(numbers(partitions));
  }

  @Override
  public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
    if (!owned.removeAll(partitions)) {
      return;
    }
    try {
      pipeline.decisions().handOver(numbers(partitions));
      // The LOST records must come before the next owner's gestures.
      pipeline.outbox().awaitStored(HAND_OVER_TIMEOUT);
      consumer.commitSync(commits.takeDone(), HAND_OVER_TIMEOUT);
    } catch (KafkaException e) {
      notCommitted(e);
    } finally {
      forget(partitions);
    }
  }

  /**
   * The group has gone on without this member. Its devices are still called lost: one that fell
   * silent meanwhile has no next owner to do it, and would hold its grip.
   */
  @Override
  public void onPartitionsLost(Collection<TopicPartition> partitions) {
    owned.removeAll(partitions);
    pipeline.decisions().handOver(numbers(partitions));
    forget(partitions);
  }

  private void forget(Collection<TopicPartition> partitions) {
    pipeline.batcher().forget(numbers(partitions));
    pipeline.models().revoked(numbers(partitions));
    commits.forget(partitions);
  }

  private static Set<Integer> numbers(Collection<TopicPartition> partitions) {
    return partitions.stream().map(TopicPartition::partition).collect(Collectors.toSet());
  }

  @Override
  public void close() {
    try {
      onPartitionsRevoked(List.copyOf(owned));
    } finally {
      consumer.close(CloseOptions.timeout(HAND_OVER_TIMEOUT));
    }
  }
}
