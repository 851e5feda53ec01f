package io.myostream.ingest;

import static java.util.Objects.requireNonNullElse;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.myostream.platform.kafka.DeadLetters;
import io.myostream.platform.log.Failures;
import io.myostream.platform.metrics.Meters;
import io.myostream.schemas.Codec;
import io.myostream.schemas.EmgFrame;
import io.myostream.schemas.Frames;
import io.myostream.schemas.Refusal;
import io.quarkus.runtime.Startup;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.errors.RetriableException;

/**
 * Checks frames and writes them to Kafka, however they arrived, and counts what became of them.
 * Every result comes within the configured patience, and none fails. Safe for threads.
 */
@Startup
@Singleton
final class FrameWriter {
  private final FrameQueue queue;
  private final Duration timeout;
  private final MeterRegistry metrics;
  private final Counter stored;

  FrameWriter(FrameQueue queue, IngestSettings settings, MeterRegistry metrics) {
    this.queue = queue;
    this.metrics = metrics;
    timeout = settings.patience();
    stored = metrics.counter("myostream.ingest.frames");
    Meters.fromZero(
        metrics,
        "myostream.ingest.refused",
        "reason",
        Stream.concat(
            Stream.of(FrameResult.UNAVAILABLE),
            Arrays.stream(Refusal.Reason.values()).map(Refusal.Reason::code)));
  }

  /** The refusal of a frame that met a bug. Whoever caught the bug logs it. */
  static Refusal internalError() {
    return new Refusal(
        Refusal.Reason.INTERNAL_ERROR, "the service failed on this frame; its log has the cause");
  }

  /** How long work on one frame may take before it counts as hung. Kafka's client may block. */
  Duration stallTimeout() {
    return timeout.plusSeconds(10);
  }

  /**
   * Queues a frame. The result is complete at once if the frame was not queued.
   *
   * @param sinceMillis since when the frame has been waiting, which counts as its age
   * @throws Refusal if it breaks the rules for a frame
   */
  CompletableFuture<FrameResult> write(EmgFrame frame, long sinceMillis) {
    long next = frame.getFirstSample() + Frames.values(frame)[0].length;
    return outcome(
        queue.offer(frame.getDeviceId(), Codec.FRAME.encode(frame), sinceMillis),
        FrameResult.stored(frame.getDeviceId(), next));
  }

  /** The same for bytes that window-service must decode and check. */
  CompletableFuture<FrameResult> writeUndecoded(String deviceId, byte[] frame, long sinceMillis) {
    return outcome(queue.offer(deviceId, frame, sinceMillis), FrameResult.stored(deviceId, null));
  }

  private CompletableFuture<FrameResult> outcome(
      CompletableFuture<Void> sent, FrameResult success) {
    return sent.orTimeout(timeout.toMillis(), TimeUnit.MILLISECONDS)
        .handle((done, failure) -> count(failure == null ? success : explain(failure)));
  }

  private static FrameResult explain(Throwable failure) {
    Throwable cause = Failures.unwrap(failure);
    // A producer in an error state names the error only as the cause.
    String why = Failures.describe(requireNonNullElse(cause.getCause(), cause));
    if (cause instanceof RecordTooLargeException) {
      return FrameResult.refused(
          new Refusal(Refusal.Reason.OVER_LIMIT, "the frame is too large for Kafka (" + why + ")"));
    }
    if (cause instanceof TimeoutException) {
      return FrameResult.retry("Kafka did not store the frame in time");
    }
    return FrameResult.retry(
        cause instanceof RejectedExecutionException
            ? why
            : "Kafka did not take the frame (" + why + ")");
  }

  /**
   * Writes a dead letter. The result is false if it is worth trying again. One that Kafka will
   * never take is given up, with a line in the log, since it must not hold up the frames behind it.
   */
  CompletableFuture<Boolean> writeDeadLetter(
      String key, byte[] value, Refusal refusal, String source) {
    DeadLetters.count(metrics, refusal);
    return queue
        .offerDeadLetter(key, value, refusal, source)
        .orTimeout(timeout.toMillis(), TimeUnit.MILLISECONDS)
        .handle((done, failure) -> failure == null || isFinal(Failures.unwrap(failure)));
  }

  private static boolean isFinal(Throwable failure) {
    return failure instanceof ApiException && !(failure instanceof RetriableException);
  }

  /** Counts a result, and returns it. */
  FrameResult count(FrameResult result) {
    (result.reason() == null
            ? stored
            : metrics.counter("myostream.ingest.refused", "reason", result.reason()))
        .increment();
    return result;
  }
}
