package io.myostream.platform.http;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/** Calls another server's JSON API. No thread waits for the answer. */
@FunctionalInterface
public interface JsonClient {
  /** An answer. Its body is a missing node if it was not JSON. */
  record Reply(int status, JsonNode body) {}

  /** Starts a request. If no answer comes, the result fails with a message that says why. */
  CompletableFuture<Reply> send(HttpRequest request);

  /** A client that gives up on a request whose whole answer has not come within this time. */
  static JsonClient withTimeout(Duration timeout) {
    return new HttpJsonClient(timeout);
  }
}
