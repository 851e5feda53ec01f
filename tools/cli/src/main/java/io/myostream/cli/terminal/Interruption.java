package io.myostream.cli.terminal;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Handles Ctrl-C, or an interrupt of the command's thread, while work is under way on a server.
 *
 * <p>The JVM runs the handler beside the command, which it does not stop. So a request that changes
 * something goes through {@link #unlessStopped}: it either ends before the handler looks, or is
 * never sent. Say Ctrl-C comes while a job is being submitted. The handler waits for the job's id,
 * and can then cancel it.
 */
public final class Interruption implements AutoCloseable {
  private static final Duration TIMEOUT = Duration.ofSeconds(10);

  private final Supplier<String> handler;
  private final Supplier<String> ifUnanswered;
  private final Consumer<String> report;
  private final Thread hook = new Thread(this::stop, "interruption");
  private final Object requests = new Object();
  private volatile boolean stopped;

  Interruption(Supplier<String> handler, Supplier<String> ifUnanswered, Consumer<String> report) {
    this.handler = handler;
    this.ifUnanswered = ifUnanswered;
    this.report = report;
    Runtime.getRuntime().addShutdownHook(hook);
  }

  /** Makes a request that the handler must not overlap or be followed by. */
  public <T> T unlessStopped(Supplier<T> request) {
    synchronized (requests) {
      if (stopped) {
        throw new CancellationException("interrupted");
      }
      return request.get();
    }
  }

  /** The handler has a thread of its own, so that a server that hangs cannot keep the JVM alive. */
  void stop() {
    stopped = true;
    AtomicReference<Supplier<String>> outcome = new AtomicReference<>(ifUnanswered);
    Thread worker =
        new Thread(
            () -> {
              synchronized (requests) {
                String said = handler.get();
                outcome.set(() -> said);
              }
            },
            "interruption-handler");
    worker.setDaemon(true);
    worker.setUncaughtExceptionHandler(
        (unused, failure) -> report.accept("myostream: " + failure.getMessage()));
    worker.start();
    try {
      worker.join(TIMEOUT.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    requireNonNull(outcome.get()).get().lines().forEach(report);
  }

  @Override
  public void close() {
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException shuttingDown) {
      // The hook is running.
      return;
    }
    if (Thread.interrupted()) {
      stop();
      Thread.currentThread().interrupt();
    }
  }
}
