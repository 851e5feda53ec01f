package io.myostream.cli.robot;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.myostream.signal.Numbers;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Sends a datagram for each output that it is given, and ends at rest. A gesture goes as the text
 * that LibEMG reads, and events and axes as {@link Lines}.
 *
 * <p>Its watchdog has a thread of its own, so that a movement also ends while the command is stuck
 * writing to a paused terminal or a full pipe.
 */
public final class UdpOutput implements AutoCloseable {
  private static final String REST = "-1 0\n";

  private final UdpRobot receiver;
  private final LongSupplier serverMicros;
  private final SetpointTracker tracker;
  private @Nullable String device;
  private boolean gestureHolds;
  private boolean axesHold;
  private volatile boolean closed;
  private volatile @Nullable RuntimeException failure;

  /** Sends to HOST:PORT, and tells ages by the server's clock. */
  public UdpOutput(String address, LongSupplier serverMicros) throws IOException {
    this.serverMicros = serverMicros;
    receiver = new UdpRobot(UdpRobot.address(address, "--udp"));
    tracker = new SetpointTracker(SetpointTracker.DEFAULT_TIMEOUT, serverMicros);
    Thread watchdog = new Thread(this::watch, "udp-watchdog");
    watchdog.setDaemon(true);
    watchdog.start();
  }

  /**
   * Returns false if a movement was too old to send. The text names no device, so it keeps to the
   * first one that it is given.
   */
  public synchronized boolean accept(JsonNode output) {
    device = requireNonNullElse(device, output.path("deviceId").asText());
    if (closed || !device.equals(output.path("deviceId").asText())) {
      return true;
    }
    boolean inTime = tracker.accept(output, serverMicros.getAsLong());
    switch (output.path("type").asText()) {
      case "event" -> tracker.nextEvent().map(Lines::of).ifPresent(this::send);
      case "motion" -> send(tracker.setpoint().axes());
      default -> send(tracker.setpoint().gesture());
    }
    return inTime || !output.path("state").asText("OK").equals("OK");
  }

  /** Throws what the watchdog has met, so that the command does not go on without it. */
  public void requireWorking() {
    RuntimeException met = failure;
    if (met != null) {
      throw met;
    }
  }

  private void watch() {
    while (!closed) {
      try {
        endExpired();
      } catch (RuntimeException e) {
        failure = e;
      }
      LockSupport.parkNanos(SetpointTracker.CHECK_INTERVAL.toNanos());
    }
  }

  /** If sending fails, the movement still counts as held, so the next check tries again. */
  private synchronized void endExpired() {
    Setpoint now = tracker.setpoint();
    if (gestureHolds && now.gesture().index() < 0) {
      send(now.gesture());
    }
    if (axesHold && !now.axes().live()) {
      send(now.axes());
    }
  }

  private void send(Setpoint.Gesture gesture) {
    double intensity = Math.round(1e4 * gesture.intensity()) / 1e4;
    send(gesture.index() < 0 ? REST : gesture.index() + " " + Numbers.plain(intensity) + "\n");
    gestureHolds = gesture.index() >= 0;
  }

  private void send(Setpoint.Axes axes) {
    send(Lines.of(axes));
    axesHold = axes.live();
  }

  private void send(String text) {
    try {
      if (!closed && !text.isEmpty()) {
        receiver.send(text);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public synchronized void close() {
    try (receiver) {
      tracker.expire();
      endExpired();
    } finally {
      closed = true;
    }
  }
}
