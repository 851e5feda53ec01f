package io.myostream.platform.supervision;

import java.time.Duration;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * Tasks on one thread. Whatever a task throws is logged and counted, and the next round still
 * comes.
 */
public final class BackgroundTasks implements AutoCloseable {
  private final Supervisor supervisor;
  private final String name;
  private final Watch watch;
  private final ScheduledExecutorService thread;

  BackgroundTasks(Supervisor supervisor, String name, Watch watch) {
    this.supervisor = supervisor;
    this.name = name;
    this.watch = watch;
    thread =
        new ScheduledThreadPoolExecutor(
            1, work -> Supervisor.daemon(name, work), new ThreadPoolExecutor.DiscardPolicy());
  }

  /** Repeats the work, with this pause between rounds. */
  @SuppressWarnings("FutureReturnValueIgnored") // The work is guarded, so the future says nothing.
  public void every(Duration pause, Runnable work) {
    thread.scheduleWithFixedDelay(
        () -> run(work), pause.toNanos(), pause.toNanos(), TimeUnit.NANOSECONDS);
  }

  /** Does the work soon, unless this has been closed. */
  public void once(Runnable work) {
    thread.execute(() -> run(work));
  }

  private void run(Runnable work) {
    watch.enter();
    try {
      work.run();
    } catch (Throwable failure) {
      if (!thread.isShutdown()) {
        supervisor.failed(name, failure);
      }
    } finally {
      watch.leave();
    }
  }

  @Override
  public void close() {
    thread.shutdownNow();
    watch.close();
  }
}
