package io.myostream.devices.gateway;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.myostream.schemas.Codec;
import io.myostream.schemas.Micros;
import java.io.IOException;
import java.net.ConnectException;
import java.net.http.HttpTimeoutException;
import java.net.http.WebSocket;
import java.net.http.WebSocketHandshakeException;
import java.nio.ByteBuffer;
import java.security.cert.CertificateException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * Sends the outbox's frames over a WebSocket, and connects again whenever that ends. A token or a
 * certificate that is wrong from the start ends the gateway, since waiting would not mend it.
 */
final class Uplink {
  private static final long RETRY_MILLIS = 500;
  private static final long CLOCK_STEP_MICROS = 50_000;

  private final Server server;
  private final String deviceId;
  private final Outbox outbox;
  private final Counts counts;
  private final Notices notices;
  private final CountDownLatch tried = new CountDownLatch(1);

  /** The wall clock less the monotonic one. */
  private long wallOffsetMicros;

  Uplink(Server server, String deviceId, Outbox outbox, Counts counts, Notices notices) {
    this.server = server;
    this.deviceId = deviceId;
    this.outbox = outbox;
    this.counts = counts;
    this.notices = notices;
  }

  /** Waits until the first attempt to connect has ended. */
  void awaitFirstAttempt() throws InterruptedException {
    tried.await();
  }

  /** Runs until the thread is interrupted. */
  void run() throws InterruptedException {
    while (true) {
      Answers answers = new Answers();
      CompletableFuture<WebSocket> opening = server.openFrameSocket(answers);
      String problem;
      try {
        WebSocket socket = opening.get(2 * Server.TIMEOUT.toSeconds(), TimeUnit.SECONDS);
        counts.serverConnections.incrementAndGet();
        outbox.setConnected(true);
        tried.countDown();
        problem = send(socket, answers);
      } catch (ExecutionException | TimeoutException e) {
        problem = explain(e);
      } finally {
        answers.end("");
        outbox.setConnected(false);
        if (!opening.cancel(false) && !opening.isCompletedExceptionally()) {
          opening.join().abort();
        }
      }
      notices.problem("Warning: " + problem + ". Trying again, and keeping the last 30 s.");
      tried.countDown();
      Thread.sleep(RETRY_MILLIS);
    }
  }

  /** Returns why the connection has ended. */
  private String send(WebSocket socket, Answers answers)
      throws InterruptedException, ExecutionException, TimeoutException {
    while (answers.ended == null) {
      if (outbox.unansweredNanos() > Server.TIMEOUT.toNanos()) {
        return server + " has stopped answering";
      }
      Frame frame = outbox.take();
      if (frame != null) {
        byte[] bytes = Codec.FRAME.encode(frame.toRecord(deviceId, wall(frame.capturedNanos())));
        socket
            .sendBinary(ByteBuffer.wrap(bytes), true)
            .get(Server.TIMEOUT.toSeconds(), TimeUnit.SECONDS);
      }
    }
    if (answers.forbidden && counts.stored.get() == 0) {
      throw new IllegalArgumentException(answers.ended);
    }
    return answers.ended;
  }

  /** The offset changes only when the wall clock is set or the machine has slept. */
  private long wall(long nanos) {
    long before = System.nanoTime() / 1000;
    long offset = Micros.now() - before;
    long doubt = System.nanoTime() / 1000 - before;
    if (Math.abs(offset - wallOffsetMicros) > CLOCK_STEP_MICROS + doubt) {
      wallOffsetMicros = offset;
    }
    return nanos / 1000 + wallOffsetMicros;
  }

  private String explain(Exception failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof WebSocketHandshakeException refusal) {
        int status = refusal.getResponse().statusCode();
        if (status != 401 && status != 403) {
          return server + " answers with HTTP status " + status + "; check that it is Myostream";
        }
        return unlessFirst(
            server.hasToken()
                ? server + " refuses the token; give one that has the role gateway or operator"
                : server + " needs a token; give it with --token or MYOSTREAM_TOKEN");
      }
      if (cause instanceof CertificateException) {
        return unlessFirst(
            "the certificate of %s is not trusted, or is for another name; give it or its authority's with --trust"
                .formatted(server));
      }
    }
    if (outbox.isConnected()) {
      return "the connection to " + server + " broke";
    }
    return failure.getCause() instanceof ConnectException
            || failure.getCause() instanceof HttpTimeoutException
        ? "nothing answers at %s; start a system with 'myostream up', or give its address with --server"
            .formatted(server)
        : server + " does not take the connection; check whether it needs http:// or https://";
  }

  private String unlessFirst(String problem) {
    if (counts.serverConnections.get() == 0) {
      throw new IllegalArgumentException(problem);
    }
    return problem;
  }

  /** One connection's answers. Once it has ended, no late answer reaches the outbox. */
  private final class Answers implements WebSocket.Listener {
    private final StringBuilder text = new StringBuilder();
    private volatile @Nullable String ended;
    private volatile boolean forbidden;

    @Override
    public @Nullable CompletionStage<?> onText(WebSocket socket, CharSequence part, boolean last) {
      text.append(part);
      if (last) {
        try {
          take(Server.JSON.readTree(text.toString()));
        } catch (IOException e) {
          end(server + " does not answer with JSON; check that it is Myostream");
        }
        text.setLength(0);
      }
      socket.request(1);
      return null;
    }

    private synchronized void take(JsonNode result) {
      if (ended != null) {
        return;
      }
      int status = result.path("status").asInt();
      String detail = result.path("detail").asText();
      if (status == 200) {
        outbox.answered(true);
        notices.solved("Sending to " + server + " again.");
      } else if (status == 403 || status == 503) {
        forbidden = status == 403;
        end(forbidden ? detail : server + " cannot store frames for now");
      } else {
        outbox.answered(false);
        notices.problem(
            "Warning: the server refuses frames (" + result.path("reason").asText() + ").");
      }
    }

    synchronized void end(String why) {
      ended = requireNonNullElse(ended, why);
    }

    @Override
    public @Nullable CompletionStage<?> onClose(WebSocket socket, int code, String reason) {
      end("the connection to " + server + " broke");
      return null;
    }

    @Override
    public void onError(WebSocket socket, Throwable error) {
      end("the connection to " + server + " broke");
    }
  }
}
