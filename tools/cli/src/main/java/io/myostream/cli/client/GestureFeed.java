package io.myostream.cli.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import io.myostream.schemas.Micros;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;

/** The live gestures of a system, from the moment that it is opened. */
public final class GestureFeed implements AutoCloseable {
  private static final String DATA = "data:";

  /** A gesture or another output, and this machine's clock when it came. */
  public record Arrival(JsonNode gesture, long atMicros) {
    public String text(String field) {
      return gesture.path(field).asText();
    }

    public double number(String field) {
      return gesture.path(field).asDouble();
    }
  }

  private final InputStream events;
  private final ServerClock clock;
  private final BlockingQueue<Arrival> arrivals = new ArrayBlockingQueue<>(4096);
  private final Thread reader = new Thread(this::read, "gesture-feed");

  /** Follows these devices, or all if there are none. */
  public GestureFeed(Api api, List<String> devices) {
    this(api, "gestures", devices, new ServerClock(System::nanoTime));
  }

  /** The same for a feed such as {@code outputs}, and keeps a clock set. */
  public GestureFeed(Api api, String feed, List<String> devices, ServerClock clock) {
    this.clock = clock;
    HttpResponse<InputStream> response =
        api.open(
            feed
                + (devices.isEmpty()
                    ? ""
                    : devices.stream()
                        .map(device -> "device=" + Api.escape(device))
                        .collect(joining("&", "?", ""))));
    // Without this, a backlog at the very start would pass for a slow clock.
    response.headers().firstValueAsLong("Myostream-Server-Micros").ifPresent(clock::observe);
    events = response.body();
    reader.setDaemon(true);
    reader.start();
  }

  private void read() {
    try (BufferedReader lines = new BufferedReader(new InputStreamReader(events, UTF_8))) {
      for (String line; (line = lines.readLine()) != null; ) {
        if (line.startsWith(DATA)) {
          JsonNode gesture = Api.JSON.readTree(line.substring(DATA.length()));
          clock.observe(gesture.path("decidedAtMicros").asLong());
          arrivals.put(new Arrival(gesture, Micros.now()));
        }
      }
    } catch (IOException | InterruptedException e) {
      // Either way the feed is over, which next() reports.
      Thread.currentThread().interrupt();
    }
  }

  /** The next gesture, or empty if none comes in time. Refuses once the feed has ended. */
  public Optional<Arrival> next(Duration timeout) {
    try {
      boolean live = reader.isAlive();
      Arrival arrival = arrivals.poll(timeout.toNanos(), TimeUnit.NANOSECONDS);
      if (arrival == null && !live) {
        throw new IllegalArgumentException(
            "the gesture feed has ended; the system stopped, or its output was not read fast"
                + " enough");
      }
      return Optional.ofNullable(arrival);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted");
    }
  }

  @Override
  public void close() throws IOException {
    reader.interrupt();
    events.close();
  }
}
