package io.myostream.cli.robot;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A WebSocket to a rosbridge server, for one thread.
 *
 * <p>TCP would take minutes of messages for a server that has stalled, and hand them all over
 * later. A ping is answered only once everything before it has been read, so a late pong shows that
 * backlog while it is still small.
 */
final class Rosbridge implements AutoCloseable {
  private static final int DEFAULT_PORT = 9090;
  private static final Duration PING_INTERVAL = Duration.ofMillis(50);
  private static final Duration MAX_LAG = Duration.ofMillis(150);
  private static final Duration TIMEOUT = Duration.ofSeconds(5);
  private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(1);
  private static final int MAX_REPLY_CHARS = 4096;
  private static final int MAX_COMPLAINTS = 20;
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final HttpClient HTTP = HttpClient.newBuilder().connectTimeout(TIMEOUT).build();

  private final URI address;
  private final WebSocket socket;
  private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
  private long pingedAt = System.nanoTime();
  private volatile boolean awaitsPong;

  Rosbridge(URI address, Consumer<String> notes) throws IOException {
    this.address = address;
    try {
      socket =
          await(
              HTTP.newWebSocketBuilder()
                  .connectTimeout(TIMEOUT)
                  .buildAsync(address, new Replies(notes)),
              TIMEOUT);
    } catch (IOException e) {
      throw new IOException(
          "no rosbridge answers at "
              + address
              + "; start one with 'ros2 launch rosbridge_server rosbridge_websocket_launch.xml'",
          e);
    }
  }

  /** Reads HOST, HOST:PORT, or a whole ws: or wss: address. */
  static URI address(String text) {
    String whole =
        text.contains("://")
            ? text
            : "ws://" + text + (text.matches(".*:\\d+") ? "" : ":" + DEFAULT_PORT);
    try {
      URI address = new URI(whole);
      if (whole.matches("wss?://[^#]+") && address.getHost() != null && address.getPort() < 65536) {
        return address;
      }
    } catch (URISyntaxException e) {
      // The sentence below covers it.
    }
    throw new IllegalArgumentException(
        "ros: takes HOST, HOST:PORT or an address such as wss://HOST:9090; got '" + text + "'");
  }

  void send(JsonNode operation) throws IOException {
    await(socket.sendText(operation.toString(), true), TIMEOUT);
  }

  /** Call it often, since it also sends the pings. */
  boolean isBehind() throws IOException {
    boolean unanswered = awaitsPong;
    long waited = System.nanoTime() - pingedAt;
    if (ended.isDone() || (unanswered && waited > TIMEOUT.toNanos())) {
      throw broken(null);
    }
    if (!unanswered && waited >= PING_INTERVAL.toNanos()) {
      awaitsPong = true;
      pingedAt = System.nanoTime();
      await(socket.sendPing(ByteBuffer.allocate(0)), TIMEOUT);
    }
    return unanswered && waited > MAX_LAG.toNanos();
  }

  private <T> T await(CompletableFuture<T> work, Duration timeout) throws IOException {
    try {
      return work.get(timeout.toNanos(), TimeUnit.NANOSECONDS);
    } catch (ExecutionException | TimeoutException e) {
      throw broken(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw broken(e);
    }
  }

  private IOException broken(@Nullable Throwable cause) {
    return new IOException("rosbridge at " + address + " has stopped answering", cause);
  }

  /** The server closes in turn once it has read all that came before. */
  @Override
  public void close() {
    try {
      await(
          socket.sendClose(WebSocket.NORMAL_CLOSURE, "").thenCompose(sent -> ended), CLOSE_TIMEOUT);
    } catch (IOException alreadyGone) {
      // There is nobody left to tell.
    } finally {
      socket.abort();
    }
  }

  /** Passes on the status messages by which a server refuses an operation. */
  private final class Replies implements WebSocket.Listener {
    private final Consumer<String> notes;
    private final StringBuilder text = new StringBuilder();
    private final Set<String> told = new HashSet<>();

    Replies(Consumer<String> notes) {
      this.notes = notes;
    }

    @Override
    public @Nullable CompletionStage<?> onText(WebSocket from, CharSequence part, boolean last) {
      text.append(part, 0, Math.min(part.length(), MAX_REPLY_CHARS - text.length()));
      if (last) {
        String complaint = complaintIn(text.toString());
        text.setLength(0);
        if (!complaint.isEmpty() && told.size() < MAX_COMPLAINTS && told.add(complaint)) {
          notes.accept("Warning: rosbridge says: " + complaint);
        }
      }
      from.request(1);
      return null;
    }

    private String complaintIn(String reply) {
      try {
        JsonNode message = JSON.readTree(reply);
        return message.path("op").asText().equals("status") ? message.path("msg").asText() : "";
      } catch (JsonProcessingException e) {
        return "";
      }
    }

    @Override
    public @Nullable CompletionStage<?> onPong(WebSocket from, ByteBuffer message) {
      awaitsPong = false;
      from.request(1);
      return null;
    }

    @Override
    public @Nullable CompletionStage<?> onClose(WebSocket from, int code, String reason) {
      ended.complete(true);
      return null;
    }

    @Override
    public void onError(WebSocket from, Throwable error) {
      ended.complete(true);
    }
  }
}
