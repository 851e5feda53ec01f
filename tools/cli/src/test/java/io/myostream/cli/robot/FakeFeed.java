package io.myostream.cli.robot;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.LongFunction;

/** Stands for a system on loopback, whose feeds give a window's outputs every 20 ms. */
final class FakeFeed implements AutoCloseable {
  /** The outputs of each window from now on. */
  volatile LongFunction<List<JsonNode>> outputs = window -> List.of();

  /** What a new reader is answered with. */
  volatile int status = 200;

  private final long started = System.nanoTime();
  private final List<HttpExchange> readers = new CopyOnWriteArrayList<>();
  private final ScheduledExecutorService ticks = Executors.newSingleThreadScheduledExecutor();
  private final HttpServer http =
      HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);

  @SuppressWarnings("FutureReturnValueIgnored") // If the ticks fail, so does the test.
  FakeFeed() throws IOException {
    http.createContext("/", this::answer);
    http.start();
    ticks.scheduleWithFixedDelay(this::tick, 0, 20, TimeUnit.MILLISECONDS);
  }

  String url() {
    return "http://127.0.0.1:" + http.getAddress().getPort();
  }

  private long window() {
    return (System.nanoTime() - started) / 1_000_000;
  }

  private void answer(HttpExchange exchange) throws IOException {
    if (status != 200 || exchange.getRequestURI().getPath().endsWith("devices")) {
      byte[] body = (status == 200 ? "[]" : "{\"detail\": \"not now\"}").getBytes(UTF_8);
      try (exchange) {
        exchange.sendResponseHeaders(status, body.length);
        exchange.getResponseBody().write(body);
      }
      return;
    }
    long micros = Outputs.START_MICROS + 1000 * window();
    exchange.getResponseHeaders().add("Myostream-Server-Micros", String.valueOf(micros));
    exchange.sendResponseHeaders(200, 0);
    readers.add(exchange);
  }

  private void tick() {
    List<JsonNode> now = outputs.apply(window());
    for (HttpExchange reader : readers) {
      boolean all = reader.getRequestURI().getPath().endsWith("outputs");
      try {
        for (JsonNode output : now) {
          if (all || output.path("type").asText().equals("gesture")) {
            reader.getResponseBody().write(("data:" + output + "\n\n").getBytes(UTF_8));
          }
        }
        reader.getResponseBody().flush();
      } catch (IOException gone) {
        readers.remove(reader);
      }
    }
  }

  /** Ends the feeds that are open. */
  void hangUp() throws Exception {
    ticks.submit(() -> readers.forEach(HttpExchange::close)).get();
  }

  @Override
  public void close() {
    ticks.shutdownNow();
    http.stop(0);
  }
}
