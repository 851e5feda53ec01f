package io.myostream.platform.supervision;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/** Waits for what another thread does. */
public final class Eventually {
  private static final Duration TIMEOUT = Duration.ofSeconds(60);

  private Eventually() {}

  /** Returns once the assertions hold, or throws their last failure. */
  public static void holds(Runnable assertions) {
    long deadline = System.nanoTime() + TIMEOUT.toNanos();
    while (true) {
      try {
        assertions.run();
        return;
      } catch (AssertionError e) {
        if (System.nanoTime() - deadline > 0) {
          throw e;
        }
        LockSupport.parkNanos(Duration.ofMillis(5).toNanos());
      }
    }
  }
}
