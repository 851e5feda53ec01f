package io.myostream.ingest;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.myostream.platform.supervision.Supervisor;
import io.myostream.platform.supervision.Watch;
import io.myostream.schemas.EmgFrame;
import io.myostream.schemas.Identifiers;
import io.myostream.schemas.Refusal;
import io.myostream.schemas.access.Grant;
import io.smallrye.mutiny.infrastructure.Infrastructure;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;

/** Takes the frames of HTTP requests and WebSockets, each sender's in the order that they came. */
@Singleton
final class FrameSequences {
  static final String NAME = "frame-checks";

  private final FrameParser parser;
  private final FrameWriter writer;
  private final Supervisor supervisor;
  private final Executor workers;

  @Inject
  FrameSequences(FrameParser parser, FrameWriter writer, Supervisor supervisor) {
    this(parser, writer, supervisor, work -> Infrastructure.getDefaultWorkerPool().execute(work));
  }

  FrameSequences(FrameParser parser, FrameWriter writer, Supervisor supervisor, Executor workers) {
    this.parser = parser;
    this.writer = writer;
    this.supervisor = supervisor;
    this.workers = workers;
  }

  /** A sequence for one request or one socket. */
  Sequence begin(Grant sender) {
    return new Sequence(sender);
  }

  /**
   * One sender's frames. After a frame that must be sent again it takes no more, since they would
   * overtake that frame and leave a gap.
   *
   * <p>One thread submits. The frames are checked on the workers, one submission after the other. A
   * submission that needs a lookup in the schema registry waits for it without a thread.
   */
  final class Sequence {
    private final Grant sender;
    private CompletableFuture<?> previous = completedFuture(true);
    private volatile boolean broken;

    private Sequence(Grant sender) {
      this.sender = sender;
    }

    /** Completes once these frames have been queued or refused, with a result to come for each. */
    CompletableFuture<List<CompletableFuture<FrameResult>>> submit(List<byte[]> frames) {
      return submit(
          frames,
          frames.stream().<Supplier<EmgFrame>>map(bytes -> () -> parser.parse(bytes)).toList());
    }

    /** The result for a frame that has already been read as JSON. */
    CompletableFuture<FrameResult> submit(JsonFrame frame) {
      return submit(List.of(), List.of(frame::toAvro)).thenCompose(results -> results.get(0));
    }

    private CompletableFuture<List<CompletableFuture<FrameResult>>> submit(
        List<byte[]> encoded, List<Supplier<EmgFrame>> frames) {
      long sinceMillis = System.currentTimeMillis();
      CompletableFuture<List<CompletableFuture<FrameResult>>> queued =
          previous
              .thenCompose(before -> lookups(encoded))
              .thenApplyAsync(ready -> writeAll(frames, sinceMillis), workers)
              .exceptionally(
                  failure -> {
                    supervisor.failed(NAME, failure);
                    FrameResult result = FrameResult.retry("the service failed");
                    return frames.stream().map(frame -> refuse(result)).toList();
                  });
      previous = queued;
      return queued;
    }

    /** It never fails. A frame whose lookup did is refused by the parser, with the cause. */
    private CompletableFuture<Void> lookups(List<byte[]> frames) {
      return CompletableFuture.allOf(
              frames.stream()
                  .filter(frame -> !broken)
                  .map(parser::lookup)
                  .flatMap(Optional::stream)
                  .toArray(CompletableFuture<?>[]::new))
          .exceptionally(failure -> null);
    }

    private List<CompletableFuture<FrameResult>> writeAll(
        List<Supplier<EmgFrame>> frames, long sinceMillis) {
      List<CompletableFuture<FrameResult>> results = new ArrayList<>();
      try (Watch watch = supervisor.watch(NAME, writer.stallTimeout(), () -> {})) {
        for (Supplier<EmgFrame> frame : frames) {
          watch.enter();
          try {
            results.add(write(frame, sinceMillis));
          } finally {
            watch.leave();
          }
        }
      }
      return results;
    }

    private CompletableFuture<FrameResult> write(Supplier<EmgFrame> frame, long sinceMillis) {
      if (broken) {
        return refuse(FrameResult.retry("an earlier frame was not stored"));
      }
      try {
        return writer.write(permitted(frame.get()), sinceMillis).thenApply(this::note);
      } catch (Refusal refusal) {
        return refuse(FrameResult.refused(refusal));
      } catch (RuntimeException | Error bug) {
        supervisor.failed(NAME, bug);
        return refuse(FrameResult.refused(FrameWriter.internalError()));
      }
    }

    private EmgFrame permitted(EmgFrame frame) {
      if (!sender.mayWrite(Identifiers.require(frame.getDeviceId(), "deviceId"))) {
        throw new Refusal(
            Refusal.Reason.FORBIDDEN,
            "the token '"
                + sender.name()
                + "' may not send frames of the device '"
                + frame.getDeviceId()
                + "'");
      }
      return frame;
    }

    private CompletableFuture<FrameResult> refuse(FrameResult result) {
      return completedFuture(note(writer.count(result)));
    }

    private FrameResult note(FrameResult result) {
      if (result.status() == FrameResult.RETRY) {
        broken = true;
      }
      return result;
    }
  }
}
