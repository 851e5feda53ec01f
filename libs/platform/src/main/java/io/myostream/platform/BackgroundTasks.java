package io.myostream.platform;

import io.myostream.platform.kafka.Unavailable;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jboss.logging.Logger;

/** Background work on threads of its own. A failure is logged, and the next round still comes. */
public final class BackgroundTasks implements AutoCloseable {
  private static final Logger LOG = Logger.getLogger(BackgroundTasks.class);

  private final String name;
  private final ScheduledExecutorService threads;

  /** With this many threads of this name. */
  public BackgroundTasks(String name, int count) {
    this.name = name;
    threads =
        Executors.newScheduledThreadPool(
            count,
            work -> {
              Thread thread = new Thread(work, name);
              thread.setDaemon(true);
              return thread;
            });
  }

  /** Repeats the work, with this pause between rounds. */
  @SuppressWarnings("FutureReturnValueIgnored") // The work is guarded, so the future says nothing.
  public void every(Duration pause, Runnable work) {
    threads.scheduleWithFixedDelay(
        () -> guarded(work), pause.toNanos(), pause.toNanos(), TimeUnit.NANOSECONDS);
  }

  /** Does the work soon, unless it has been closed. */
  public void once(Runnable work) {
    if (!threads.isShutdown()) {
      threads.execute(() -> guarded(work));
    }
  }

  private void guarded(Runnable work) {
    try {
      work.run();
    } catch (RuntimeException e) {
      if (e instanceof Unavailable || threads.isShutdown()) {
        LOG.infof("%s must wait: %s", name, e.getMessage());
      } else {
        LOG.errorf(e, "%s failed", name);
      }
    }
  }

  @Override
  public void close() {
    threads.shutdownNow();
  }
}
