package io.myostream.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.myostream.platform.access.Peer;
import io.myostream.platform.access.Sockets;
import io.myostream.platform.supervision.Supervisor;
import io.myostream.platform.supervision.Watch;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import io.vertx.core.http.ServerWebSocket;
import io.vertx.ext.web.Router;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/** Takes frames over WebSockets. Each message is one frame, and gets one answer, in order. */
@Singleton
final class FrameSockets {
  static final String NAME = "frame-sockets";

  private static final Duration STALL_TIMEOUT = Duration.ofSeconds(10);

  private final FrameSequences sequences;
  private final IngestSettings settings;
  private final ObjectMapper json;
  private final Supervisor supervisor;

  /** One for each event loop, since a callback that hangs stops all sockets of its loop. */
  private final Map<Thread, Watch> watches = new ConcurrentHashMap<>();

  FrameSockets(
      FrameSequences sequences, IngestSettings settings, ObjectMapper json, Supervisor supervisor) {
    this.sequences = sequences;
    this.settings = settings;
    this.json = json;
    this.supervisor = supervisor;
  }

  void install(@Observes Router router) {
    Sockets.serve(
        router,
        "/api/v1/frames/socket",
        settings.maxSockets(),
        peer -> {
          new Connection(peer).listen();
          return () -> {};
        });
  }

  /** Its methods run on the socket's event loop, and none of them waits. */
  private final class Connection {
    /** It stops reading while this many frames wait to be checked. */
    private static final int MAX_UNCHECKED = 8;

    private final ServerWebSocket socket;
    private final Peer peer;
    private final Context eventLoop = requireNonNull(Vertx.currentContext());
    private final FrameSequences.Sequence sequence;
    private CompletableFuture<?> answered = CompletableFuture.completedFuture(true);
    private int unchecked;

    Connection(Peer peer) {
      this.peer = peer;
      socket = peer.socket();
      sequence = sequences.begin(peer.caller().grant());
    }

    void listen() {
      socket.binaryMessageHandler(message -> guard(() -> take(message.getBytes())));
      socket.textMessageHandler(message -> guard(() -> take(message.strip().getBytes(UTF_8))));
    }

    private void take(byte[] message) {
      if (!peer.staysValid()) {
        return;
      }
      if (++unchecked == MAX_UNCHECKED) {
        socket.pause();
      }
      CompletableFuture<FrameResult> result =
          sequence
              .submit(List.of(message))
              .thenCompose(
                  results -> {
                    later(this::checked);
                    return results.get(0);
                  });
      answered = answered.thenAcceptBoth(result, (before, own) -> later(() -> answer(own)));
    }

    private void checked() {
      if (unchecked-- == MAX_UNCHECKED) {
        socket.resume();
      }
    }

    private void answer(FrameResult result) {
      if (socket.isClosed()) {
        return;
      }
      if (socket.writeQueueFull()) {
        peer.drop();
        return;
      }
      socket.writeTextMessage(json.valueToTree(result).toString());
      if (result.status() == FrameResult.RETRY) {
        socket.close(
            Sockets.TRY_AGAIN_LATER, "connect again, and send what has not been acknowledged");
      }
    }

    private void later(Runnable work) {
      eventLoop.runOnContext(now -> guard(work));
    }

    /** After a failure the answers would no longer match the frames, so the socket is dropped. */
    private void guard(Runnable work) {
      Watch watch =
          watches.computeIfAbsent(
              Thread.currentThread(), thread -> supervisor.watch(NAME, STALL_TIMEOUT, () -> {}));
      watch.enter();
      try {
        work.run();
      } catch (RuntimeException | Error e) {
        supervisor.failed(NAME, e);
        peer.drop();
      } finally {
        watch.leave();
      }
    }
  }
}
