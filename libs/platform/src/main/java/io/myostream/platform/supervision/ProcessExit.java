package io.myostream.platform.supervision;

import io.quarkus.runtime.Quarkus;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Ends a process that cannot go on, and sees to it that a stuck part never keeps one from ending.
 */
@Singleton
final class ProcessExit {
  /** Just under the 30 s after which Kubernetes kills a pod. */
  private static final Duration SHUTDOWN_TIMEOUT = Duration.ofSeconds(28);

  private volatile @Nullable String reason;
  private volatile boolean signalled;

  ProcessExit() {
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  signalled = true;
                  haltLater();
                },
                "limit-shutdown"));
  }

  /** Prints {@code failed:} and the reason, which {@code up} passes on, and exits with 1. */
  synchronized void fail(String why) {
    if (reason == null && !signalled) {
      reason = why;
      System.out.println("failed: " + why.replaceAll("\\R", " "));
      haltLater();
      Quarkus.asyncExit(1);
    }
  }

  /** Why the process is exiting, if it has failed. */
  Optional<String> reason() {
    return Optional.ofNullable(reason);
  }

  private static void haltLater() {
    Supervisor.daemon(
            "halt",
            () -> {
              long deadline = System.nanoTime() + SHUTDOWN_TIMEOUT.toNanos();
              while (System.nanoTime() - deadline < 0) {
                LockSupport.parkNanos(deadline - System.nanoTime());
              }
              System.err.println("The process did not stop in time, and is halted");
              Runtime.getRuntime().halt(1);
            })
        .start();
  }
}
