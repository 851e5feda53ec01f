package io.myostream.cli.robot;

import com.fasterxml.jackson.databind.JsonNode;
import io.myostream.classifier.Decision;
import io.myostream.cli.robot.Setpoint.Axes;
import io.myostream.cli.robot.Setpoint.Gesture;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The robot's timeout: works out one device's setpoint from the outputs that have come so far.
 *
 * <p>An output holds until its signal is too old, or for the timeout if that is sooner. Say the
 * limit is 500 ms, and a movement arrives 450 ms after its last sample. It holds for just under 50
 * ms, unless a newer one comes. Gestures and axes expire separately. Safe for several threads.
 */
final class SetpointTracker {
  static final Duration DEFAULT_TIMEOUT = Duration.ofMillis(500);

  /** A caller asks at least this often. */
  static final Duration CHECK_INTERVAL = Duration.ofMillis(5);

  /** A hold ends this much early, so that rest is on its way within the timeout. */
  private static final long MARGIN_MICROS = 10_000;

  /** Far more than a device makes within any age limit. */
  private static final int REMEMBERED_EVENTS = 256;

  /** The window that an output is for. */
  private record Window(String session, long endSample, long receivedAtMicros) {
    static Window of(JsonNode output) {
      return new Window(
          output.path("sessionId").asText(),
          output.path("endSample").asLong(),
          output.path("receivedAtMicros").asLong());
    }

    /** A device that counts from 0 again under the same session has later times. */
    boolean isRepeatBefore(@Nullable Window newest) {
      return newest != null
          && session.equals(newest.session)
          && endSample <= newest.endSample
          && receivedAtMicros <= newest.receivedAtMicros;
    }
  }

  private record EventKey(String session, long endSample) {}

  private record Pending(Event event, long untilMicros) {}

  private final long timeoutMicros;
  private final LongSupplier micros;
  private final Deque<Pending> events = new ArrayDeque<>();
  private final Deque<EventKey> seenEvents = new ArrayDeque<>();
  private Gesture gesture = Gesture.rest(Setpoint.TIMEOUT);
  private long gestureUntil = Long.MIN_VALUE;
  private @Nullable Window newestGesture;
  private Axes axes = Axes.NONE;
  private long axesUntil = Long.MIN_VALUE;
  private @Nullable Window newestMotion;

  /** Takes its own time from a clock that never goes back. */
  SetpointTracker(Duration timeout, LongSupplier micros) {
    timeoutMicros = timeout.toNanos() / 1000;
    this.micros = micros;
  }

  /**
   * Takes a message of the server's feeds. One with no type is a gesture.
   *
   * @return false if it came too late
   */
  synchronized boolean accept(JsonNode output, long serverMicros) {
    long signalAt = output.path("receivedAtMicros").asLong() - output.path("delayMicros").asLong();
    long expiresAt =
        output.path("expiresAtMicros").asLong(signalAt + DEFAULT_TIMEOUT.toNanos() / 1000);
    long life = Math.min(timeoutMicros, expiresAt - serverMicros) - MARGIN_MICROS;
    long until = micros.getAsLong() + life;
    switch (output.path("type").asText("gesture")) {
      case "gesture" -> takeGesture(output, until);
      case "motion" -> takeMotion(output, until, life > 0);
      case "event" -> takeEvent(output, until);
      default -> {
        // A later release may send more.
      }
    }
    return life > 0;
  }

  private void takeGesture(JsonNode output, long until) {
    String name = output.path("gesture").asText(Decision.REST);
    Window window = Window.of(output);
    if (!window.isRepeatBefore(newestGesture)) {
      newestGesture = window;
    } else if (!Decision.isRest(name)) {
      return;
    }
    gestureUntil = until;
    gesture =
        new Gesture(
            name,
            output.path("gestureIndex").asInt(-1),
            output.path("intensity").asDouble(),
            output.path("state").asText());
  }

  private void takeMotion(JsonNode output, long until, boolean inTime) {
    boolean live = inTime && output.path("state").asText().equals("OK");
    Window window = Window.of(output);
    if (!window.isRepeatBefore(newestMotion)) {
      newestMotion = window;
    } else if (live) {
      return;
    }
    Map<String, Double> values = new HashMap<>(axes.still().values());
    Set<String> positions = new HashSet<>(axes.positions());
    output.path("axes").fieldNames().forEachRemaining(positions::remove);
    for (JsonNode position : output.path("positions")) {
      positions.add(position.asText());
      if (!axes.positions().contains(position.asText())) {
        // The 0 of what was a speed is no place to go to.
        values.remove(position.asText());
      }
    }
    for (Map.Entry<String, JsonNode> axis : output.path("axes").properties()) {
      if (live) {
        values.put(axis.getKey(), axis.getValue().asDouble());
      } else if (!positions.contains(axis.getKey())) {
        values.put(axis.getKey(), 0.0);
      }
    }
    axesUntil = until;
    axes = new Axes(values, positions, live);
  }

  private void takeEvent(JsonNode output, long until) {
    EventKey key =
        new EventKey(output.path("sessionId").asText(), output.path("endSample").asLong());
    if (seenEvents.contains(key)) {
      return;
    }
    seenEvents.addLast(key);
    events.addLast(
        new Pending(
            new Event(output.path("gesture").asText(), output.path("intensity").asDouble()),
            until));
    if (seenEvents.size() > REMEMBERED_EVENTS) {
      seenEvents.removeFirst();
    }
    if (events.size() > REMEMBERED_EVENTS) {
      events.removeFirst();
    }
  }

  /** Ends every hold now, since nothing more can come. */
  synchronized void expire() {
    gestureUntil = Long.MIN_VALUE;
    axesUntil = Long.MIN_VALUE;
  }

  synchronized Setpoint setpoint() {
    long now = micros.getAsLong();
    return new Setpoint(
        now < gestureUntil ? gesture : Gesture.rest(Setpoint.TIMEOUT),
        now < axesUntil ? axes : axes.still());
  }

  /** Takes out the oldest event that has not expired. */
  synchronized Optional<Event> nextEvent() {
    for (Pending next; (next = events.pollFirst()) != null; ) {
      if (micros.getAsLong() < next.untilMicros()) {
        return Optional.of(next.event());
      }
    }
    return Optional.empty();
  }
}
