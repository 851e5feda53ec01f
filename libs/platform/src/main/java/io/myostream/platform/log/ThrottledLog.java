package io.myostream.platform.log;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.jboss.logging.Logger;

/**
 * Logs what may happen to every request, without flooding the log: each kind of event gets at most
 * one line in ten seconds. A line may quote a caller, so it is cut short and kept on one line.
 */
public final class ThrottledLog {
  private static final long INTERVAL_NANOS = Duration.ofSeconds(10).toNanos();
  private static final int MAX_KINDS = 200;
  private static final int MAX_LENGTH = 600;

  private final Logger log;
  private final Logger.Level level;
  private final Map<Object, Long> loggedAtNanos = new HashMap<>();

  /** Writes under the name of a class. */
  public ThrottledLog(Class<?> source, Logger.Level level) {
    log = Logger.getLogger(source);
    this.level = level;
  }

  /** Logs the line, unless one of an equal kind has just been logged. */
  public void log(Object kind, String line) {
    if (isDue(kind)) {
      log.log(
          level,
          line.substring(0, Math.min(line.length(), MAX_LENGTH))
              .replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", "?"));
    }
  }

  private synchronized boolean isDue(Object kind) {
    long now = System.nanoTime();
    loggedAtNanos.values().removeIf(at -> now - at > INTERVAL_NANOS);
    return loggedAtNanos.size() < MAX_KINDS && loggedAtNanos.putIfAbsent(kind, now) == null;
  }
}
