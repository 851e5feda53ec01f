package io.myostream.ingest;

import java.time.Duration;

/**
 * Decides whether a connection may try the markers' topic of {@link BrokerBacklog}.
 *
 * <p>MQTT 3.1.1 lets a broker close the connection of a client that uses a forbidden topic. So once
 * several connections in a row have closed on an unanswered attempt, the attempts pause. A bad
 * network looks the same, so one more is made after a minute, and then after ever longer pauses.
 *
 * <p>It outlives the connections, and is safe for threads.
 */
final class MarkerAttempts {
  static final int MAX_UNANSWERED = 5;

  private static final long FIRST_PAUSE_MILLIS = Duration.ofMinutes(1).toMillis();
  private static final long MAX_PAUSE_MILLIS = Duration.ofDays(1).toMillis();
  private static final int PAUSE_GROWTH = 4;

  private int unanswered;
  private long pauseMillis = FIRST_PAUSE_MILLIS;
  private long pausedUntilMillis;

  /** Starts a connection's one attempt, unless they are paused. */
  synchronized boolean tryStart(long nowMillis) {
    if (unanswered == MAX_UNANSWERED) {
      unanswered--;
      pausedUntilMillis = nowMillis + pauseMillis;
      pauseMillis = Math.min(MAX_PAUSE_MILLIS, PAUSE_GROWTH * pauseMillis);
    }
    if (nowMillis < pausedUntilMillis) {
      return false;
    }
    unanswered++;
    return true;
  }

  /** The broker has allowed or refused the topic, and kept the connection. */
  synchronized void answered() {
    unanswered = 0;
    pauseMillis = FIRST_PAUSE_MILLIS;
  }

  /** The service itself has ended the connection, so its attempt says nothing of the broker. */
  synchronized void cancel() {
    unanswered = Math.max(0, unanswered - 1);
  }
}
