package io.myostream.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.myostream.platform.access.Peer;
import io.myostream.platform.access.Sockets;
import io.smallrye.mutiny.infrastructure.Infrastructure;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import io.vertx.core.http.ServerWebSocket;
import io.vertx.ext.web.Router;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.concurrent.CompletableFuture;
import org.jboss.logging.Logger;

/** Takes frames over WebSockets. Each message is one frame, and gets one answer, in order. */
@Singleton
final class FrameSockets {
  private final Ingest ingest;
  private final IngestSettings settings;
  private final ObjectMapper json;

  FrameSockets(Ingest ingest, IngestSettings settings, ObjectMapper json) {
    this.ingest = ingest;
    this.settings = settings;
    this.json = json;
  }

  void install(@Observes Router router) {
    Sockets.serve(
        router,
        "/api/v1/frames/socket",
        settings.maxSockets(),
        peer -> {
          Connection connection = new Connection(peer);
          ServerWebSocket socket = peer.socket();
          socket.binaryMessageHandler(message -> connection.take(message.getBytes()));
          socket.textMessageHandler(message -> connection.take(message.strip().getBytes(UTF_8)));
          return () -> {};
        });
  }

  /** Its methods run on the socket's event loop. */
  private final class Connection {
    /** It stops reading while this many frames wait to be checked. */
    private static final int MAX_UNCHECKED = 8;

    private final ServerWebSocket socket;
    private final Peer peer;
    private final Context loop = requireNonNull(Vertx.currentContext());
    private final Ingest.Sequence sequence = ingest.begin();
    private CompletableFuture<?> checked = CompletableFuture.completedFuture(true);
    private CompletableFuture<?> answered = checked;
    private int unchecked;

    Connection(Peer peer) {
      this.peer = peer;
      socket = peer.socket();
    }

    void take(byte[] message) {
      if (!peer.staysValid()) {
        return;
      }
      if (++unchecked == MAX_UNCHECKED) {
        socket.pause();
      }
      CompletableFuture<FrameResult> result = new CompletableFuture<>();
      checked =
          checked.thenRunAsync(() -> check(message, result), Infrastructure.getDefaultWorkerPool());
      answered =
          answered.thenAcceptBoth(result, (unused, own) -> loop.runOnContext(now -> answer(own)));
    }

    /** The one method that runs on a worker, since it may wait. */
    @SuppressWarnings("FutureReturnValueIgnored") // Its outcome goes to the result.
    private void check(byte[] message, CompletableFuture<FrameResult> result) {
      try {
        sequence
            .accept(() -> Ingest.permitted(ingest.parse(message), peer.caller()))
            .thenAccept(result::complete);
      } catch (RuntimeException e) {
        Logger.getLogger(FrameSockets.class).error("A frame failed", e);
        result.complete(FrameResult.again("the service failed"));
      }
      loop.runOnContext(
          unused -> {
            if (unchecked-- == MAX_UNCHECKED) {
              socket.resume();
            }
          });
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
      if (result.status() == FrameResult.AGAIN) {
        socket.close(
            Sockets.TRY_AGAIN_LATER, "connect again, and send what has not been acknowledged");
      }
    }
  }
}
