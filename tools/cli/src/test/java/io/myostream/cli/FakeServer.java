package io.myostream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

/**
 * Stands for a system on loopback, with prepared replies. In those, ` stands for a double quote.
 */
final class FakeServer implements AutoCloseable {
  static {
    // Each reply would otherwise wait 40 ms for the acknowledgement of its headers.
    System.setProperty("sun.net.httpserver.nodelay", "true");
  }

  record Reply(int status, String body) {}

  /** Each request so far, such as {@code PUT deployments/arm?dryRun=true}. */
  final List<String> requests = new CopyOnWriteArrayList<>();

  /** Their bodies. */
  final List<String> bodies = new CopyOnWriteArrayList<>();

  private final Map<String, Supplier<Reply>> routes = new ConcurrentHashMap<>();
  private final HttpServer http;

  FakeServer() {
    try {
      http = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    http.createContext("/", this::answer);
    http.start();
  }

  String url() {
    return "http://127.0.0.1:" + http.getAddress().getPort();
  }

  /** Answers a request with these bodies in turn, and then with the last. */
  void on(String request, String... replies) {
    AtomicInteger turn = new AtomicInteger();
    on(
        request,
        () -> new Reply(200, replies[Math.min(turn.getAndIncrement(), replies.length - 1)]));
  }

  void on(String request, Supplier<Reply> reply) {
    routes.put(request, reply);
  }

  void refuse(String request, int status, String detail) {
    on(request, () -> new Reply(status, "{`detail`: `" + detail + "`}"));
  }

  private void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      String request =
          exchange.getRequestMethod()
              + " "
              + exchange.getRequestURI().toString().replace("/api/v1/", "");
      bodies.add(new String(exchange.getRequestBody().readAllBytes(), UTF_8));
      requests.add(request);
      Reply reply =
          routes
              .getOrDefault(
                  request, () -> new Reply(500, "{`detail`: `unexpected " + request + "`}"))
              .get();
      byte[] body = reply.body().replace('`', '"').getBytes(UTF_8);
      exchange.sendResponseHeaders(reply.status(), body.length);
      exchange.getResponseBody().write(body);
    }
  }

  @Override
  public void close() {
    http.stop(0);
  }
}
