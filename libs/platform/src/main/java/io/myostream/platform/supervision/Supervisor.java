package io.myostream.platform.supervision;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.myostream.schemas.Allowance;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.common.errors.RetriableException;
import org.jboss.logging.Logger;

/**
 * Runs a service's loops, tasks and callbacks, each under a name that its log lines and metrics
 * carry.
 *
 * <p>Trouble is met in three steps. A failure is logged and counted, and the work goes on or is
 * restarted. Work that makes no progress is interrupted. If restarts keep failing, or the interrupt
 * does not help, the process exits: a second thread is never started on state that a stuck one may
 * still change. Safe for threads.
 */
@Singleton
public final class Supervisor implements AutoCloseable {
  /** How often the watchdog looks. */
  static final Duration TICK = Duration.ofMillis(100);

  private static final Logger LOG = Logger.getLogger(Supervisor.class);
  private static final Duration DEFAULT_STALL_TIMEOUT = Duration.ofMinutes(2);
  private static final int MAX_CAUSES = 20;

  /** What is kept for one name. */
  private record Part(Counter errors, Counter restarts, Allowance logLines, Set<Watch> watches) {}

  private final MeterRegistry metrics;
  private final Consumer<String> exit;
  private final Map<String, Part> parts = new ConcurrentHashMap<>();
  private volatile boolean closed;

  @Inject
  Supervisor(MeterRegistry metrics, ProcessExit exit) {
    this(metrics, exit::fail);
  }

  /** {@code exit} is told the reason when only a new process can help. */
  public Supervisor(MeterRegistry metrics, Consumer<String> exit) {
    this.metrics = metrics;
    this.exit = exit;
    daemon("watchdog", this::watchAll).start();
  }

  /** A thread for short or periodic tasks, none of which should take two minutes. */
  public BackgroundTasks tasks(String name) {
    return tasks(name, DEFAULT_STALL_TIMEOUT);
  }

  /** A thread for tasks. One that runs for longer than {@code stallTimeout} is interrupted. */
  public BackgroundTasks tasks(String name, Duration stallTimeout) {
    return new BackgroundTasks(this, name, watch(name, stallTimeout, () -> {}));
  }

  /** Starts a thread that repeats a step. After a failure it goes on with a new step. */
  public Loop loop(String name, Duration stallTimeout, Supplier<Loop.Step> steps) {
    return new Loop(this, name, watch(name, stallTimeout, () -> {}), steps).start();
  }

  /** Watches work on a thread that is not ours. {@code onStall} runs beside the interrupt. */
  public Watch watch(String name, Duration stallTimeout, Runnable onStall) {
    Set<Watch> watches = part(name).watches();
    Watch watch = new Watch(this, name, stallTimeout, onStall, watches::remove);
    watches.add(watch);
    return watch;
  }

  /**
   * Runs a callback on this thread. Whatever it throws is logged and counted, and goes no further.
   */
  public void guard(String name, Runnable work) {
    try {
      work.run();
    } catch (Throwable failure) {
      failed(name, failure);
    }
  }

  /** Counts a failure, and logs it unless this name has just logged many. */
  public void failed(String name, Throwable failure) {
    Part part = part(name);
    part.errors().increment();
    synchronized (part) {
      if (!part.logLines().take(System.currentTimeMillis())) {
        return;
      }
    }
    if (isRetriable(failure)) {
      LOG.warnf("%s must wait: %s", name, failure.getMessage());
    } else {
      LOG.errorf(failure, "%s failed", name);
    }
  }

  /** The restart policy for one thread of this name. */
  public Restarts restarts(String name) {
    return new Restarts(this, name, part(name).restarts(), System::nanoTime);
  }

  /** Takes liveness down and ends the process, so that whatever runs it starts a new one. */
  public void fatal(String reason) {
    if (!closed) {
      LOG.errorf("Exiting: %s", reason);
      exit.accept(reason);
    }
  }

  static boolean isRetriable(Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
        .limit(MAX_CAUSES)
        .anyMatch(cause -> cause instanceof Retriable || cause instanceof RetriableException);
  }

  static Thread daemon(String name, Runnable work) {
    Thread thread = new Thread(work, name);
    thread.setDaemon(true);
    return thread;
  }

  /** Lets one tick pass for the watches of a name. */
  void tick(String name) {
    part(name).watches().forEach(watch -> guard(name, watch::tick));
  }

  private void watchAll() {
    while (!closed) {
      LockSupport.parkNanos(TICK.toNanos());
      guard("watchdog", () -> parts.keySet().forEach(this::tick));
    }
  }

  private Part part(String name) {
    return parts.computeIfAbsent(name, this::register);
  }

  private Part register(String name) {
    Set<Watch> watches = ConcurrentHashMap.newKeySet();
    Gauge.builder(
            "myostream.loop.stalled", () -> watches.stream().anyMatch(Watch::isStalled) ? 1 : 0)
        .tag("loop", name)
        .register(metrics);
    return new Part(
        metrics.counter("myostream.loop.errors", "loop", name),
        metrics.counter("myostream.loop.restarts", "loop", name),
        new Allowance(0.1, 5),
        watches);
  }

  @PreDestroy
  @Override
  public void close() {
    closed = true;
  }
}
