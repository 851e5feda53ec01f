package io.myostream.window;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.myostream.platform.kafka.DeadLetters;
import io.myostream.platform.supervision.Supervisor;
import io.myostream.platform.supervision.Watch;
import io.myostream.schemas.Deployment;
import io.myostream.schemas.EmgFrame;
import io.myostream.schemas.Frames;
import io.myostream.schemas.Micros;
import io.myostream.schemas.Refusal;
import io.myostream.schemas.Topic;
import io.myostream.signal.Signal;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/**
 * Feeds one partition's frames to its {@link Sessions}, so that trouble with one frame stays with
 * its device: it becomes a dead letter, whether it is refused, meets a bug or hangs. Only a failure
 * of Kafka's own reaches the stream thread, which is then replaced.
 */
final class FrameProcessor implements Processor<byte[], byte[], byte[], byte[]> {
  static final String LOOP = "frames";

  private static final Duration STALL_TIMEOUT = Duration.ofSeconds(10);
  private static final Duration STATUS_INTERVAL = Duration.ofSeconds(1);
  private static final Duration PARKED_INTERVAL = Duration.ofMillis(20);

  /** What all the partitions of a replica share. */
  record Shared(
      String sourceTopic,
      FrameDecoder decoder,
      Function<String, Optional<Deployment>> deployments,
      Duration sessionTimeout,
      Capacity capacity,
      CommitLimits limits,
      Supervisor supervisor,
      WindowMetrics metrics) {}

  private final Shared shared;
  private final ParkedFrames parked = new ParkedFrames(this::accept);
  private @Nullable Cancellable releasing;

  @SuppressWarnings("NullAway.Init")
  private ProcessorContext<byte[], byte[]> context;

  @SuppressWarnings("NullAway.Init")
  private Sessions sessions;

  @SuppressWarnings("NullAway.Init")
  private Watch watch;

  FrameProcessor(Shared shared) {
    this.shared = shared;
  }

  @Override
  public void init(ProcessorContext<byte[], byte[]> newContext) {
    context = newContext;
    watch = shared.supervisor().watch(LOOP, STALL_TIMEOUT, () -> {});
    int partition = context.taskId().partition();
    sessions =
        new Sessions(
            shared,
            partition,
            new Snapshots(context.getStateStore(WindowTopology.SESSIONS)),
            this::forward);
    context
        .<BeforeCommit>getStateStore(BeforeCommit.NAME)
        .run(
            () -> {
              shared.limits().set(partition, parked.oldestOffset());
              sessions.save();
            });
    context.schedule(STATUS_INTERVAL, PunctuationType.WALL_CLOCK_TIME, this::sweep);
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    Optional<CompletableFuture<Void>> lookup;
    try {
      lookup = shared.decoder().lookup(record.value());
    } catch (Throwable failure) {
      refuse(record, failure);
      return;
    }
    parked.offer(record, context.recordMetadata().map(RecordMetadata::offset).orElse(0L), lookup);
    if (releasing == null && !parked.isEmpty()) {
      releasing =
          context.schedule(PARKED_INTERVAL, PunctuationType.WALL_CLOCK_TIME, now -> release());
    }
  }

  private void release() {
    parked.release();
    if (parked.isEmpty() && releasing != null) {
      releasing.cancel();
      releasing = null;
    }
  }

  private void accept(Record<byte[], byte[]> record, long offset) {
    watch.enter();
    try {
      EmgFrame frame = shared.decoder().decode(record.value());
      Signal samples = new Signal(Frames.values(frame));
      if (!Arrays.equals(record.key(), frame.getDeviceId().getBytes(UTF_8))) {
        throw new Refusal(
            Refusal.Reason.KEY_MISMATCH,
            "the record's key must be its deviceId, " + frame.getDeviceId());
      }
      sessions.accept(frame, samples, record, offset, context.currentSystemTimeMs());
      shared
          .metrics()
          .stage()
          .record(Math.max(0, Micros.now() - 1000 * record.timestamp()), TimeUnit.MICROSECONDS);
    } catch (KafkaException failure) {
      throw failure;
    } catch (Throwable failure) {
      refuse(record, failure);
    } finally {
      watch.leave();
    }
  }

  private void refuse(Record<byte[], byte[]> record, Throwable failure) {
    Refusal refusal = DeadLetters.refusalFor(failure, shared.supervisor(), LOOP);
    DeadLetters.count(shared.metrics().registry(), refusal);
    watch.leave();
    context.forward(
        new Record<>(
            DeadLetters.key(record.key()),
            DeadLetters.value(record.value()),
            record.timestamp(),
            DeadLetters.headers(refusal, shared.sourceTopic())),
        Topic.DEAD_LETTERS.shortName());
  }

  private void sweep(long nowMillis) {
    watch.enter();
    try {
      sessions.sweep(nowMillis);
    } finally {
      watch.leave();
    }
  }

  /** A wait for Kafka is no stall of the frame's. */
  private void forward(Record<byte[], byte[]> record, String sink) {
    watch.leave();
    context.forward(record, sink);
    watch.enter();
  }

  @Override
  public void close() {
    // Streams also closes a processor that it never started.
    if (sessions != null) {
      sessions.close();
      watch.close();
    }
  }
}
