package io.myostream.cli.live;

import io.myostream.cli.client.Api;
import io.myostream.cli.client.Refused;
import io.myostream.cli.client.Unreachable;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/**
 * Renews a calibration's pause while it trains or waits for an answer, when no prompt does that.
 */
final class KeepPaused implements AutoCloseable {
  private static final long INTERVAL_SECONDS = 20;

  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(
          work -> {
            Thread thread = new Thread(work, "keep-paused");
            thread.setDaemon(true);
            return thread;
          });
  private final Future<?> renewals;
  private boolean closed;

  KeepPaused(Api api, String calibrationPath) {
    renewals =
        timer.scheduleWithFixedDelay(
            () -> renew(api, calibrationPath),
            INTERVAL_SECONDS,
            INTERVAL_SECONDS,
            TimeUnit.SECONDS);
  }

  private synchronized void renew(Api api, String calibrationPath) {
    try {
      if (!closed) {
        api.send("POST", calibrationPath + "/next", Map.of());
      }
    } catch (Refused | Unreachable e) {
      // The command's own requests meet the same failure, and report it. The next round tries
      // again.
    }
  }

  /**
   * Waits for a renewal that is under way, which would otherwise pause the device after a
   * deployment.
   */
  @Override
  public synchronized void close() {
    closed = true;
    renewals.cancel(false);
    timer.shutdown();
  }
}
