package io.myostream.cli.robot;

import io.myostream.cli.robot.Setpoint.Axes;
import io.myostream.cli.robot.Setpoint.Gesture;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a robot at a tracker's setpoint, on a thread of its own, and ends at rest.
 *
 * <p>Nothing is queued: it sends the setpoint of the moment when that changes, and again every 100
 * ms for the robot's own timeout. So a robot that was slow or away gets no old movement. While one
 * is behind, only the end of a movement is added to what it has yet to read. That end comes after
 * 300 ms at the latest, so that a backlog never finishes with a movement.
 */
final class RobotSender implements AutoCloseable {
  private static final Duration REPEAT_INTERVAL = Duration.ofMillis(100);
  private static final Duration MAX_BEHIND = Duration.ofMillis(300);
  private static final Duration RETRY_INTERVAL = Duration.ofMillis(500);
  private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(3);

  private final Robot.Connector connector;
  private final SetpointTracker tracker;
  private final Consumer<String> notes;
  private final Thread thread;
  private final AtomicLong setpoints = new AtomicLong();
  private final AtomicLong events = new AtomicLong();
  private volatile boolean closed;
  private volatile boolean endedAtRest;
  private volatile @Nullable RuntimeException failure;

  /**
   * Connects and starts. Only this first connection may fail; a later one is tried for ever.
   *
   * @param notes takes sentences for the user, and must not block
   */
  RobotSender(Robot.Connector connector, SetpointTracker tracker, Consumer<String> notes)
      throws IOException {
    this.connector = connector;
    this.tracker = tracker;
    this.notes = notes;
    Robot first = connector.connect();
    thread = new Thread(() -> run(first), "robot-sender");
    thread.setDaemon(true);
    thread.start();
  }

  private void run(Robot first) {
    try {
      for (Robot next = first; next != null; next = reconnect()) {
        try (Robot robot = next) {
          serve(robot);
        } catch (IOException e) {
          notes.accept("The robot is away, and is tried until it is back: " + e.getMessage());
        }
      }
    } catch (RuntimeException e) {
      failure = e;
    }
  }

  private @Nullable Robot reconnect() {
    while (!closed) {
      LockSupport.parkNanos(RETRY_INTERVAL.toNanos());
      try {
        Robot robot = connector.connect();
        notes.accept("The robot is back.");
        return robot;
      } catch (IOException stillAway) {
        // The first failure has been told.
      }
    }
    return null;
  }

  private void serve(Robot robot) throws IOException {
    Setpoint sent = new Setpoint(Gesture.rest(Setpoint.STOPPED), Axes.NONE);
    long sentAt = System.nanoTime();
    try {
      while (!closed) {
        boolean behind = robot.isBehind();
        Setpoint wanted = tracker.setpoint();
        if (behind && System.nanoTime() - sentAt >= MAX_BEHIND.toNanos()) {
          wanted = rest(Setpoint.TIMEOUT, sent);
        }
        boolean due =
            !wanted.equals(sent) || System.nanoTime() - sentAt >= REPEAT_INTERVAL.toNanos();
        if (behind ? sent.moves() && !wanted.moves() : due) {
          robot.send(wanted);
          sent = wanted;
          sentAt = System.nanoTime();
          setpoints.incrementAndGet();
        }
        Optional<Event> event = behind ? Optional.empty() : tracker.nextEvent();
        if (event.isPresent()) {
          robot.send(event.get());
          events.incrementAndGet();
        }
        LockSupport.parkNanos(SetpointTracker.CHECK_INTERVAL.toNanos());
      }
    } catch (RuntimeException e) {
      stop(robot, sent);
      throw e;
    }
    stop(robot, sent);
  }

  private void stop(Robot robot, Setpoint last) throws IOException {
    robot.send(rest(Setpoint.STOPPED, last));
    endedAtRest = true;
  }

  private static Setpoint rest(String state, Setpoint last) {
    return new Setpoint(Gesture.rest(state), last.axes().still());
  }

  /** Throws what has ended the thread, so that the command does not go on without it. */
  void requireWorking() {
    RuntimeException met = failure;
    if (met != null) {
      throw met;
    }
  }

  long sentSetpoints() {
    return setpoints.get();
  }

  long sentEvents() {
    return events.get();
  }

  /** Whether rest was sent as it closed, which cannot be done while the robot is away. */
  boolean endedAtRest() {
    return endedAtRest;
  }

  /** Any thread may call it, and more than once. */
  @Override
  public void close() {
    closed = true;
    boolean interrupted = Thread.interrupted();
    try {
      thread.join(CLOSE_TIMEOUT.toMillis());
    } catch (InterruptedException e) {
      interrupted = true;
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
