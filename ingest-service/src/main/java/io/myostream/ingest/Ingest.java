package io.myostream.ingest;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.myostream.platform.access.Caller;
import io.myostream.platform.http.Problems;
import io.myostream.platform.metrics.Meters;
import io.myostream.platform.wire.WireFormat;
import io.myostream.schemas.Codec;
import io.myostream.schemas.EmgFrame;
import io.myostream.schemas.Frames;
import io.myostream.schemas.Identifiers;
import io.myostream.schemas.Refusal;
import io.quarkus.runtime.Startup;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks frames and stores them, however they arrived. */
@Startup
@Singleton
final class Ingest {
  private final FrameQueue queue;
  private final WireFormat wire;
  private final ObjectMapper json;
  private final Duration patience;
  private final MeterRegistry metrics;
  private final Counter stored;

  Ingest(
      FrameQueue queue,
      WireFormat wire,
      ObjectMapper json,
      IngestSettings settings,
      MeterRegistry metrics) {
    this.queue = queue;
    this.wire = wire;
    this.json = json;
    this.metrics = metrics;
    patience = settings.patience();
    stored = metrics.counter("myostream.ingest.frames");
    Meters.fromZero(
        metrics,
        "myostream.ingest.refused",
        "reason",
        Stream.concat(
            Stream.of("unavailable"),
            Arrays.stream(Refusal.Reason.values()).map(Refusal.Reason::code)));
  }

  /** The frame in Avro or, if it starts with a brace, in JSON. */
  EmgFrame parse(byte @Nullable [] bytes) {
    if (bytes == null || bytes.length == 0 || bytes[0] != '{') {
      return wire.frame(bytes);
    }
    try {
      return json.readValue(bytes, JsonFrame.class).toAvro();
    } catch (IOException e) {
      throw new Refusal(
          Refusal.Reason.UNDECODABLE,
          e instanceof JsonProcessingException bad
              ? Problems.explain(bad)
              : "the body is not valid JSON");
    }
  }

  /** A sender's frames, in order. After one that must be sent again, it takes no more. */
  final class Sequence {
    private boolean broken;

    /** Queues a frame. {@code parser} may refuse it, and may wait for the schema registry. */
    CompletableFuture<FrameResult> accept(Supplier<EmgFrame> parser) {
      return accept(parser, System.currentTimeMillis());
    }

    /** The same for a frame that has been waiting since some time. */
    synchronized CompletableFuture<FrameResult> accept(
        Supplier<EmgFrame> parser, long sinceMillis) {
      if (broken) {
        return refuse(FrameResult.again("an earlier frame was not stored"));
      }
      EmgFrame frame;
      long next;
      try {
        frame = parser.get();
        next = frame.getFirstSample() + Frames.values(frame)[0].length;
      } catch (Refusal refusal) {
        return refuse(FrameResult.refused(refusal));
      }
      Optional<CompletableFuture<Boolean>> queued =
          queue.offer(frame.getDeviceId(), Codec.FRAME.encode(frame), sinceMillis);
      if (queued.isEmpty()) {
        return refuse(FrameResult.again("the queue for Kafka is full"));
      }
      return queued
          .get()
          .completeOnTimeout(false, patience.toMillis(), TimeUnit.MILLISECONDS)
          .thenApply(
              kept ->
                  count(
                      kept
                          ? new FrameResult(
                              FrameResult.STORED, frame.getDeviceId(), next, null, null)
                          : FrameResult.again("Kafka did not store the frame in time")));
    }

    private CompletableFuture<FrameResult> refuse(FrameResult result) {
      broken |= result.status() == FrameResult.AGAIN;
      return CompletableFuture.completedFuture(count(result));
    }
  }

  Sequence begin() {
    return new Sequence();
  }

  /** Returns the frame, or refuses it if it is not the caller's to send. */
  static EmgFrame permitted(EmgFrame frame, Caller caller) {
    if (!caller.grant().mayWrite(Identifiers.require(frame.getDeviceId(), "deviceId"))) {
      throw new Refusal(
          Refusal.Reason.FORBIDDEN,
          "the token '"
              + caller.grant().name()
              + "' may not send frames of the device '"
              + frame.getDeviceId()
              + "'");
    }
    return frame;
  }

  private FrameResult count(FrameResult result) {
    (result.reason() == null
            ? stored
            : metrics.counter("myostream.ingest.refused", "reason", result.reason()))
        .increment();
    return result;
  }
}
