package io.myostream.platform.supervision;

import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Notices work that makes no progress. One thread at a time calls {@link #enter} and {@link
 * #leave}; the watchdog's thread does the rest.
 *
 * <p>Time is counted in the watchdog's ticks and not by a clock, so a process that was suspended as
 * a whole does not wake up to find itself stalled. The interrupt is sent only between the two
 * calls, and {@link #leave} clears it, so it never reaches other work.
 */
public final class Watch implements AutoCloseable {
  /** The least time that interrupted work gets to return. */
  private static final Duration MIN_GRACE = Duration.ofSeconds(10);

  private final Supervisor supervisor;
  private final String name;
  private final Duration timeout;
  private final long stallTicks;
  private final long fatalTicks;
  private final Runnable onStall;
  private final Consumer<Watch> onClose;
  private @Nullable Thread worker;
  private long ticks;

  Watch(
      Supervisor supervisor,
      String name,
      Duration timeout,
      Runnable onStall,
      Consumer<Watch> onClose) {
    this.supervisor = supervisor;
    this.name = name;
    this.timeout = timeout;
    this.onStall = onStall;
    this.onClose = onClose;
    // The first tick may come just after the work has begun.
    stallTicks = timeout.dividedBy(Supervisor.TICK) + 1;
    fatalTicks = stallTicks + MIN_GRACE.dividedBy(Supervisor.TICK);
  }

  /** This thread begins a piece of work, or has made progress with it. */
  public synchronized void enter() {
    leave();
    worker = Thread.currentThread();
  }

  /** This thread has ended its work. Returns whether that had stalled. */
  public synchronized boolean leave() {
    boolean stalled = isStalled();
    if (stalled) {
      Thread.interrupted();
    }
    worker = null;
    ticks = 0;
    return stalled;
  }

  synchronized boolean isStalled() {
    return ticks >= stallTicks;
  }

  synchronized void tick() {
    if (worker == null) {
      return;
    }
    ticks++;
    if (ticks == stallTicks) {
      Exception stall =
          new IllegalStateException(
              "no progress for " + timeout.toMillis() + " ms; interrupting it here");
      stall.setStackTrace(worker.getStackTrace());
      supervisor.failed(name, stall);
      worker.interrupt();
      onStall.run();
    } else if (ticks == fatalTicks) {
      supervisor.fatal(name + " is stuck, and does not answer an interrupt");
    }
  }

  @Override
  public void close() {
    onClose.accept(this);
  }
}
