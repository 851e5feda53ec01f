package io.myostream.platform.http;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** Another server's JSON API, in memory. It can answer, be dead, or hold its answers back. */
public final class FakeServer implements JsonClient {
  /** What the server does with a request. */
  public enum State {
    UP,
    DEAD,
    SILENT
  }

  private static final ObjectMapper JSON = new ObjectMapper();

  private final Map<String, Reply> replies = new HashMap<>();
  private final List<HttpRequest> requests = new ArrayList<>();
  private final List<Runnable> held = new ArrayList<>();
  private State state = State.UP;

  /** Sets the answer at a path. Any other path gets a schema registry's 404. */
  public synchronized FakeServer answer(String path, int status, Object body) {
    replies.put(path, new Reply(status, JSON.valueToTree(body)));
    return this;
  }

  /** The requests that it has been silent on are treated as in the new state. */
  public void become(State next) {
    List<Runnable> waiting;
    synchronized (this) {
      state = next;
      waiting = List.copyOf(held);
      held.clear();
    }
    waiting.forEach(Runnable::run);
  }

  public synchronized List<HttpRequest> requests() {
    return List.copyOf(requests);
  }

  @Override
  public synchronized CompletableFuture<Reply> send(HttpRequest request) {
    requests.add(request);
    CompletableFuture<Reply> reply = new CompletableFuture<>();
    serve(request.uri().getRawPath(), reply);
    return reply;
  }

  private void serve(String path, CompletableFuture<Reply> reply) {
    Reply answer;
    synchronized (this) {
      if (state == State.SILENT) {
        held.add(() -> serve(path, reply));
        return;
      }
      answer =
          state == State.DEAD
              ? null
              : replies.getOrDefault(
                  path, new Reply(404, JSON.valueToTree(Map.of("error_code", 40403))));
    }
    if (answer == null) {
      reply.completeExceptionally(new IOException("Connection refused"));
    } else {
      reply.complete(answer);
    }
  }
}
