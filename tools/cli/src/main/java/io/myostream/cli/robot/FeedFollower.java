package io.myostream.cli.robot;

import com.fasterxml.jackson.databind.JsonNode;
import io.myostream.cli.client.Api;
import io.myostream.cli.client.GestureFeed;
import io.myostream.cli.client.Pause;
import io.myostream.cli.client.Refused;
import io.myostream.cli.client.ServerClock;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads one device's outputs into a tracker, on a thread of its own, through any outage. */
final class FeedFollower implements AutoCloseable {
  private static final Duration RETRY_INTERVAL = Duration.ofMillis(500);

  /**
   * A connection that brings nothing in time for this long may be dead, or the server's clock may
   * have been set back, so it is opened anew.
   */
  private static final Duration SILENCE = Duration.ofSeconds(5);

  private record Connection(GestureFeed feed, ServerClock clock) {}

  private final Api api;
  private final String device;
  private final SetpointTracker tracker;
  private final Consumer<String> notes;
  private final Thread thread;
  private volatile boolean closed;
  private volatile @Nullable RuntimeException failure;

  /** Connects and starts. It throws if this first connection fails. */
  FeedFollower(Api api, String device, SetpointTracker tracker, Consumer<String> notes) {
    this.api = api;
    this.device = device;
    this.tracker = tracker;
    this.notes = notes;
    Connection first = connect();
    thread = new Thread(() -> run(first), "feed-follower");
    thread.setDaemon(true);
    thread.start();
  }

  private Connection connect() {
    ServerClock clock = new ServerClock(System::nanoTime);
    return new Connection(new GestureFeed(api, "outputs", List.of(device), clock), clock);
  }

  private void run(Connection first) {
    try {
      for (Connection next = first; !closed; next = reconnect()) {
        try (GestureFeed feed = next.feed()) {
          follow(feed, next.clock());
        } catch (IOException | IllegalArgumentException ended) {
          tracker.expire();
          Pause.of(RETRY_INTERVAL);
        }
      }
    } catch (RuntimeException e) {
      tracker.expire();
      failure = e;
    }
  }

  private void follow(GestureFeed feed, ServerClock clock) {
    for (long freshAt = System.nanoTime(); System.nanoTime() - freshAt < SILENCE.toNanos(); ) {
      Optional<JsonNode> output =
          feed.next(SetpointTracker.CHECK_INTERVAL.multipliedBy(4))
              .map(GestureFeed.Arrival::gesture);
      if (output.isPresent() && tracker.accept(output.get(), clock.nowMicros())) {
        freshAt = System.nanoTime();
      }
    }
  }

  private Connection reconnect() {
    for (boolean told = false; ; told = true) {
      try {
        Connection connection = connect();
        if (told) {
          notes.accept("The system is back.");
        }
        return connection;
      } catch (IllegalArgumentException e) {
        if (e instanceof Refused refused
            && (refused.status() == HttpURLConnection.HTTP_UNAUTHORIZED
                || refused.status() == HttpURLConnection.HTTP_FORBIDDEN)) {
          throw e;
        }
        if (!told) {
          notes.accept("The robot rests until the system is back: " + e.getMessage());
        }
      }
      Pause.of(RETRY_INTERVAL);
    }
  }

  /** Throws what has ended the thread, such as a token that is no longer valid. */
  void requireWorking() {
    RuntimeException met = failure;
    if (met != null && !closed) {
      throw met;
    }
  }

  @Override
  public void close() {
    closed = true;
    thread.interrupt();
  }
}
