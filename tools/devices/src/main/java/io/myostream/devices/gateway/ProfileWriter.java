package io.myostream.devices.gateway;

import io.myostream.devices.source.StreamInfo;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.util.HashMap;
import java.util.Map;

/**
 * Keeps the server's profile of the device filled in. What the user states replaces what is there,
 * once. What the driver or the signal shows only fills what is unknown, and is offered again on
 * each connection, in case the server has lost it.
 */
final class ProfileWriter {
  private static final long INTERVAL_MILLIS = 250;
  private static final long RETRY_MILLIS = 2000;

  private final Server server;
  private final Connector.Settings settings;
  private final SignalMeter meter;
  private final Counts counts;
  private final Notices notices;
  private boolean statedSent;
  private Map<String, Object> sent = Map.of();
  private long sentOnConnection;

  ProfileWriter(
      Server server,
      Connector.Settings settings,
      SignalMeter meter,
      Counts counts,
      Notices notices) {
    this.server = server;
    this.settings = settings;
    this.meter = meter;
    this.counts = counts;
    this.notices = notices;
  }

  /** Runs until the thread is interrupted. */
  void run() throws InterruptedException {
    while (true) {
      Thread.sleep(update() ? INTERVAL_MILLIS : RETRY_MILLIS);
    }
  }

  /** Sends what is new. False if that should be tried again. */
  synchronized boolean update() throws InterruptedException {
    Session session = meter.session();
    long connection = counts.serverConnections.get();
    if (session == null || connection == 0) {
      return true;
    }
    Map<String, Object> known = new HashMap<>();
    if (session.info().traits().contains(StreamInfo.Trait.RING)) {
      known.put("ring", true);
    }
    Boolean envelope = meter.envelope();
    if (envelope != null) {
      known.put("envelope", envelope);
    }
    if (Boolean.TRUE.equals(envelope) && !settings.profile().containsKey("envelope")) {
      notices.problem(
          "The signal looks like an envelope, already rectified. If it is raw, give --signal raw.");
    }
    known.putAll(settings.profile());
    // Only an operator may name the wearer, and a refusal must not cost the rest.
    known.remove("wearer");
    statedSent = statedSent || send(settings.profile(), false);
    if (statedSent && (!known.equals(sent) || connection != sentOnConnection)) {
      if (!send(known, true)) {
        return false;
      }
      sent = known;
      sentOnConnection = connection;
    }
    return statedSent;
  }

  private boolean send(Map<String, Object> values, boolean ifUnset) throws InterruptedException {
    if (values.isEmpty()) {
      return true;
    }
    try {
      HttpResponse<String> answer = server.patchProfile(settings.deviceId(), values, ifUnset);
      if (answer.statusCode() >= 500 || answer.statusCode() == 429) {
        return false;
      }
      if (answer.statusCode() != 200) {
        notices.problem("Warning: the device's profile was not filled in: " + detail(answer) + ".");
      } else if (values.containsKey("envelope")
          && !values
              .get("envelope")
              .equals(Server.JSON.readTree(answer.body()).path("envelope").asBoolean())) {
        notices.problem(
            "Warning: the device's profile and its signal differ on whether it is an envelope; say"
                + " which with --signal.");
      }
      return true;
    } catch (IOException unreachable) {
      return false;
    }
  }

  private static String detail(HttpResponse<String> answer) {
    String plain = "HTTP status " + answer.statusCode();
    try {
      return Server.JSON.readTree(answer.body()).path("detail").asText(plain);
    } catch (IOException notJson) {
      return plain;
    }
  }
}
