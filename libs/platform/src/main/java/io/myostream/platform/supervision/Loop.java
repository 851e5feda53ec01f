package io.myostream.platform.supervision;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;

/**
 * A thread that repeats a step until it is closed. A step that throws is closed, and a new one is
 * made.
 */
public final class Loop implements AutoCloseable {
  /** A loop's work with its resources. It is made, run and closed on the loop's thread. */
  @FunctionalInterface
  public interface Step extends AutoCloseable {
    /** One round. Waiting counts as work, so it must return well within the stall timeout. */
    void run() throws Exception;

    @Override
    default void close() {}
  }

  private final Watch watch;
  private final Restarts restarts;
  private final Supplier<Step> steps;
  private final Thread thread;
  private final Supervisor supervisor;
  private volatile boolean closed;

  /** Whether a step is being closed, which an interrupt would cut short. Guarded by this. */
  private boolean closingStep;

  Loop(Supervisor supervisor, String name, Watch watch, Supplier<Step> steps) {
    this.supervisor = supervisor;
    this.watch = watch;
    this.steps = steps;
    restarts = supervisor.restarts(name);
    thread = Supervisor.daemon(name, this::repeat);
  }

  Loop start() {
    thread.start();
    return this;
  }

  private void repeat() {
    try (watch) {
      while (!closed) {
        try {
          runOneStep();
        } catch (Throwable failure) {
          watch.leave();
          if (!closed) {
            LockSupport.parkNanos(restarts.after(failure).toNanos());
          }
        }
      }
    } catch (Throwable failure) {
      supervisor.fatal(thread.getName() + " could not be restarted: " + failure);
    }
  }

  private void runOneStep() throws Exception {
    watch.enter();
    try (Step step = steps.get()) {
      try {
        while (!closed) {
          watch.enter();
          step.run();
        }
      } finally {
        setClosingStep(true);
        watch.enter();
      }
    } finally {
      setClosingStep(false);
    }
  }

  private synchronized void setClosingStep(boolean closing) {
    closingStep = closing;
    Thread.interrupted();
  }

  /** Lets the present round end and the step close, and waits up to this long for that. */
  public void finish(Duration timeout) {
    closed = true;
    try {
      thread.join(timeout.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Interrupts the present round, and returns at once. */
  @Override
  public synchronized void close() {
    closed = true;
    if (!closingStep) {
      thread.interrupt();
    }
  }
}
