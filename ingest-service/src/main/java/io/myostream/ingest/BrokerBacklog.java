package io.myostream.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.myostream.platform.wire.MqttConnection;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds out how long frames have waited in the MQTT broker, which MQTT 3.1.1 does not say.
 *
 * <p>At every tick the service publishes a <em>marker</em> with the time, at QoS 1, to a topic that
 * it reads itself. Markers queue up with the frames. Say the marker of 10.00 s is the last to have
 * returned, and it is now 12 s. A frame that arrives now was queued before the marker of 10.25 s,
 * so it has waited since then at least. Before the first marker, a frame from a kept session may be
 * of any age.
 *
 * <p>A broker may forbid that topic, and then no marker ever returns. A <em>probe</em> at QoS 0
 * tells that from a long backlog, since brokers send it past their queue. If neither returns, the
 * backlog is taken to last for {@link #TIMEOUT_MILLIS}.
 *
 * <p>It serves one connection, on that connection's thread.
 */
final class BrokerBacklog {
  static final long TIMEOUT_MILLIS = 30_000;

  /** The time that makes a frame older than any limit. */
  static final long UNKNOWN_AGE = 0;

  /** Tells this connection's markers from those that the broker kept for earlier ones. */
  private final String id = UUID.randomUUID().toString();

  private final Pattern own = Pattern.compile(id + "(?: (\\d{1,18}))?");
  private final boolean sessionPresent;
  private final long openedAtMillis;
  private boolean topicWorks;
  private boolean markerReturned;
  private long markerSentAtMillis;
  private long markerSeenAtMillis;

  BrokerBacklog(boolean sessionPresent, long nowMillis) {
    this.sessionPresent = sessionPresent;
    openedAtMillis = nowMillis;
  }

  byte[] marker(long nowMillis) {
    return (id + " " + nowMillis).getBytes(UTF_8);
  }

  byte[] probe() {
    return id.getBytes(UTF_8);
  }

  /** Takes a message from the markers' topic. */
  void returned(byte[] payload, long nowMillis) {
    Matcher message = own.matcher(new String(payload, UTF_8));
    if (message.matches()) {
      topicWorks = true;
      if (message.group(1) != null) {
        markerReturned = true;
        markerSentAtMillis = Long.parseLong(message.group(1));
        markerSeenAtMillis = nowMillis;
      }
    }
  }

  /** Whether a probe or a marker has returned. */
  boolean topicWorks() {
    return topicWorks;
  }

  /** Whether nothing has returned for so long that the broker must forbid the topic. */
  boolean isForbidden(long nowMillis) {
    return !topicWorks && nowMillis - openedAtMillis > TIMEOUT_MILLIS;
  }

  /** Whether markers used to return and no longer do, which would make every frame look old. */
  boolean hasLostMarkers(long nowMillis) {
    return markerReturned && nowMillis - markerSeenAtMillis > TIMEOUT_MILLIS;
  }

  /** Since when a frame that arrives now has been waiting. */
  long waitingSince(long nowMillis) {
    if (markerReturned) {
      return Math.min(nowMillis, markerSentAtMillis + MqttConnection.TICK.toMillis());
    }
    return sessionPresent && !isForbidden(nowMillis) ? UNKNOWN_AGE : nowMillis;
  }
}
